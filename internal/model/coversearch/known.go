package coversearch

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model/quartic"
)

// Known describes the 2-coverings of the points that are known.
//
// The lines through -Q meet the curve in pairs P and Q - P, and their slopes give a quartic on which the
// small points are the P near Q/2. Those need not lie in the known lattice. Only the class of Q modulo 2
// matters, and making its quartic needs no class group and no factoring.
type Known struct {
	Curve   *ec.Curve   // with integer coefficients
	Basis   []ec.Point  // reduced
	Gram    [][]float64 // the height pairing on the basis
	Torsion []ec.Point  // the generators of even order
	Primes  []*big.Int  // 2, and any others whose square is known to divide the discriminant
}

// Family returns the coverings of all the classes, in an order that is as good as random. Nothing tells in advance
// which class brings a missing point near, and the length of its shortest vector does not.
func (k Known) Family() Family {
	classes := NewShuffle(2, len(k.Basis)+len(k.Torsion))
	search := func(ctx context.Context, i int, from, to float64) ([]ec.Point, error) {
		return k.search(ctx, k.point(k.shortest(classes.At(i))), from, to)
	}
	return Family{Count: classes.Count, Seconds: k.seconds(), Glance: quartic.VisitsSeconds(firstVisits), Search: search}
}

// firstVisits is the number of models of a covering that are searched at first.
const firstVisits = 2

// seconds predicts the time to make one covering: the sum of points, the covariant, and the models at each prime.
func (k Known) seconds() float64 {
	// The numbers are about as long as the discriminant and Q together. Past longBits, their products take most of the time.
	const longBits = 1500
	bits := k.Curve.Disc.Bits()
	for i, row := range k.Gram {
		bits += int(row[i])
	}
	length := max(1, float64(bits)/longBits)
	return (3e-4 + 3e-6*float64(len(k.Basis)*len(k.Basis)) + AtlasSeconds(k.Curve, k.Primes)) * length * length
}

// AtlasSeconds predicts the time to list the models of a covering of a curve at the given primes.
func AtlasSeconds(e *ec.Curve, primes []*big.Int) float64 {
	powers, _ := arith.Divide(e.Disc.Num(), primes)
	steps := 0
	for _, power := range powers {
		steps += 2 + power.Exponent/2
	}
	return 2e-4 + 1e-5*float64(steps)
}

// shortest shortens a vector, on the basis and then the torsion, by even multiples of the basis while that helps.
func (k Known) shortest(vector []int) []int {
	products := make([]float64, len(k.Basis)) // of the vector with the basis
	add := func(i, n int) {
		for j, entry := range k.Gram[i] {
			products[j] += float64(float64(n) * entry)
		}
	}
	for i := range products {
		if products[i] > 0 {
			vector[i] = -vector[i]
		}
		add(i, vector[i])
	}
	for changed := true; changed; {
		changed = false
		for i := range products {
			for _, n := range []int{-2, 2} {
				if float64(n/2)*products[i] < -1.001*k.Gram[i][i] {
					vector[i], changed = vector[i]+n, true
					add(i, n)
				}
			}
		}
	}
	return vector
}

func (k Known) point(vector []int) (q ec.Point) {
	for i, p := range slices.Concat(k.Basis, k.Torsion) {
		q = k.Curve.Add(q, k.Curve.Mul(vector[i], p))
	}
	return q
}

// search returns points P from the covering of Q.
func (k Known) search(ctx context.Context, q ec.Point, from, to float64) ([]ec.Point, error) {
	g, image := pencil(k.Curve, q)
	atlas, err := quartic.NewAtlas(ctx, g, k.Primes)
	if err != nil {
		return nil, err
	}
	found, err := atlas.Search(ctx, from, to, false)
	found = slices.DeleteFunc(found, func(p quartic.Point) bool { return p.Z.IsZero() }) // these are O and Q
	return seq.Map(found, func(p quartic.Point) ec.Point { return image(p.X.Div(p.Z), p.Y.Div(p.Z.Square())) }), err
}

// pencil returns the quartic of the lines through -Q, and the map that sends its point (t, v) to P.
//
// With X = 4x and W = 4(2y + a1 x + a3) the curve is W^2 = f(X) = X^3 + b2 X^2 + 8 b4 X + 16 b6. Let Q be
// (X0, W0), and A = 3 X0 + b2. The line of slope m through -Q meets the curve again where
//
//	2 (X - X0) = m^2 - A + V,   V^2 = (m^2 - A)^2 - 8 W0 m - 4 f'(X0).
//
// If X0 = a/d^2 and W0 = b/d^3, take m = m0/d + d t with m0 = -b/a modulo d^2. Then V = d v, and v^2 is an
// integer quartic in t. That removes d without factoring it.
func pencil(e *ec.Curve, q ec.Point) (g nf.Poly, image func(t, v nf.Elem) ec.Point) {
	if q.IsZero() {
		return e.Cubic(), e.WithOrdinate
	}
	x0, w0 := q.X.Times(4), e.Ordinate(q).Times(4)
	d := nf.Big(new(big.Int).Sqrt(x0.Den()))
	m0 := nf.Int(0)
	if !d.IsOne() {
		m0 = nf.Big(arith.RatMod(nf.Big(w0.Num()).Div(nf.Big(x0.Num())).Neg().Rat(), x0.Den()))
	}
	slope := nf.Poly{m0.Div(d), d}
	sum := slope.Mul(slope).Sub(nf.Poly{x0.Times(3).Add(e.B2)})
	derivative := nf.Poly{e.B4.Times(8), e.B2.Times(2), nf.Int(3)}.Eval(x0)
	g = sum.Mul(sum).Sub(slope.Scale(w0.Times(8))).Sub(nf.Poly{derivative.Times(4)}).Scale(d.Pow(-2))
	return g, func(t, v nf.Elem) ec.Point {
		offset := sum.Eval(t).Add(v.Mul(d)).Over(2)
		return e.WithOrdinate(x0.Add(offset).Over(4), slope.Eval(t).Mul(offset).Sub(w0).Over(4))
	}
}
