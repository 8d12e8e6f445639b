package ec

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/numbers/local"
	"desc/internal/pari"
)

// This file is the arithmetic of a curve over any number field K, place by place.

// BaseChange returns the same equation over a field that contains that of e.
func (e *Curve) BaseChange(k *nf.Field) *Curve {
	if k.Equal(e.field) {
		return e
	}
	return model(k, [5]nf.Elem(e.Ainvs()), e.Primes)
}

// Holds reports whether the coordinates of p lie in the base field.
func (e *Curve) Holds(p Point) bool {
	return p.IsZero() || e.field.Contains(p.X.Lowest().Field()) && e.field.Contains(p.Y.Lowest().Field())
}

// Integers returns the ring of integers of the base field.
func (e *Curve) Integers(ctx context.Context) (*nf.Order, error) {
	return e.field.MaximalOrder(ctx, e.Primes)
}

// inPari returns the curve as libpari takes it, with the integers of its field.
func (e *Curve) inPari(ctx context.Context) (pari.FieldCurve, *nf.Order, error) {
	o, err := e.Integers(ctx)
	if err != nil {
		return pari.FieldCurve{}, nil, err
	}
	return pari.FieldCurve{Field: o.Pari, A: [5]pari.Vector(seq.Map(e.Ainvs(), o.Vector))}, o, nil
}

func fieldPoint(o *nf.Order, p Point) pari.FieldPoint {
	return pari.FieldPoint{o.Vector(p.X.Lowest()), o.Vector(p.Y.Lowest())}
}

func pointOver(o *nf.Order, p pari.FieldPoint) Point {
	return Point{o.Elem(p[0]), o.Elem(p[1])}.Map(nf.Elem.Lowest)
}

// Fibre is the outcome of Tate's algorithm at a finite place.
type Fibre struct {
	Reduction
	Place local.Place
	Ideal nf.Prime
	// Excess is the valuation of the u that leads to a model which is minimal at the place.
	Excess int

	from   *Curve
	change []nf.Elem // u, r, s, t
}

// Minimal returns an isomorphism to a model that is minimal at the place.
func (f Fibre) Minimal() Isomorphism {
	return f.from.Change(f.change[0], f.change[1], f.change[2], f.change[3])
}

var fibreSlot lazy.Slots[string, Fibre]

// FibreAt runs Tate's algorithm at a finite place of the base field.
func (e *Curve) FibreAt(ctx context.Context, v local.Place) (Fibre, error) {
	return fibreSlot.Get(&e.Memo, v.Key(), func() (f Fibre, err error) {
		f = Fibre{Place: v, from: e}
		if f.Ideal, err = v.Ideal(ctx); err != nil {
			return f, err
		}
		// libpari needs an integral model.
		scale := nf.Big(nf.Denominator(e.Ainvs()...)).Inv()
		curve, o, err := e.Change(scale, nf.Int(0), nf.Int(0), nf.Int(0)).To.inPari(ctx)
		if err != nil {
			return f, err
		}
		var change []pari.Vector
		if f.Reduction, change, err = curve.Tate(ctx, f.Ideal.Prime); err != nil {
			return f, err
		}
		for i, weight := range []int{1, 2, 1, 3} {
			f.change = append(f.change, o.Elem(change[i]).Mul(scale.Pow(weight)))
		}
		f.Excess, err = v.Valuation(ctx, f.change[0])
		return f, err
	})
}

// LocalDataAt is LocalData at a finite place of any base field.
func (e *Curve) LocalDataAt(ctx context.Context, v local.Place) (LocalData, error) {
	f, err := e.FibreAt(ctx, v)
	if err != nil {
		return LocalData{}, err
	}
	if f.Conductor == 0 && v.Norm().BitLen() > CountBits {
		return LocalData{}, fault.New(fault.Limit, "the reduction at %s is good, and points are counted only over fields with fewer than 2^%d elements", v, CountBits)
	}
	curve, _, err := f.Minimal().To.inPari(ctx)
	if err != nil {
		return LocalData{}, err
	}
	trace, err := curve.Trace(ctx, f.Ideal.Prime)
	return LocalData{kodairaSymbol(f.Kodaira), f.Conductor, f.Tamagawa, trace}, err
}

var supportSlot lazy.Slot[[]*big.Int]

// Support returns the rational primes below the places at which the NearMinimal model is singular.
func (e *Curve) Support(ctx context.Context) ([]*big.Int, error) {
	if e.field == nf.Q {
		return e.BadPrimes(ctx)
	}
	m, err := e.NearMinimal(ctx)
	if err != nil {
		return nil, err
	}
	return supportSlot.Get(&m.To.Memo, func() ([]*big.Int, error) {
		o, err := e.Integers(ctx)
		if err != nil {
			return nil, err
		}
		// Norms of the invariants split that of the discriminant where the reduction is additive.
		if _, err := o.CommonSupport(ctx, e.Primes, m.To.C4, m.To.C6); err != nil {
			return nil, err
		}
		return e.Primes.Support(ctx, m.To.Disc.In(e.field).AbsoluteNorm().Num())
	})
}

