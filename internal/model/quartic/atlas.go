package quartic

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/model/divisors"
	"desc/internal/model/squaresieve"
)

// Atlas is a quartic with all its minimal models, for a search.
//
// At a prime p of type I_n there are about n/2 minimal models, in a row. A rational point is smallest on the
// one that belongs to its component, and each step away multiplies the area of the box that holds it by p.
// A curve with large torsion has millions of models, and a point that is out of reach on most of them is
// tiny on a few. So a search visits many models with small boxes, in the order that visits.go gives.
// It also visits the sublattices on which y has a given divisor q, where a box reaches q times as far.
type Atlas struct {
	base      integralModel // minimal and reduced
	covariant definite
	primes    []*big.Int
	axes      []axis // of the boxes, and then of the models
}

// NewAtlas takes a squarefree g of degree 3 or 4, and the primes at which to minimise it and to vary the
// model. It factors nothing.
func NewAtlas(ctx context.Context, g nf.Poly, primes []*big.Int) (_ *Atlas, err error) {
	m := integralModelOf(g)
	for _, p := range primes {
		if m, _, err = m.summit(ctx, p); err != nil {
			return nil, err
		}
		m, _ = m.withoutSquare(p)
	}
	f, err := m.g.covariant(ctx)
	if err != nil {
		return nil, err
	}
	reduced, f := identity().reducing(f)
	m.g = m.g.on(reduced)
	m.u, m.v = basis{m.u, m.v}.at(reduced.u), basis{m.u, m.v}.at(reduced.v)
	a := &Atlas{base: m, covariant: f.rounded(), primes: primes}
	a.axes = axesOf(m, primes)
	return a, nil
}

// Search returns the points that are met between two moments of one endless search. They are given in
// predicted seconds, so the result is always the same. With first it stops at a point.
// Of two points that differ in the sign of y, it returns one.
func (a *Atlas) Search(ctx context.Context, from, to float64, first bool) (points []Point, err error) {
	limit, moment := 0, 0.0
	if first {
		limit = 1
	}
	if first && from == 0 { // on a small curve a point is usually in plain sight
		const glance = 100
		if points, err = a.visit(ctx, a.axes, make([]int, len(a.axes)), glance, limit); err != nil || len(points) > 0 {
			return points, err
		}
	}
	axes := append(slices.Clip(a.axes), a.divisorAxis(int(min(to/visitSeconds(0), divisors.MaxPrime))))
	for ranks := range visits(axes) {
		if moment += visitSeconds(ranks[0]); moment > to {
			break
		}
		if moment > from {
			found, err := a.visit(ctx, axes, ranks, boxSide(ranks[0]), limit)
			if points = append(points, found...); err != nil || first && len(points) > 0 {
				return points, err
			}
		}
	}
	return points, nil
}

// visit sieves one model, in a box with the shape of its covariant and the given mean side.
func (a *Atlas) visit(ctx context.Context, axes []axis, ranks []int, side float64, limit int) ([]Point, error) {
	l, root := sublattice{new(big.Int), new(big.Int), arith.Int(1)}, arith.Int(1)
	for i, axis := range axes[1:] {
		model, factor := axis.model(ranks[i+1])
		l.meet(model)
		root.Mul(root, factor)
	}
	b, f := l.basis().reducing(a.covariant)
	// On the sublattice of a model, of index n, the form is divisible by n^2. On that of a divisor q, of index q^2,
	// it is divisible by q^2.
	g, square := a.base.g.on(b), arith.Mul(root, root)
	for _, c := range g {
		c.Quo(c, square).Mul(c, a.base.content.Num())
	}
	stretch := min(math.Exp((arith.LogAbs(f.c)-arith.LogAbs(f.a))/4), side)
	box := squaresieve.Box{X: int(min(side*stretch, squaresieve.MaxSide)), Z: int(side / stretch)}
	found, err := squaresieve.First(ctx, g[:], box, limit)
	return seq.Map(found, func(p squaresieve.Point) Point {
		old := basis{a.base.u, a.base.v}.at(b.at(vector{arith.Int(p.X), arith.Int(p.Z)}))
		return Point{nf.Big(old[0]), nf.Big(arith.Mul(p.Y, root)).Mul(a.base.scale), nf.Big(old[1])}
	}), err
}

