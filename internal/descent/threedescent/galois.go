package threedescent

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
)

// Type is the image of Galois in GL_2(F_3), up to conjugacy. Over Q there are eight.
type Type string

// The types, with the sizes of the orbits on the points of order 3.
const (
	Generic          Type = "Generic"         // 8
	TwoSylow         Type = "2Sylow"          // 8
	Dihedral         Type = "Dihedral"        // 4, 4
	GenericIsogeny   Type = "Generic3Isogeny" // 2, 6
	ConstantNonsplit Type = "Z/3Z-nonsplit"   // 1, 1, 6
	MuNonsplit       Type = "mu3-nonsplit"    // 2, 3, 3
	Diagonal         Type = "Diagonal"        // 2, 2, 4
	MuPlusConstant   Type = "mu3+Z/3Z"        // 1, 1, 2, 2, 2
)

// TypeOf returns the Galois type of the 3-torsion of a curve over Q.
func TypeOf(ctx context.Context, e *ec.Curve) (Type, error) {
	if err := e.OverQ(); err != nil {
		return "", err
	}
	isogenies, err := e.Isogenies(ctx, 3)
	if err != nil {
		return "", err
	}
	if len(isogenies) == 0 {
		return irreducibleType(ctx, e)
	}
	constant, err := hasRationalKernel(ctx, isogenies[0])
	switch {
	case err != nil:
		return "", err
	case len(isogenies) > 1 && constant:
		return MuPlusConstant, nil
	case len(isogenies) > 1:
		return Diagonal, nil
	case constant:
		return ConstantNonsplit, nil
	}
	dual, err := isogenies[0].Dual(ctx)
	if err != nil {
		return "", err
	}
	if mu, err := hasRationalKernel(ctx, dual); mu || err != nil {
		return MuNonsplit, err
	}
	return GenericIsogeny, nil
}

func hasRationalKernel(ctx context.Context, phi *ec.Isogeny) (bool, error) {
	s, err := phi.KernelPoint(ctx)
	return !s.IsZero(), err
}

// irreducibleType uses that the cube root of the discriminant generates the cubic part of Q(E[3]).
func irreducibleType(ctx context.Context, e *ec.Curve) (Type, error) {
	if _, cube, err := nf.Q.Root(ctx, e.Disc, 3); !cube {
		return Generic, err
	}
	factors, err := nf.Q.Factor(ctx, slopePolynomial(e.C4, e.C6))
	if len(factors) > 1 {
		return Dihedral, err
	}
	return TwoSylow, err
}

// slopePolynomial has for roots the slopes u of the tangents at the points of order 3, in the
// coordinates x and Y = 2y + a1 x + a3. Such a point has 12x + b2 = u^2 and 24uY = u^4 - c4.
func slopePolynomial(c4, c6 nf.Elem) nf.Poly {
	o := nf.Int(0)
	return nf.Poly{c4.Square().Times(-3), o, c6.Times(-8), o, c4.Times(-6), o, o, o, nf.Int(1)}
}
