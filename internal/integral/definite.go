package integral

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/pari"
)

// A definite form is a x^2 + b xy + c y^2, primitive and positive. It is the form that it was made from, at x u + y v.
type definite struct {
	a, b, c nf.Elem
	u, v    [2]nf.Elem
}

func newDefinite(a, b, c nf.Elem) definite {
	return definite{a, b, c, [2]nf.Elem{nf.Int(1), nf.Int(0)}, [2]nf.Elem{nf.Int(0), nf.Int(1)}}
}

// reduced is Gauss's reduction. Two forms are properly equivalent exactly when it makes them equal.
func (f definite) reduced() definite {
	for {
		// Replace x by x + ky, to bring b into (-a, a].
		k := nf.Big(new(big.Int).Div(f.a.Sub(f.b).Num(), f.a.Times(2).Num()))
		f.c = f.c.Add(k.Mul(f.b.Add(k.Mul(f.a))))
		f.b = f.b.Add(k.Mul(f.a).Times(2))
		f.v = [2]nf.Elem{f.v[0].Add(k.Mul(f.u[0])), f.v[1].Add(k.Mul(f.u[1]))}
		if order := f.c.Sub(f.a).Sign(); order > 0 || order == 0 && f.b.Sign() >= 0 {
			return f
		}
		f = definite{f.c, f.b.Neg(), f.a, f.v, [2]nf.Elem{f.u[0].Neg(), f.u[1].Neg()}}
	}
}

// coprimeSolutions returns a coprime solution of f = m from each orbit of the proper automorphs.
//
// Such a solution is the first vector of a basis in which f is (m, 2t + b, *). The discriminant makes t a root of
// t^2 + bt + ac modulo m, and each root whose form is equivalent to f gives one orbit.
func (f definite) coprimeSolutions(ctx context.Context, m *big.Int, primes []*big.Int) (solutions [][2]nf.Elem, err error) {
	ac, ours := f.a.Mul(f.c), f.reduced()
	roots, step, err := pari.QuadraticRoots(ctx, f.b.Num(), ac.Num(), m, primes)
	if err != nil {
		return nil, err
	}
	for _, root := range roots {
		for root = arith.Mod(root, step); root.Cmp(m) < 0 && ctx.Err() == nil; root = arith.Add(root, step) {
			t := nf.Big(root)
			last := t.Mul(t.Add(f.b)).Add(ac).Div(nf.Big(m))
			g := newDefinite(nf.Big(m), t.Times(2).Add(f.b), last).reduced()
			if !g.a.Equal(ours.a) || !g.b.Equal(ours.b) {
				continue
			}
			// The first vector of g's own basis is v[1] u - u[1] v.
			coordinate := func(i int) nf.Elem { return g.v[1].Mul(ours.u[i]).Sub(g.u[1].Mul(ours.v[i])) }
			solutions = append(solutions, [2]nf.Elem{coordinate(0), coordinate(1)})
		}
	}
	return solutions, context.Cause(ctx)
}

// orbit returns the images of a solution under the units (t + u sqrt D)/2, where D is the discriminant.
func (f definite) orbit(x, y nf.Elem) (solutions pari.Matrix) {
	for t := -2; t <= 2; t++ {
		for u := -1; u <= 1; u++ {
			if discriminant(nf.Poly{f.c, f.b, f.a}).Times(u * u).Equal(nf.Int(t*t - 4)) {
				first := x.Times(t).Sub(f.b.Mul(x).Add(f.c.Mul(y).Times(2)).Times(u)).Over(2)
				second := y.Times(t).Add(f.b.Mul(y).Add(f.a.Mul(x).Times(2)).Times(u)).Over(2)
				solutions = append(solutions, []*big.Int{first.Num(), second.Num()})
			}
		}
	}
	return solutions
}

// representations solves H(x, y) = n for a primitive positive definite form, where h = H(x, 1).
// libpari's qfbsolve is not used, since in version 2.17 it loses solutions.
func representations(ctx context.Context, h nf.Poly, n nf.Elem) (solutions pari.Matrix, err error) {
	if n.Sign() < 0 {
		return nil, nil
	}
	powers, err := new(arith.Primes).Factor(ctx, n.Num())
	if err != nil {
		return nil, err
	}
	gcds := []nf.Elem{nf.Int(1)} // their squares divide n
	for _, p := range powers {
		for i := range len(gcds) * (p.Exponent / 2) {
			gcds = append(gcds, gcds[i].Mul(nf.Big(p.Base)))
		}
	}
	f := newDefinite(h[2], h[1], h[0])
	for _, g := range gcds {
		coprime, err := f.coprimeSolutions(ctx, n.Div(g.Square()).Num(), arith.Bases(powers))
		if err != nil {
			return nil, err
		}
		for _, p := range coprime {
			solutions = append(solutions, f.orbit(p[0].Mul(g), p[1].Mul(g))...)
		}
	}
	return solutions, nil
}
