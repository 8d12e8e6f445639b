package curves

import (
	"context"
	"math/big"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/numbers"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/runtime"
)

// RootTwo starts the examples that need a number field.
const RootTwo = `K = field(x^2 - 2, "s"); s = K.gen; `

// OverFields declares what only curves over number fields need.
func OverFields() bind.Subject {
	return bind.Subject{Title: "Curves over number fields", Intro: "See [Number fields](curves.md#number-fields-and-finite-fields) for what works over them.", Builtins: []bind.Builtin{{
		Sig: "base_change(E, K)", Help: "The same equation over a number field that contains the field of E.",
		Example: RootTwo + "E = base_change(curve([-2, 0]), K); print(E); E.torsion", Output: "y^2 = x^3 - 2*x over Q(s) with s^2 - 2 = 0\nZ/2 x Z/2",
		Run: bind.Fn2(baseChange),
	}, {
		Sig: "base_change(P, K)", Help: "The same point on the curve over K.",
		Example: RootTwo + "P = base_change(point(curve([-2, 0]), 2, 2), K); P + point(P.curve, s, 0)", Output: "(3*s + 4, -8*s - 12)",
		Run: bind.Fn2(func(ctx context.Context, p PointValue, k *nf.Field) (PointValue, error) {
			e, err := baseChange(ctx, p.E, k)
			if err == nil {
				_, err = CurveField(ctx, append(p.Coordinates(), k.Gen())...)
			}
			return PointValue{e, p.P}, err
		}),
	}, {
		Sig: "is_minimal(E)", Help: "Whether the model is integral and minimal at every prime. If E.minimal is not, the curve has no such model.",
		Example: `K = field(x^2 + 5, "s"); [is_minimal(curve([a, 0], over: K).minimal) for a in [4, 16]]`, Output: "[false, true]",
		Run: bind.Fn1(func(ctx context.Context, e *ec.Curve) (bool, error) { return e.IsMinimal(ctx) }),
	}}}
}

func baseChange(ctx context.Context, e *ec.Curve, k *nf.Field) (*ec.Curve, error) {
	if !k.Contains(e.Field()) {
		return nil, fault.New(fault.Value, "%s does not contain %s, the field of the curve; build it on that with extension(...)", k.Described(), e.Field().Described())
	}
	_, err := k.AsField(ctx)
	return e.BaseChange(k), err
}

// StatedField returns the field over which coefficients define a curve: over if that is not nil, and otherwise
// the field in which they were given, even if they lie in a smaller one.
func StatedField(ctx context.Context, over *nf.Field, coefficients ...nf.Elem) (*nf.Field, error) {
	if over == nil {
		k, err := algebra.FieldOf(coefficients...)
		if err != nil {
			return nil, err
		}
		if isField, err := k.IsField(ctx); isField || err != nil {
			return k, err
		}
		return CurveField(ctx, coefficients...) // a product of fields, unless they lie below it
	}
	for _, a := range coefficients {
		if !over.Contains(a.Lowest().Field()) {
			return nil, fault.New(fault.Value, "the coefficient %.100s lies in %s, not in %s", a, a.Field().Described(), over.Described())
		}
	}
	_, err := over.AsField(ctx)
	return over, err
}

// statedCoefficients returns a1, a2, a3, a4, a6, as elements of the base field if they would not show it otherwise.
func statedCoefficients(e *ec.Curve) []nf.Elem {
	if nf.Sum(e.Ainvs()...).Field().Equal(e.Field()) {
		return e.Ainvs()
	}
	return nf.Poly(e.Ainvs()).In(e.Field())
}

// curveKey tells curves apart as keys of a map.
func curveKey(e *ec.Curve) runtime.Value {
	if e.Field() == nf.Q {
		return bind.ValueOf(e.Ainvs())
	}
	return runtime.NewList(bind.ValueOf(e.Ainvs()), runtime.Str(e.Field().Key()))
}

func conductorOf(ctx context.Context, e *ec.Curve) (runtime.Value, error) {
	if e.Field() != nf.Q {
		ideal, err := e.ConductorIdeal(ctx)
		return bind.ValueOf(ideal), err
	}
	n, err := e.Conductor(ctx)
	return bind.ValueOf(n), err
}

func badPrimesOf(ctx context.Context, e *ec.Curve) (runtime.Value, error) {
	if e.Field() != nf.Q {
		fibres, err := e.BadFibres(ctx)
		return bind.ValueOf(seq.Map(fibres, func(f ec.Fibre) nf.Prime { return f.Ideal })), err
	}
	primes, err := e.BadPrimes(ctx)
	return bind.ValueOf(primes), err
}

// localDataAt takes a prime for a curve over Q, and otherwise a place.
func localDataAt(ctx context.Context, e *ec.Curve, prime runtime.Value) (ec.LocalData, error) {
	if e.Field() == nf.Q {
		p, err := bind.Unpack[*big.Int](ctx, prime, 1)
		if err == nil {
			err = algebra.CheckPrime(ctx, p)
		}
		if err != nil {
			return ec.LocalData{}, err
		}
		return e.LocalData(ctx, p)
	}
	o, err := e.Integers(ctx)
	if err != nil {
		return ec.LocalData{}, err
	}
	v, err := numbers.PrimeOf(ctx, o, prime)
	if err != nil {
		return ec.LocalData{}, err
	}
	return e.LocalDataAt(ctx, v)
}
