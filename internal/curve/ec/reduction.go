package ec

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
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
	if err := e.OverQ(); err != nil {
		panic(err) // libpari would take rational coefficients for a curve over Q
	}
	return pari.Curve{A: [5]*big.Rat(nf.Each(e.Ainvs(), nf.Elem.Rat)), Primes: e.Primes.Known()}
}

// PariPoint returns an affine rational point as libpari takes it.
func PariPoint(p Point) pari.Point { return pari.Point{p.X.Rat(), p.Y.Rat()} }

// PointOf is the inverse of PariPoint.
func PointOf(p pari.Point) Point { return Point{nf.Rat(p[0]), nf.Rat(p[1])} }

// Minimal returns the isomorphism to the reduced minimal model. It factors only what c4 and c6
// share, and the denominators, and only after gcds have removed any large scale from those.
func (e *Curve) Minimal(ctx context.Context) (Isomorphism, error) {
	return e.minimal.Get(func() (Isomorphism, error) {
		if err := e.OverQ(); err != nil {
			return Isomorphism{}, err
		}
		first, err := e.unscaled(ctx)
		if err != nil {
			return Isomorphism{}, err
		}
		f := first.To
		pieces := arith.CoprimeBase(nf.Denominator(f.Ainvs()...), arith.GCD(f.C4.Num(), f.C6.Num()))
		if _, err := e.Primes.Support(ctx, pieces...); err != nil {
			return Isomorphism{}, err
		}
		c, err := f.Pari().Minimal(ctx)
		if err != nil {
			return Isomorphism{}, err
		}
		m := f.Change(nf.Rat(c[0]), nf.Rat(c[1]), nf.Rat(c[2]), nf.Rat(c[3]))
		if f != e {
			m, _ = e.ScaledTo(m.To, first.U.Mul(m.U))
		}
		if m.To.Equal(e) {
			m.To = e
		}
		identity, _ := m.To.ScaledTo(m.To, nf.Int(1))
		m.To.minimal.Set(identity)
		return m, nil
	})
}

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
		primes, err := e.Primes.Support(ctx, e.Disc.Num())
		if err != nil {
			return nil, err
		}
		return e.Pari().Reductions(ctx, primes)
	})
}

// A number of this many bits factors in less time than it takes to look for isogenies.
const easyBits = 90

// discriminantPieces splits a large minimal discriminant by gcds. An l-isogeny multiplies the
// exponent of each multiplicative prime by l or divides it by l, which sorts the primes into two sets.
func (e *Curve) discriminantPieces(ctx context.Context) ([]*big.Int, error) {
	if _, rest := arith.Divide(e.Disc.Num(), e.Primes.Known()); rest.BitLen() <= easyBits {
		return nil, nil
	}
	class, err := e.Class(ctx, 2, 3, 5, 7, 13)
	if err != nil {
		return nil, err
	}
	return arith.CoprimeBase(nf.Each(class, func(m Member) *big.Int {
		_, rest := arith.Divide(m.Curve.Disc.Num(), e.Primes.Known())
		return rest
	})...), nil
}

// BadPrimes returns the primes of bad reduction, in order.
func (e *Curve) BadPrimes(ctx context.Context) ([]*big.Int, error) {
	reductions, err := e.Reductions(ctx)
	return nf.Each(reductions, func(r Reduction) *big.Int { return r.Prime }), err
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
	n := big.NewInt(1)
	for _, r := range reductions {
		n.Mul(n, arith.Pow(r.Prime, r.Conductor))
	}
	return n, err
}

// Torsion is the torsion subgroup of the points over the base field.
type Torsion struct {
	Invariants []int // largest first
	Generators []Point
	Points     []Point // O first
}

// Torsion returns the torsion subgroup of the points over the base field.
func (e *Curve) Torsion(ctx context.Context) (*Torsion, error) {
	return e.torsion.Get(func() (*Torsion, error) {
		invariants, generators, err := e.torsionGenerators(ctx)
		t := &Torsion{invariants, generators, []Point{{}}}
		for i, g := range t.Generators {
			size := len(t.Points)
			for j := range size * (invariants[i] - 1) {
				t.Points = append(t.Points, e.Add(t.Points[j], g))
			}
		}
		return t, err
	})
}

func (e *Curve) torsionGenerators(ctx context.Context) ([]int, []Point, error) {
	if e.field != nf.Q {
		return e.torsionOverField(ctx)
	}
	invariants, generators, err := e.Pari().Torsion(ctx)
	return invariants, nf.Each(generators, PointOf), err
}
