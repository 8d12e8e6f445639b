package cubic

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/arith"
	"desc/internal/fault"
	"desc/internal/matrix"
	"desc/internal/nf"
	"desc/internal/poly"
	"desc/internal/zmat"
)

// Equivalence returns a change over Q that takes c to d, and whether there is one. It has Det > 0 if
// any has, that is, if c and d are the same 3-covering and not just inverse to each other.
//
// An equivalence is an isomorphism that takes a chosen flex of c to a flex of d over the same field.
// It is fixed by that flex and by what it does to the differential, which the invariants give up to sign.
func (c *Cubic) Equivalence(ctx context.Context, d *Cubic) (Change, bool, error) {
	if err := cmp.Or(c.OverQ(), d.OverQ()); err != nil {
		return Change{}, false, err
	}
	iso, ok, err := d.Jacobian().IsomorphismTo(ctx, c.Jacobian())
	if err != nil || !ok {
		return Change{}, false, err
	}
	det := iso.U.Times(iso.U.Sign())
	from, err := c.flexes(ctx)
	if err != nil {
		return Change{}, false, err
	}
	to, err := d.flexes(ctx)
	if err != nil {
		return Change{}, false, err
	}
	k, first, err := from.simplest(ctx)
	if err != nil {
		return Change{}, false, err
	}
	roots, err := k.Roots(ctx, to.abscissae)
	if err != nil {
		return Change{}, false, err
	}
	back, _, err := to.change.Matrix.Inverse(ctx)
	if err != nil {
		return Change{}, false, err
	}
	det = det.Mul(to.change.Det()).Div(from.change.Det())
	targets := nf.Each(roots, func(x nf.Elem) []matrix.Vector { return branch(to.form, to.above(x)) })
	for _, scale := range []nf.Elem{det, det.Neg()} {
		source := branch(from.form.Scale(scale), first)
		for _, target := range targets {
			kernel, err := linearMaps(source, target, k).Kernel(ctx)
			if err != nil {
				return Change{}, false, err
			}
			if len(kernel) > 0 {
				return c.changeInto(d, from.change.Matrix.Mul(square(kernel[0])).Mul(back))
			}
		}
	}
	return Change{}, false, nil
}

// linearMaps returns the equations over Q, on the entries of a matrix M, for v x Mw = 0.
func linearMaps(v, w []matrix.Vector, k *nf.Field) matrix.Matrix {
	var equations []matrix.Vector
	for _, term := range products(v, w).Rows() {
		for i := range 3 {
			j, row := (i+1)%3, slices.Repeat(matrix.Vector{nf.Int(0)}, 9)
			for l := range 3 {
				row[3*j+l], row[3*i+l] = term[3*i+l], term[3*j+l].Neg()
			}
			coordinates := nf.Each(row, func(a nf.Elem) matrix.Vector { return zmat.Rational(a.In(k).Ints()) })
			equations = append(equations, matrix.FromColumns(coordinates, k.Dim()).Rows()...)
		}
	}
	return matrix.New(equations...)
}

// changeInto completes a matrix that takes d to c to a change, and checks it.
func (c *Cubic) changeInto(d *Cubic, m matrix.Matrix) (Change, bool, error) {
	m = square(Normalise(slices.Concat(m.Rows()...)))
	if form := substitute(c.Form, m); form.Monic().Equal(d.Form.Monic()) {
		return Change{d.Form.Coeffs()[0].Div(form.Coeffs()[0]), m}, true, nil
	}
	return Change{}, false, fault.New(fault.Internal, "the matrix %v does not take %s to %s", m.Rows(), c, d)
}

// flexScheme is a cubic after a change that makes the nine flexes affine, with different x.
type flexScheme struct {
	change        Change
	form, hessian poly.Poly
	abscissae     nf.Poly
}

func (c *Cubic) flexes(ctx context.Context) (*flexScheme, error) {
	reduced, reduction, err := c.Reduce(ctx)
	if err != nil {
		return nil, err
	}
	affine := func(f poly.Poly) poly.Poly { return f.Substitute(Vars[2:], []poly.Poly{poly.Const(nf.Int(1))}) }
	for random, size := arith.NewRandom(1), 1; ; size++ {
		pick := func() *big.Int { return arith.Int(random.IntN(2*size+1) - size) }
		shear := changeTo(nf.Int(1), zmat.Mul(
			zmat.Matrix{zmat.Ints(1, 0, 0), {pick(), arith.Int(1), pick()}, zmat.Ints(0, 0, 1)},
			zmat.Matrix{{arith.Int(1), arith.Int(0), pick()}, zmat.Ints(0, 1, 0), zmat.Ints(0, 0, 1)}))
		s := &flexScheme{change: reduction.Then(shear), form: substitute(reduced.Form, shear.Matrix)}
		s.hessian = Hessian(s.form)
		resultant, err := poly.Resultant(ctx, affine(s.form), affine(s.hessian), Vars[1])
		if err != nil {
			return nil, err
		}
		s.abscissae, _ = resultant.Dense()
		if s.form.DegreeIn(Vars[1]) == 3 && s.abscissae.Degree() == 9 && s.abscissae.GCD(s.abscissae.Derivative()).Degree() == 0 {
			return s, nil
		}
	}
}

// simplest returns a flex of least degree, with its field.
func (s *flexScheme) simplest(ctx context.Context) (*nf.Field, matrix.Vector, error) {
	factors, err := nf.Q.Factor(ctx, s.abscissae)
	if err != nil {
		return nil, nil, err
	}
	f := slices.MinFunc(factors, func(a, b nf.Factor) int { return a.Poly.Degree() - b.Poly.Degree() }).Poly
	if f.Degree() == 1 {
		return nf.Q, s.above(f[0].Neg()), nil
	}
	k := nf.Extend(nf.Q, f, "t")
	return k, s.above(k.Gen()), nil
}

// above returns the flex with a given x.
func (s *flexScheme) above(x nf.Elem) matrix.Vector {
	fibre := func(f poly.Poly) nf.Poly {
		return nf.Each(f.CoeffsIn(Vars[1]), func(g poly.Poly) nf.Elem { return g.Eval(Vars, matrix.Vector{x, nf.Int(0), nf.Int(1)}) })
	}
	return matrix.Vector{x, fibre(s.form).GCD(fibre(s.hessian))[0].Neg(), nf.Int(1)}
}
