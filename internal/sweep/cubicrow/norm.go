package cubicrow

import (
	"context"
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/algebra/wordlattice"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/numbers/normeq"
)

// triple is u + v alpha + w alpha^2/x2, where alpha^3 = x1 x2^2.
type triple [3]*big.Int

// field is Q(alpha), for coprime and squarefree x1 and x2.
type field struct{ x1, x2, x12 *big.Int }

func (k field) mul(a, b triple) triple {
	cross := func(i, j int) *big.Int { return arith.Add(arith.Mul(a[i], b[j]), arith.Mul(a[j], b[i])) }
	return triple{
		arith.Add(arith.Mul(a[0], b[0]), arith.Mul(k.x12, cross(1, 2))),
		arith.Add(cross(0, 1), arith.Mul(k.x1, arith.Mul(a[2], b[2]))),
		arith.Add(cross(0, 2), arith.Mul(k.x2, arith.Mul(a[1], b[1]))),
	}
}

// adjoint returns the norm divided by a, and the norm.
func (k field) adjoint(a triple) (triple, *big.Int) {
	b := triple{
		arith.Sub(arith.Mul(a[0], a[0]), arith.Mul(k.x12, arith.Mul(a[1], a[2]))),
		arith.Sub(arith.Mul(k.x1, arith.Mul(a[2], a[2])), arith.Mul(a[0], a[1])),
		arith.Sub(arith.Mul(k.x2, arith.Mul(a[1], a[1])), arith.Mul(a[0], a[2])),
	}
	return b, arith.Add(arith.Mul(a[0], b[0]), arith.Mul(k.x12, arith.Add(arith.Mul(a[1], b[2]), arith.Mul(a[2], b[1]))))
}

// short returns an element of an ideal of norm d, whose own norm is d times a number below about x1 x2.
func (e *Curve) short(k field) triple {
	x1, _ := k.x1.Float64()
	x2, _ := k.x2.Float64()
	e.Lattice.Reset(wordlattice.Point{1, math.Cbrt(x1 * x2 * x2), math.Cbrt(x1 * x1 * x2)})
	for j, exponent := range e.Radicand {
		if exponent == 0 {
			continue
		}
		q := e.Primes[j]
		r1, r2 := word.Mod(k.x1, q), word.Mod(k.x2, q)
		c, _ := word.Root(word.MulMod(r1, word.MulMod(r2, r2, q), q), 3, q)
		var conditions [][3]uint64
		switch {
		case r1 == 0: // q ramifies, and the basis has valuations 0, 1 and 2
			conditions = [][3]uint64{{1, 0, 0}, {0, 1, 0}}[:exponent]
		case r2 == 0: // likewise, with 0, 2 and 1
			conditions = [][3]uint64{{1, 0, 0}, {0, 0, 1}}[:exponent]
		case exponent == 1: // the prime ideal (q, alpha - c)
			conditions = [][3]uint64{{r2, word.MulMod(c, r2, q), word.MulMod(c, c, q)}}
		default: // q divided by that ideal, which holds alpha^2 + c alpha + c^2
			conditions = [][3]uint64{{1, q - c, 0}, {0, r2, q - c}}
		}
		for _, form := range conditions {
			e.Lattice.Restrict(form, q)
		}
	}
	v := e.Lattice.Best(1, func(p wordlattice.Point) float64 {
		return math.Abs(p[0]*p[0]*p[0] + p[1]*p[1]*p[1] + p[2]*p[2]*p[2] - 3*p[0]*p[1]*p[2])
	})
	return triple{&v[0], &v[1], &v[2]}
}

// fraction is an element of the field, with its denominator.
type fraction struct {
	num triple
	den *big.Int
}

// The same few small equations arise for curve after curve. Those with x1 x2 m below 2^keptBits are kept,
// which takes a few megabytes.
const keptBits = 16

var kept lazy.Map[[3]int64, fraction]

// ofNormInverse returns an element of norm 1/m, for a positive m.
func (k field) ofNormInverse(ctx context.Context, m *big.Int) (fraction, error) {
	solve := func() (fraction, error) {
		xi, err := normeq.Solve(ctx, nf.Big(arith.Mul(k.x12, k.x2)), nf.Big(m).Inv(), normeq.Options{})
		if err != nil {
			return fraction{}, err
		}
		num, den := xi.Ints()
		return fraction{triple{num[0], num[1], arith.Mul(num[2], k.x2)}, den}, nil
	}
	if arith.Mul(k.x12, m).BitLen() > keptBits {
		return solve()
	}
	return kept.Get([3]int64{k.x1.Int64(), k.x2.Int64(), m.Int64()}, solve)
}

// line is p - r beta, where beta^3 = d, with coprime p and r.
type line struct{ p, r, norm *big.Int }

func (l line) cubeNorm(d *big.Int) *big.Int {
	return arith.Sub(arith.Mul(arith.Mul(l.p, l.p), l.p), arith.Mul(arith.Mul(l.r, l.r), arith.Mul(l.r, d)))
}

// solve returns two lines whose quotient has norm x, up to a cube.
//
// It first solves the opposite equation, for an element of norm d in the field of the cube root of x, which is
// small. That element is a quotient (p + q alpha)/(r + s alpha), by van Beek's (4.2). Its norm is d exactly if
// p^3 + x q^3 = d(r^3 + x s^3), and this says as well that (p - r beta)/(s beta - q) has norm x.
func (e *Curve) solve(ctx context.Context, x []int) (lines [2]line, ok bool) {
	k, d := field{x1: e.product(x, 1), x2: e.product(x, 2)}, e.product(e.Radicand, 2)
	k.x12, d = arith.Mul(k.x1, k.x2), arith.Mul(arith.Mul(d, d), e.product(e.Radicand, 1))
	near := e.short(k)
	_, m := k.adjoint(near)
	if m.Quo(m, d).Sign() == 0 {
		return lines, false
	}
	if m.Sign() < 0 {
		near = triple(seq.Map(near[:], arith.Neg))
	}
	correction, err := k.ofNormInverse(ctx, m.Abs(m))
	if err != nil {
		return lines, false
	}
	xi := k.mul(near, correction.num)
	adjoint, _ := k.adjoint(xi)
	lines = [2]line{
		{p: arith.Neg(arith.Mul(adjoint[1], k.x2)), r: arith.Mul(arith.Mul(xi[1], k.x2), correction.den)},
		{p: adjoint[2], r: arith.Neg(arith.Mul(xi[2], correction.den))},
	}
	first, second := lines[0].cubeNorm(d), lines[1].cubeNorm(d)
	if first.Sign() == 0 || arith.Add(first, arith.Mul(second, arith.Mul(k.x12, k.x2))).Sign() != 0 {
		return lines, false
	}
	for i, l := range lines {
		g := arith.GCD(l.p, l.r)
		lines[i] = line{p: arith.Quo(l.p, g), r: arith.Quo(l.r, g)}
		lines[i].norm = lines[i].cubeNorm(d)
	}
	return lines, true
}

// product returns that of the primes that have the given exponent.
func (e *Curve) product(exponents []int, exponent int) *big.Int {
	n, factor := big.NewInt(1), new(big.Int)
	for j, q := range e.Primes {
		if exponents[j] == exponent {
			n.Mul(n, factor.SetUint64(q))
		}
	}
	return n
}
