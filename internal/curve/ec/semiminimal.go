package ec

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/numbers/geometry"
)

// Over a number field, Tate's algorithm tells by what power of each prime an integral model could be scaled
// down. Their product is the model's excess ideal. A model that is minimal everywhere exists exactly when that
// ideal is principal.

var nearMinimalSlot, semiMinimalSlot lazy.Slot[Isomorphism]

// NearMinimal returns the isomorphism to an integral model with small coefficients, whose excess is at most
// about the square root of the field's discriminant, and is mostly trivial when it can be. It needs no class
// group. Over Q it is Minimal.
func (e *Curve) NearMinimal(ctx context.Context) (Isomorphism, error) {
	if e.field == nf.Q {
		return e.Minimal(ctx)
	}
	return nearMinimalSlot.Get(&e.Memo, func() (Isomorphism, error) {
		o, err := e.Integers(ctx)
		if err != nil {
			return Isomorphism{}, err
		}
		den, err := o.Denominator(ctx, e.Ainvs()...)
		if err != nil {
			return Isomorphism{}, err
		}
		integral := e.Change(nf.Big(den).Inv(), nf.Int(0), nf.Int(0), nf.Int(0))
		fibres, err := integral.To.excess(ctx, o)
		if err != nil {
			return Isomorphism{}, err
		}
		scales, err := geometry.Scales(ctx, o, []nf.Elem{integral.To.C4, integral.To.C6}, []int{4, 6})
		if err != nil {
			return Isomorphism{}, err
		}
		inverse, err := geometry.ShortElement(ctx, o, inverseExcess(fibres), scales)
		if err != nil {
			return Isomorphism{}, err
		}
		to, err := integral.To.scaledDown(ctx, o, fibres, inverse.Inv())
		if err != nil {
			return Isomorphism{}, err
		}
		// Units give many models of about one size. A good one stays, so that a second call changes nothing.
		const slack = 10
		u := integral.U.Div(inverse)
		if norm := u.In(e.field).AbsoluteNorm(); arith.Equals(den, 1) && nf.Compare(norm.Square(), nf.Int(1)) <= 0 && e.length() <= to.length()+slack {
			to, u = e, nf.Int(1)
		}
		return e.settled(&nearMinimalSlot, to, u)
	})
}

// settled returns the isomorphism to a model that is to be its own result for the slot.
func (e *Curve) settled(slot *lazy.Slot[Isomorphism], to *Curve, u nf.Elem) (Isomorphism, error) {
	m, ok := e.ScaledTo(to, u.Lowest())
	if !ok {
		return m, fault.New(fault.Internal, "%s is not a model of %s", to, e)
	}
	if to == e {
		return m, nil
	}
	_, err := slot.Get(&to.Memo, func() (Isomorphism, error) { return to.settled(slot, to, nf.Int(1)) })
	return m, err
}

// length is a measure of the size of the coefficients.
func (e *Curve) length() (bits int) {
	for _, a := range e.Ainvs() {
		bits += a.Bits()
	}
	return bits
}

// SemiMinimal returns the isomorphism to a minimal model if there is one, and otherwise to a model that is
// minimal but at one small prime, where its discriminant has 12 more factors. It computes the class group
// of the field only if NearMinimal leaves an excess. Over Q it is Minimal.
func (e *Curve) SemiMinimal(ctx context.Context) (Isomorphism, error) {
	near, err := e.NearMinimal(ctx)
	if err != nil || e.field == nf.Q {
		return near, err
	}
	return semiMinimalSlot.Get(&e.Memo, func() (Isomorphism, error) {
		o, err := e.Integers(ctx)
		if err != nil {
			return near, err
		}
		fibres, err := near.To.excess(ctx, o)
		if err != nil || len(fibres) == 0 {
			return near, err
		}
		inverse, err := almostGenerator(ctx, o, inverseExcess(fibres))
		if err != nil {
			return near, err
		}
		to, err := near.To.scaledDown(ctx, o, fibres, inverse.Inv())
		if err != nil {
			return near, err
		}
		return e.settled(&semiMinimalSlot, to, near.U.Div(inverse))
	})
}

