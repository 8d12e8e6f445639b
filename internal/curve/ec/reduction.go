package ec

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// OverQ returns an error unless the base field is Q.
func (e *Curve) OverQ() error {
	if e.Field() != nf.Q {
		return fault.New(fault.Unsupported, "this works only over Q, and the curve is %.300s", e)
	}
	return nil
}

// Pari returns a curve over Q as libpari takes it.
func (e *Curve) Pari() pari.Curve {
	curve := e.bare()
	curve.Primes = e.Primes.Known()
	return curve
}

// bare is Pari for questions that need no factoring.
func (e *Curve) bare() pari.Curve {
	if err := e.OverQ(); err != nil {
		panic(err) // libpari would take rational coefficients for a curve over Q
	}
	return pari.Curve{A: [5]*big.Rat(seq.Map(e.Ainvs(), nf.Elem.Rat))}
}

// PariPoint returns an affine rational point as libpari takes it.
func PariPoint(p Point) pari.Point { return pari.Point{p.X.Rat(), p.Y.Rat()} }

// PointOf is the inverse of PariPoint.
func PointOf(p pari.Point) Point { return Point{nf.Rat(p[0]), nf.Rat(p[1])} }

// Reduction is the outcome of Tate's algorithm at a bad prime.
type Reduction = pari.Reduction

// Reductions returns the reduction at each bad prime, in order.
func (e *Curve) Reductions(ctx context.Context) ([]Reduction, error) {
	m, err := e.Minimal(ctx)
	if err != nil {
		return nil, err
	}
	e = m.To
	return e.reductions.Get(func() ([]Reduction, error) {
		pieces, err := e.discriminantPieces(ctx)
		if err != nil {
			return nil, err
		}
		if _, err := e.Primes.Support(ctx, pieces...); err != nil {
			return nil, err
		}
		powers, err := e.Primes.Factor(ctx, e.Disc.Num())
		if err != nil {
			return nil, err
		}
		return e.reductionsAt(ctx, powers)
	})
}

// reductionsAt takes the factors of the discriminant of a minimal model. Where c4 is a unit, the fibre is a polygon
// with as many sides as the exponent. libpari does the other primes.
func (e *Curve) reductionsAt(ctx context.Context, powers []arith.Power) ([]Reduction, error) {
	reductions := make([]Reduction, len(powers))
	var additive []*big.Int
	for i, power := range powers {
		p, n := power.Base, power.Exponent
		switch {
		case zz.Big(p).Divides(e.C4.Numerator()):
			additive = append(additive, p)
		case n <= 2 || e.isSplit(p):
			reductions[i] = Reduction{Prime: p, Conductor: 1, Kodaira: n + 4, Tamagawa: n}
		default:
			reductions[i] = Reduction{Prime: p, Conductor: 1, Kodaira: n + 4, Tamagawa: 2 - n%2}
		}
	}
	if len(additive) == 0 {
		return reductions, nil
	}
	others, err := e.bare().Reductions(ctx, additive)
	for i := 0; len(others) > 0; i++ {
		if reductions[i].Prime == nil {
			reductions[i], others = others[0], others[1:]
		}
	}
	return reductions, err
}

// isSplit reports whether the tangents at the node are rational, for a minimal model with a node modulo p.
// They are when -c6 is a square in Q_p.
func (e *Curve) isSplit(p *big.Int) bool {
	minusC6 := e.C6.Numerator().Neg()
	switch q, small := zz.Big(p).Small(); {
	case q == 2:
		return minusC6.Residue(8) == 1
	case small:
		return word.Jacobi(uint64(minusC6.Residue(q)), uint64(q)) == 1
	}
	return big.Jacobi(minusC6.Big(), p) == 1
}

// A number of this many bits factors in less time than it takes to look for isogenies.
const easyBits = 90

// isEasy reports whether a nonzero n is that small once the known primes are taken out.
func (e *Curve) isEasy(n zz.Int) bool {
	if n.BitLen() <= easyBits {
		return true
	}
	_, rest := arith.Divide(n.Big(), e.Primes.Known())
	return rest.BitLen() <= easyBits
}

// discriminantPieces splits a large minimal discriminant by gcds. An l-isogeny multiplies the
// exponent of each multiplicative prime by l or divides it by l, which sorts the primes into two sets.
func (e *Curve) discriminantPieces(ctx context.Context) ([]*big.Int, error) {
	if e.isEasy(e.Disc.Numerator()) {
		return nil, nil
	}
	class, err := e.Class(ctx, 2, 3, 5, 7, 13)
	if err != nil {
		return nil, err
	}
	return arith.CoprimeBase(seq.Map(class, func(m Member) *big.Int {
		_, rest := arith.Divide(m.Curve.Disc.Num(), e.Primes.Known())
		return rest
	})...), nil
}

// BadPrimes returns the primes of bad reduction, in order.
func (e *Curve) BadPrimes(ctx context.Context) ([]*big.Int, error) {
	reductions, err := e.Reductions(ctx)
	return seq.Map(reductions, func(r Reduction) *big.Int { return r.Prime }), err
}

// ReductionAt returns the reduction at any prime.
func (e *Curve) ReductionAt(ctx context.Context, p *big.Int) (Reduction, error) {
	reductions, err := e.Reductions(ctx)
	if i := slices.IndexFunc(reductions, func(r Reduction) bool { return r.Prime.Cmp(p) == 0 }); i >= 0 {
		return reductions[i], nil
	}
	return Reduction{Prime: p, Kodaira: 1, Tamagawa: 1}, err
}

// Conductor returns the conductor.
func (e *Curve) Conductor(ctx context.Context) (*big.Int, error) {
	reductions, err := e.Reductions(ctx)
	n := zz.Of(1)
	for _, r := range reductions {
		n = n.Mul(zz.Big(r.Prime).Pow(r.Conductor))
	}
	return n.Big(), err
}

// RootNumber returns the sign of the functional equation: -1 for the real place, times a sign at each bad prime.
func (e *Curve) RootNumber(ctx context.Context) (int, error) {
	m, err := e.Minimal(ctx)
	if err != nil {
		return 0, err
	}
	reductions, err := e.Reductions(ctx)
	sign := -1
	var additive []*big.Int
	for _, r := range reductions {
		if r.Conductor > 1 {
			additive = append(additive, r.Prime)
		} else if m.To.isSplit(r.Prime) {
			sign = -sign
		}
	}
	if len(additive) == 0 {
		return sign, err
	}
	rest, err := m.To.bare().RootNumberAt(ctx, additive)
	return sign * rest, err
}
