package normeq

// The lattice method.
//
// Let M = K(α). The cubic form
//
//	n(x, y, z) = b²·N(x) + N(y) + b·N(z) − b·Tr(xyz)
//
// on M³ has a nonzero zero exactly when b is a norm: it is the norm of Tits's first construction.
// If N(ξ) = b, then (x, y, z) = (h0, h1·ξ#, h2·ξ) turns n into b² times the form with b = 1, and that
// is the determinant of hermitian 3×3 matrices over K(ζ), where the matrix v·v* of a v in M(ζ) has
// h_k = σ^k(v) times its conjugate. The matrices with integral entries make a lattice on which the
// determinant takes small values. That lattice depends only on local approximations to ξ, so it can
// be built and reduced without knowing ξ; its rank is 9 over the integers of K. A short vector is
// likely to be singular, and a singular vector gives ξ.

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
)

// solve returns the coefficients of a solution of the equation as it was given.
func (e *equation) solve(ctx context.Context) (triple, error) {
	xi, err := e.solveScaled(ctx)
	if err != nil {
		return xi, err
	}
	first := e.bScale.Div(e.aScale)
	return triple{xi[0].Mul(e.bScale), xi[1].Mul(first), xi[2].Mul(first.Div(e.aScale).Div(e.a2))}.each(e.out), nil
}

func (e *equation) solveScaled(ctx context.Context) (triple, error) {
	if c, ok, err := e.cubeRoot(ctx, e.b); err != nil || ok {
		return scalar(c), err
	}
	if c, ok, err := e.cubeRoot(ctx, e.radicand()); err != nil {
		return triple{}, err
	} else if ok {
		return e.splitSolution(c, e.b), nil
	}
	local, err := e.solveLocally(ctx)
	if err != nil {
		return triple{}, err
	}
	approximation, scale := e.approximate(local)
	form := titsForm{e.ring, e.pure, e.b.Mul(scale.Pow(3))}
	basis, err := form.lattice(ctx, approximation)
	if err != nil {
		return triple{}, err
	}
	zero, err := form.findZero(ctx, basis)
	if err != nil {
		return triple{}, err
	}
	xi, err := form.solution(zero)
	if err != nil {
		return xi, err
	}
	return xi.scale(scale.Inv()), nil
}

// approximate returns one integral element that is close to scale times each local solution: their
// quotient is 1 modulo 3·a1·a2. The scale clears the denominators.
func (e *equation) approximate(local []triple) (xi triple, scale nf.Elem) {
	scale = nf.Int(1)
	for i, p := range e.primes {
		v, _ := arith.Remove(nf.Denominator(local[i][:]...), p)
		scale = scale.Mul(nf.Big(arith.Pow(p, v)))
	}
	conductor := leastMultiple(e.a1.Mul(e.a2).Times(3))
	norm := leastMultiple(e.b.Mul(scale.Pow(3)))
	xi = scalar(nf.Int(0))
	modulus := arith.Int(1)
	for i, p := range e.primes {
		va, _ := arith.Remove(conductor, p)
		vb, _ := arith.Remove(norm, p)
		power := arith.Pow(p, max(1, va)+vb)
		inverse := nf.Big(new(big.Int).ModInverse(modulus, power))
		for j, c := range local[i] {
			xi[j] = xi[j].Add(residue(c.Mul(scale).Sub(xi[j]).Mul(inverse), power).Mul(nf.Big(modulus)))
		}
		modulus = arith.Mul(modulus, power)
	}
	return xi, scale
}

// titsForm is the cubic form n. A vector holds the integer coordinates of x, y and z in turn.
type titsForm struct {
	*ring
	pure
	b nf.Elem
}

func (f titsForm) triples(vector zmat.Vector) (x, y, z triple) {
	n := f.field.Dim()
	at := func(i int) nf.Elem { return f.field.FromCoordinates(vector[i*n:(i+1)*n], zmat.Of(1)) }
	return triple{at(0), at(1), at(2)}, triple{at(3), at(4), at(5)}, triple{at(6), at(7), at(8)}
}