// almostGenerator returns a generator of an ideal, or else of its product with a small prime.
func almostGenerator(ctx context.Context, o *nf.Order, ideal nf.Ideal) (nf.Elem, error) {
	classes, err := o.ClassGroup(ctx)
	if err != nil {
		return nf.Elem{}, err
	}
	if x, ok, err := classes.Generator(ctx, ideal); ok || err != nil {
		return x, err
	}
	// Each class holds its share of the primes, so it takes about as many tries as there are classes.
	const lastPrime = 100_000
	for q := 2; q < lastPrime; q++ {
		if !arith.IsSmallPrime(q) {
			continue
		}
		above, err := o.PrimesAbove(ctx, arith.Int(q))
		if err != nil {
			return nf.Elem{}, err
		}
		for _, w := range above {
			if x, ok, err := classes.Generator(ctx, append(slices.Clip(ideal), nf.PrimePower{Prime: w, Exponent: 1})); ok || err != nil {
				return x, err
			}
		}
	}
	return nf.Elem{}, fault.New(fault.Limit, "there is no minimal model, and no prime below %d lies in the class that prevents it", lastPrime)
}

// excess returns the fibres at which an integral model is not minimal. It factors only the common factor
// of the norms of c4 and c6.
func (e *Curve) excess(ctx context.Context, o *nf.Order) ([]Fibre, error) {
	primes, err := o.CommonSupport(ctx, e.Primes, e.C4, e.C6)
	if err != nil {
		return nil, err
	}
	fibres, err := e.singularFibres(ctx, primes, 12)
	return slices.DeleteFunc(fibres, func(f Fibre) bool { return f.Excess == 0 }), err
}

// IsMinimal reports whether the model is integral, and minimal at every prime.
func (e *Curve) IsMinimal(ctx context.Context) (bool, error) {
	o, err := e.Integers(ctx)
	if err != nil {
		return false, err
	}
	if den, err := o.Denominator(ctx, e.Ainvs()...); err != nil || !arith.Equals(den, 1) {
		return false, err
	}
	fibres, err := e.excess(ctx, o)
	return len(fibres) == 0, err
}

func inverseExcess(fibres []Fibre) nf.Ideal {
	return seq.Map(fibres, func(f Fibre) nf.PrimePower { return nf.PrimePower{Prime: f.Ideal, Exponent: -f.Excess} })
}

// scaledDown returns a reduced integral model for a u that divides the excess ideal of an integral model.
//
// At a prime of excess k, Tate's r, s and t make each a_i divisible by its power ik. So do any that agree with
// them to 6k digits, which the Chinese remainder theorem gives at all primes at once.
func (e *Curve) scaledDown(ctx context.Context, o *nf.Order, fibres []Fibre, u nf.Elem) (*Curve, error) {
	moduli := seq.Map(fibres, func(f Fibre) nf.PrimePower { return nf.PrimePower{Prime: f.Ideal, Exponent: 6 * f.Excess} })
	var rst [3]nf.Elem
	for i := range rst {
		var err error
		if rst[i], err = o.Chinese(ctx, moduli, seq.Map(fibres, func(f Fibre) nf.Elem { return f.change[i+1] })); err != nil {
			return nil, err
		}
	}
	e = e.Change(u, rst[0], rst[1], rst[2]).To
	// As over Q, the coordinates of a1 and a3 become 0 or 1, and those of a2 become -1, 0 or 1.
	s, err := shiftToLeast(ctx, o, e.A1, 2)
	if err != nil {
		return nil, err
	}
	r, err := shiftToLeast(ctx, o, e.A2.Sub(s.Mul(e.A1.Add(s))), 3)
	if err != nil {
		return nil, err
	}
	t, err := shiftToLeast(ctx, o, e.A3.Add(r.Mul(e.A1)), 2)
	if err != nil {
		return nil, err
	}
	e = e.Change(nf.Int(1), r, s, t).To
	if den, err := o.Denominator(ctx, e.Ainvs()...); err != nil || arith.Equals(den, 1) {
		return e, err
	}
	return nil, fault.New(fault.Internal, "the model %s is not integral", e)
}

// shiftToLeast returns the integer y for which x + n y has the least coordinates, for an integer x.
func shiftToLeast(ctx context.Context, o *nf.Order, x nf.Elem, n int) (nf.Elem, error) {
	rows, err := o.Pari.OnBasis(ctx, seq.Map([]nf.Elem{x}, o.Vector))
	if err != nil {
		return x, err
	}
	return matrix.Dot(o.Basis(), seq.Map(rows[0].Num, func(c *big.Int) nf.Elem {
		return nf.Big(new(big.Int).Div(arith.Add(c, arith.Int((n-1)/2)), arith.Int(n))).Neg()
	})), nil
}
