package integral

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/numbers/qform"
	"desc/internal/pari"
)

// coprimeSolutions returns a coprime solution of f = m from each orbit of the proper automorphs.
//
// Such a solution is the first vector of a basis in which f is (m, 2t + B, *). The discriminant makes t a root of
// t^2 + Bt + AC modulo m, and each root whose form is equivalent to f gives one orbit.
func coprimeSolutions(ctx context.Context, f qform.Form, m *big.Int, primes []*big.Int) (solutions []Pair, err error) {
	ac := arith.Mul(f.A, f.C)
	roots, step, err := pari.QuadraticRoots(ctx, f.B, ac, m, primes)
	if err != nil {
		return nil, err
	}
	reduced, ours := f.Reduction()
	for _, root := range roots {
		for t := arith.Mod(root, step); t.Cmp(m) < 0 && ctx.Err() == nil; t = arith.Add(t, step) {
			shifted := arith.Add(t, f.B)
			last := arith.Exact(arith.Add(arith.Mul(t, shifted), ac), m)
			g, theirs := qform.Form{A: m, B: arith.Add(t, shifted), C: last}.Reduction()
			if !g.Equal(reduced) {
				continue
			}
			// The solution is the first column of ours times the inverse of theirs.
			entry := func(i int) *big.Int {
				return arith.Sub(arith.Mul(ours[2*i], theirs[3]), arith.Mul(ours[2*i+1], theirs[2]))
			}
			solutions = append(solutions, Pair{entry(0), entry(1)})
		}
	}
	return solutions, context.Cause(ctx)
}

// orbit returns the images of a solution under the units (t + u sqrt D)/2, where D is the discriminant of h.
func orbit(h nf.Poly, x, y nf.Elem) (solutions pari.Matrix) {
	a, b, c := h[2], h[1], h[0]
	for t := -2; t <= 2; t++ {
		for u := -1; u <= 1; u++ {
			if discriminant(h).Times(u * u).Equal(nf.Int(t*t - 4)) {
				first := x.Times(t).Sub(b.Mul(x).Add(c.Mul(y).Times(2)).Times(u)).Over(2)
				second := y.Times(t).Add(b.Mul(y).Add(a.Mul(x).Times(2)).Times(u)).Over(2)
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
	f := qform.Form{A: h[2].Num(), B: h[1].Num(), C: h[0].Num()}
	for _, g := range gcds {
		coprime, err := coprimeSolutions(ctx, f, n.Div(g.Square()).Num(), arith.Bases(powers))
		if err != nil {
			return nil, err
		}
		for _, p := range coprime {
			solutions = append(solutions, orbit(h, nf.Big(p[0]).Mul(g), nf.Big(p[1]).Mul(g))...)
		}
	}
	return solutions, nil
}