func (f titsForm) vanishes(vector zmat.Vector) bool {
	x, y, z := f.triples(vector)
	return f.norm(x).Mul(f.b).Add(f.norm(z)).Sub(f.constant(f.mul(x, y), z).Times(3)).Mul(f.b).Add(f.norm(y)).IsZero()
}

// lattice returns a basis of the integral hermitian matrices, given an approximate solution.
//
// On the basis e = 1, α, β the diagonal matrices are h = (e², e², e²). The entry c in row e and
// column e′ gives h_k = Tr(c·ζ^±k)·e·e′. The lattice holds all multiples of 3·a1·a2·b, and adding
// those removes the primes that the approximation brings in.
func (f titsForm) lattice(ctx context.Context, xi triple) (zmat.Matrix, error) {
	conductor := f.a1.Mul(f.a2).Mul(f.b).Times(3)
	modulus := leastMultiple(conductor)
	reduce := func(c nf.Elem) nf.Elem { return residue(c, modulus) }
	twists := [3]triple{scalar(nf.Int(1)), f.adjoint(xi).each(reduce), xi.each(reduce)}
	one := nf.Int(1)
	traces := [][3]nf.Elem{{nf.Int(2), one.Neg(), one.Neg()}, {nf.Int(0), nf.Int(3), nf.Int(-3)}}
	if arith.Residue(f.disc, 3) == 0 {
		// Then the square root times (ζ − ζ²)/3 is integral too.
		traces = append(traces, [3]nf.Elem{nf.Int(0), f.root, f.root.Neg()})
	}
	var rows zmat.Matrix
	add := func(h [3]triple, weights [3]nf.Elem, factor nf.Elem) {
		for _, unit := range f.field.Basis() {
			row := make(zmat.Vector, 0, 9*f.field.Dim())
			for k, weight := range weights {
				for _, c := range h[k].scale(weight.Mul(factor).Mul(unit)) {
					row = append(row, f.coordinates(c)...)
				}
			}
			rows = append(rows, row)
		}
	}
	diagonal, offDiagonal := triple{one, f.a1, f.a2}, triple{f.a1.Mul(f.a2), one, one}
	for i := range 3 {
		e := scalar(nf.Int(0))
		e[i] = one
		h := [3]triple{e, f.mul(e, twists[1]), f.mul(e, twists[2])}
		add(h, [3]nf.Elem{one, one, one}, diagonal[i])
		for _, weights := range traces {
			add(h, weights, offDiagonal[i])
		}
		for k := 0; k < 3 && !conductor.IsRational(); k++ {
			weights := scalar(nf.Int(0))
			weights[k] = one
			add([3]triple{e, e, e}, weights, conductor)
		}
	}
	return zmat.HermiteMod(ctx, rows, zmat.Big(modulus))
}

// solution returns an element of norm b, given a zero of the form. A singular matrix or its adjugate
// has rank one, and then x# = yz/b and y# = b·xz, so that N(y) = b²·N(x).
func (f titsForm) solution(zero zmat.Vector) (triple, error) {
	x, y, z := f.triples(zero)
	if first := f.adjoint(x).scale(f.b).sub(f.mul(y, z)); !first.isZero() {
		x, y = first, f.adjoint(z).sub(f.mul(x, y)).scale(f.b)
	}
	if y.isZero() {
		return y, fault.New(fault.Internal, "a degenerate zero for a = %s, b = %s over %s", f.radicand(), f.b, f.field.Key())
	}
	x = x.scale(f.b)
	best := f.div(x, y)
	if zeta, ok := f.zeta(); ok {
		// The matrix is a column times a row, and one of them cancels against a conjugate of y.
		for range 2 {
			y = y.twist(zeta)
			if xi := f.div(x, y); xi.bits() < best.bits() {
				best = xi
			}
		}
	}
	return best, nil
}
