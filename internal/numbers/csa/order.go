package csa

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// Order is an order of an algebra, with a Z-basis.
type Order struct {
	Disc *big.Int // |det Trd(b_i b_j)|

	degree   int
	table    table
	one      zmat.Vector
	traces   zmat.Vector // the reduced traces of the basis
	algebra  zmat.Matrix // den times the basis of the algebra, on that of the order
	den      zmat.Int
	ramified []*big.Int // the primes at which the order has been found maximal but not split
}

// Basis returns the Z-basis, as elements of the algebra.
func (o *Order) Basis(ctx context.Context) ([]matrix.Vector, error) {
	rows, den, err := zmat.Inverse(ctx, o.algebra)
	return rationalRows(seq.Map(rows, func(v zmat.Vector) zmat.Vector { return zmat.Scale(v, o.den) }), den), err
}

// firstOrder returns the order spanned by 1 and the basis times the denominator of the structure constants.
func (a *Algebra) firstOrder(ctx context.Context) (*Order, error) {
	one, d := zmat.Integral(seq.Map(a.one, nf.Integer(a.den).Inv().Mul))
	o := &Order{degree: a.Degree, table: a.scaled, one: one, algebra: zmat.Diagonal(a.Dim(), zmat.Of(1)), den: a.den}
	if !d.IsOne() {
		basis, err := zmat.HermiteMod(ctx, zmat.Matrix{one}, d)
		if err != nil {
			return nil, err
		}
		inverse, den, err := zmat.Inverse(ctx, basis)
		if err != nil {
			return nil, err
		}
		o = o.on(basis, seq.Map(inverse, func(v zmat.Vector) zmat.Vector { return zmat.Scale(v, d.Quo(den)) }), d)
		o.one = zmat.Quo(o.one, d)
	}
	o.traces = o.table.reducedTraces(o.degree)
	disc, err := zmat.Determinant(ctx, o.table.form(o.traces))
	o.Disc = disc.Abs().Big()
	return o, err
}

// on returns the order with the basis rows/d, on which back is the basis of o. It leaves the discriminant
// to the caller.
func (o *Order) on(rows, back zmat.Matrix, d zmat.Int) *Order {
	next := &Order{degree: o.degree, one: zmat.Combine(o.one, back), algebra: zmat.Mul(o.algebra, back), den: o.den, ramified: o.ramified}
	square := d.Mul(d)
	next.table = seq.Map(rows, func(x zmat.Vector) zmat.Matrix {
		m := zmat.Mul(zmat.Mul(rows, o.table.left(x)), back)
		for _, row := range m {
			for j, c := range row {
				row[j] = c.Quo(square)
			}
		}
		return m
	})
	next.traces = next.table.reducedTraces(o.degree)
	return next
}

// charPoly returns the reduced characteristic polynomial, constant term first.
func (o *Order) charPoly(x zmat.Vector) zmat.Vector {
	times, power := o.table.left(x), o.one
	f, _ := zmat.Integral(nf.FromPowerSums(zmat.Build(o.degree, func(int) nf.Elem {
		power = zmat.Combine(power, times)
		return nf.Integer(zmat.Dot(power, o.traces))
	})))
	return f
}

// enlarge returns an order that contains o with an index that divides a power of q, or nil if it
// finds none. For a prime q that means that o is maximal at q: an order that is the left order of its
// radical is hereditary, and then lies properly in the left order of any larger proper ideal.
func (o *Order) enlarge(ctx context.Context, q zmat.Int, prime bool) (*Order, error) {
	ideal, err := o.radical(q)
	if err != nil {
		return nil, err
	}
	gain, err := o.multipliers(ideal, q)
	if err == nil && gain.Dim() == 0 && prime {
		var ok bool
		if ideal, ok, err = o.idealAbove(ctx, ideal, q); err == nil && ok {
			gain, err = o.multipliers(ideal, q)
		}
	}
	if err != nil || gain.Dim() == 0 {
		return nil, err
	}
	next := o.on(gain.Lattice(len(o.table), q), gain.CoLattice(len(o.table), q), q)
	next.Disc = arith.Quo(o.Disc, q.Pow(2*gain.Dim()).Big())
	return next, context.Cause(ctx)
}

// maximalAt returns an order that contains o and is maximal at the primes.
func (o *Order) maximalAt(ctx context.Context, primes []*big.Int) (*Order, error) {
	for _, p := range primes {
		for arith.Mod(o.Disc, p).Sign() == 0 && !arith.Contains(o.ramified, p) {
			next, err := o.enlarge(ctx, zmat.Big(p), true)
			if err != nil {
				return nil, err
			}
			if next == nil {
				next = new(*o)
				next.ramified = arith.Union(o.ramified, []*big.Int{p})
			}
			o = next
		}
	}
	return o, nil
}

// improve works on a divisor q of the discriminant as if it were prime, and factors it only when that
// leads nowhere. So the index that comes from a careless choice of basis is seldom factored.
func (o *Order) improve(ctx context.Context, q zmat.Int, known *arith.Primes) (*Order, error) {
	for q.BitLen() > easyBits {
		next, err := o.enlarge(ctx, q, false)
		if found, ok := errors.AsType[*zmat.DivisorError](err); ok {
			q = found.Part(q)
			continue
		}
		if err != nil || next != nil {
			return next, err
		}
		break
	}
	primes, err := known.Support(ctx, q.Big())
	if err != nil {
		return nil, err
	}
	return o.maximalAt(ctx, primes)
}

// easyBits is the size of number that is quicker to factor than to work around.
const easyBits = 64

// MaximalOrder returns a maximal order, which contains the basis if the structure constants are
// integers. Primes that are known spare it from factoring the discriminant.
func (a *Algebra) MaximalOrder(ctx context.Context, known *arith.Primes) (*Order, error) {
	return a.maximal.Get(func() (*Order, error) {
		o, err := a.firstOrder(ctx)
		if err == nil {
			o, err = o.maximalAt(ctx, arith.Union(seq.Map(degrees, arith.Int), known.Known()))
		}
		for err == nil {
			powers, rest := arith.Divide(o.Disc, o.ramified)
			if !arith.Equals(rest, 1) {
				o, err = o.improve(ctx, zmat.Big(rest), known)
				continue
			}
			// A maximal order has p^(n^2 - n) in its discriminant for each ramified p (CFOSS (21)).
			if slices.ContainsFunc(powers, func(p arith.Power) bool { return p.Exponent != a.Dim()-a.Degree }) {
				return nil, fault.New(fault.Internal, "a maximal order has the discriminant %s in the algebra %v", o.Disc, a.Products())
			}
			return o, nil
		}
		return nil, err
	})
}

// Places is a set of places of Q.
type Places struct {
	Primes []*big.Int
	Real   bool
}

// String lists the places, as in "2, 3, infinity".
func (s Places) String() string {
	names := seq.Map(s.Primes, (*big.Int).String)
	if s.Real {
		names = append(names, "infinity")
	}
	return strings.Join(names, ", ")
}

// Ramified returns the places at which the algebra does not split.
func (a *Algebra) Ramified(ctx context.Context, known *arith.Primes) (Places, error) {
	o, err := a.MaximalOrder(ctx, known)
	if err != nil {
		return Places{}, err
	}
	// The local invariants sum to 0, and the real one has order at most 2.
	return Places{o.ramified, a.Degree == 2 && len(o.ramified)%2 == 1}, nil
}