// A sublattice is the (x, z) with alpha x + beta z = 0 modulo its index. No prime of the index divides both
// alpha and beta.
type sublattice struct{ alpha, beta, index *big.Int }

// meet intersects with a sublattice of coprime index. Each equation is multiplied by the other index.
func (l sublattice) meet(m sublattice) {
	if arith.Equals(m.index, 1) {
		return
	}
	var term big.Int
	l.alpha.Add(l.alpha.Mul(l.alpha, m.index), term.Mul(m.alpha, l.index))
	l.beta.Add(l.beta.Mul(l.beta, m.index), term.Mul(m.beta, l.index))
	l.index.Mul(l.index, m.index)
}

// basis returns (n/g, 0) and (x, g), where g = gcd(alpha, n) and n is the index.
func (l sublattice) basis() basis {
	inverse := new(big.Int)
	g := new(big.Int).GCD(inverse, nil, arith.Mod(l.alpha, l.index), l.index)
	period := arith.Quo(l.index, g)
	return basis{vector{period, new(big.Int)}, vector{arith.Mod(arith.Mul(arith.Neg(l.beta), inverse), period), g}}
}

type vector = [2]*big.Int

// A basis spans a lattice of pairs (x, z).
type basis struct{ u, v vector }

func identity() basis {
	return basis{vector{arith.Int(1), arith.Int(0)}, vector{arith.Int(0), arith.Int(1)}}
}

// at returns the vector with the given coordinates.
func (b basis) at(c vector) (w vector) {
	for i := range w {
		w[i] = arith.Add(arith.Mul(c[0], b.u[i]), arith.Mul(c[1], b.v[i]))
	}
	return w
}

// reducing returns a basis of the same lattice on which f is reduced, and f on that basis.
func (b basis) reducing(f definite) (basis, definite) {
	pair := func(s, t vector) *big.Int { // twice the bilinear form
		image := basis{vector{arith.Add(f.a, f.a), f.b}, vector{f.b, arith.Add(f.c, f.c)}}.at(s)
		return arith.Add(arith.Mul(image[0], t[0]), arith.Mul(image[1], t[1]))
	}
	uu, uv, vv := pair(b.u, b.u), pair(b.u, b.v), pair(b.v, b.v)
	b = basis{b.at(identity().u), b.at(identity().v)} // a copy, to change in place
	var r, twice, term, rest big.Int
	for {
		// Subtract from v the multiple r of u that is nearest to it.
		r.DivMod(term.Add(term.Lsh(uv, 1), uu), twice.Lsh(uu, 1), &rest)
		vv.Sub(vv, term.Mul(&r, uv))
		uv.Sub(uv, term.Mul(&r, uu))
		vv.Sub(vv, term.Mul(&r, uv))
		for i := range b.v {
			b.v[i].Sub(b.v[i], term.Mul(&r, b.u[i]))
		}
		if uu.Cmp(vv) <= 0 {
			return b, definite{uu, uv.Lsh(uv, 1), vv}
		}
		uu, vv, b.u, b.v = vv, uu, b.v, b.u
	}
}

// rounded keeps the leading bits of a reduced form, which are all that a box needs.
func (f definite) rounded() definite {
	cut := func(n *big.Int) *big.Int { return new(big.Int).Rsh(n, uint(max(0, f.a.BitLen()-24))) }
	return definite{cut(f.a), cut(f.b), cut(f.c)}
}

// on returns g(xu + zv), by Horner's rule in the first variable.
func (g form) on(b basis) form {
	var sum, power form // the second is a power of the new form for z
	for i := range sum {
		sum[i], power[i] = new(big.Int), new(big.Int)
	}
	var term, product big.Int
	multiply := func(f *form, degree, k int) {
		for i := degree + 1; i >= 0; i-- {
			if f[i].Set(product.Mul(f[i], b.v[k])); i > 0 {
				f[i].Add(f[i], term.Mul(f[i-1], b.u[k]))
			}
		}
	}
	sum[0].Set(g[4])
	power[0].SetInt64(1)
	for degree := range 4 {
		multiply(&sum, degree, 0)
		multiply(&power, degree, 1)
		for i, c := range power[:degree+2] {
			sum[i].Add(sum[i], term.Mul(g[3-degree], c))
		}
	}
	return sum
}