// BadFibres returns the fibres of the NearMinimal model at the places of bad reduction.
func (e *Curve) BadFibres(ctx context.Context) ([]Fibre, error) {
	m, err := e.NearMinimal(ctx)
	if err != nil {
		return nil, err
	}
	primes, err := e.Support(ctx)
	if err != nil {
		return nil, err
	}
	fibres, err := m.To.singularFibres(ctx, primes, 1)
	return slices.DeleteFunc(fibres, func(f Fibre) bool { return f.Conductor == 0 }), err
}

// singularFibres returns the fibres above the primes at which the discriminant has at least the given valuation.
func (e *Curve) singularFibres(ctx context.Context, primes []*big.Int, least int) (fibres []Fibre, err error) {
	o, err := e.Integers(ctx)
	if err != nil {
		return nil, err
	}
	places, err := local.Above(ctx, o, primes...)
	for _, v := range places {
		if valuation, err := v.Valuation(ctx, e.Disc); err != nil {
			return nil, err
		} else if valuation < least {
			continue
		}
		f, err := e.FibreAt(ctx, v)
		if err != nil {
			return nil, err
		}
		fibres = append(fibres, f)
	}
	return fibres, err
}

// ConductorIdeal returns the conductor as an ideal of the base field.
func (e *Curve) ConductorIdeal(ctx context.Context) (nf.Ideal, error) {
	fibres, err := e.BadFibres(ctx)
	return seq.Map(fibres, func(f Fibre) nf.PrimePower { return nf.PrimePower{Prime: f.Ideal, Exponent: f.Conductor} }), err
}

// torsionOverField returns the invariants and generators of the torsion. libpari finds them on a small
// integral model, and they are checked here.
func (e *Curve) torsionOverField(ctx context.Context) ([]int, []Point, error) {
	m, err := e.NearMinimal(ctx)
	if fault.Is(err, fault.Limit) { // the model cannot be factored, and need not be
		m = e.Change(nf.Big(nf.Denominator(e.Ainvs()...)).Inv(), nf.Int(0), nf.Int(0), nf.Int(0))
	} else if err != nil {
		return nil, nil, err
	} else if m.To != e {
		t, err := m.To.Torsion(ctx)
		if err != nil {
			return nil, nil, err
		}
		return t.Invariants, seq.Map(t.Generators, func(p Point) Point { return m.Back(p).Map(nf.Elem.Lowest) }), nil
	}
	curve, o, err := m.To.inPari(ctx)
	if err != nil {
		return nil, nil, err
	}
	invariants, found, err := curve.Torsion(ctx)
	generators := seq.Map(found, func(p pari.FieldPoint) Point { return m.Back(pointOver(o, p)).Map(nf.Elem.Lowest) })
	for i, p := range generators {
		if !e.Contains(p) || !e.Mul(invariants[i], p).IsZero() {
			return nil, nil, fault.New(fault.Internal, "%s is not a point of order %d on %s", p, invariants[i], e)
		}
	}
	return invariants, generators, err
}

// Divide returns a point over the base field whose n-th multiple is p, which has infinite order, and whether there is one.
func (e *Curve) Divide(ctx context.Context, p Point, n int) (Point, bool, error) {
	curve, o, err := e.inPari(ctx)
	if err != nil {
		return p, false, err
	}
	q, err := curve.Divide(ctx, fieldPoint(o, p), n)
	if q == nil {
		return p, false, err
	}
	return pointOver(o, *q), true, nil
}

// LinearReduction is the curve modulo a prime of degree 1, with its trace of Frobenius.
type LinearReduction struct {
	nf.Linear
	Trace int
}

// LinearReductions returns the reductions at the primes of degree 1, above the odd primes q with from <= q < to,
// at which the model is integral and smooth.
func (e *Curve) LinearReductions(ctx context.Context, from, to int) (reductions []LinearReduction, err error) {
	a, err := e.field.Absolute(ctx)
	if err != nil {
		return nil, err
	}
	primes, err := a.LinearPrimes(ctx, from, to)
	if err != nil {
		return nil, err
	}
	var rows [][6]int
	for _, w := range primes {
		if residues, ok := e.Modulo(w); ok {
			reductions, rows = append(reductions, LinearReduction{Linear: w}), append(rows, [6]int(append(residues, w.Q)))
		}
	}
	traces, err := pari.TracesModulo(ctx, rows)
	for i, trace := range traces {
		reductions[i].Trace = trace
	}
	return reductions, err
}

// Modulo returns the residues of the coefficients, and whether the model is integral and smooth at the prime.
func (e *Curve) Modulo(w nf.Linear) ([]int, bool) {
	residues, ok := w.ReduceAll(append(e.Ainvs(), e.Disc)...)
	if !ok || residues[5] == 0 {
		return nil, false
	}
	return residues[:5], true
}
