package builtins

import (
	"context"
	"math/big"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/runtime"
)

func integersOfFields() subject {
	return subject{title: "Rings of integers", intro: "These functions see a tower as one extension of Q. Those that take `primes` " +
		"factor a discriminant or a norm, and divide by the primes given first.", conversions: []conversion{
		wraps(func(w nf.Prime) primeIdealValue { return primeIdealValue{w} }, func(v primeIdealValue) nf.Prime { return v.w }),
	}, types: []typeHelp{
		primeIdealAttrs.describe("prime ideal", "A prime ideal of the ring of integers of a number field."),
		classGroupAttrs.describe("class group", "The ideal class group of a number field."),
		unitGroupAttrs.describe("unit group", "The units of the ring of integers of a number field."),
	}, builtins: []builtin{{
		sig: "discriminant(K, primes = [])", help: "The discriminant of the ring of integers.",
		example: "discriminant(field(x^3 - 10))", output: "-300",
		run: ofMaximalOrder((*nf.Order).Disc),
	}, {
		sig: "integral_basis(K, primes = [])", help: "A reduced Z-basis of the ring of integers.",
		example: `integral_basis(field(x^2 - 5, "s"))`, output: "[1, 1/2*s - 1/2]",
		run: ofMaximalOrder((*nf.Order).Basis),
	}, {
		sig: "signature(K)", help: "The numbers of real and of complex places.",
		example: "signature(field(x^3 - 2))", output: "[1, 1]",
		run: fn1(func(ctx context.Context, k *nf.Field) ([]int, error) {
			o, err := k.OrderAt(ctx, nil)
			if err != nil {
				return nil, err
			}
			return []int{o.Pari.Real, (k.Dim() - o.Pari.Real) / 2}, nil
		}),
	}, {
		sig: "class_group(K, certify = false, primes = [])", help: "The class group. It is proved when that is cheap or certify is true, " +
			"and otherwise says that it assumes GRH.",
		example: "print(class_group(field(x^2 + 3299))); class_group(field(x^2 + 10^12 + 39))", output: "Z/9 x Z/3\nZ/1113261 (assuming GRH)",
		run: fn3(computeClassGroup),
	}, {
		sig: "unit_group(K, certify = false, primes = [])", help: "The unit group, with GRH assumed or not as for class_group.",
		example: `U = unit_group(field(x^2 - 2, "s")); print(U); U.fundamental`, output: "Z/2 x Z\n[s + 1]",
		run: fn3(func(ctx context.Context, k *nf.Field, certify bool, primes []*big.Int) (unitGroupValue, error) {
			g, err := computeClassGroup(ctx, k, certify, primes)
			return unitGroupValue(g), err
		}),
	}, {
		sig: "primes_above(K, p)", help: "The prime ideals above the prime p. Nothing is factored.",
		example: `primes_above(field(x^2 + 1, "i"), 5)`, output: "[(5, i - 2), (5, i + 2)]",
		run: fn2(func(ctx context.Context, k *nf.Field, p *big.Int) ([]nf.Prime, error) {
			if err := checkPrime(ctx, p); err != nil {
				return nil, err
			}
			return primeIdealsAbove(ctx, k, p)
		}),
	}, {
		sig: "valuation(a, P)", help: "The exponent of the prime ideal P in a nonzero element.",
		example: "valuation(9, primes_above(cyclotomic_field(3), 3)[1])", output: "4",
		run: fn2(func(ctx context.Context, a nf.Elem, w nf.Prime) (int, error) {
			a, err := moveTo(w.Order.Field(), a)
			if err != nil {
				return 0, err
			} else if a.IsZero() {
				return 0, fault.New(fault.Value, "the valuation of 0 is infinite")
			}
			return w.Valuation(ctx, a)
		}),
	}, {
		sig: "factor(a, K = nil, primes = [])", help: "The prime ideals of a nonzero element, in its own field or in K.",
		example: `factor(6, field(x^2 + 5, "s"))`, output: "(2, s + 1)^2 * (3, s - 1) * (3, s + 1)",
		run: fn3(factorElement),
	}}}
}

func maximalOrder(ctx context.Context, k *nf.Field, primes []*big.Int) (*nf.Order, error) {
	known, err := knownPrimes(ctx, primes)
	if err != nil {
		return nil, err
	}
	return k.MaximalOrder(ctx, known)
}

func ofMaximalOrder[R any](read func(*nf.Order) R) implementation {
	return fn2(func(ctx context.Context, k *nf.Field, primes []*big.Int) (result R, err error) {
		o, err := maximalOrder(ctx, k, primes)
		if err != nil {
			return result, err
		}
		return read(o), nil
	})
}

// primeIdealsAbove works in an order that depends only on p, so that an ideal always prints alike.
func primeIdealsAbove(ctx context.Context, k *nf.Field, p *big.Int) ([]nf.Prime, error) {
	o, err := k.OrderAt(ctx, []*big.Int{p})
	if err != nil {
		return nil, err
	}
	return o.PrimesAbove(ctx, p)
}

func factorElement(ctx context.Context, a nf.Elem, k *nf.Field, primes []*big.Int) (*factorisationValue, error) {
	if k == nil {
		k = a.Field()
	}
	a, err := moveTo(k, a)
	if err != nil {
		return nil, err
	}
	known, err := knownPrimes(ctx, primes)
	if err != nil {
		return nil, err
	}
	o, err := k.OrderAt(ctx, nil)
	if err != nil {
		return nil, err
	} else if a.IsZero() {
		return nil, fault.New(fault.Value, "0 has no factorisation")
	}
	support, err := o.SupportOf(ctx, known, a)
	if err != nil {
		return nil, err
	}
	factors := &factorisationValue{unit: nf.Int(1)}
	for _, p := range support {
		above, err := primeIdealsAbove(ctx, k, p)
		if err != nil {
			return nil, err
		}
		for _, w := range above {
			if v, err := w.Valuation(ctx, a); err != nil {
				return nil, err
			} else if v != 0 {
				factors.add(primeIdealValue{w}, v)
			}
		}
	}
	return factors, nil
}

type primeIdealValue struct{ w nf.Prime }

var primeIdealAttrs = attrs[nf.Prime]{
	attr("p", "The rational prime below it.", func(w nf.Prime) *big.Int { return w.P }),
	attr("gen", "An element that generates it together with p.", nf.Prime.Generator),
	attr("e", "The ramification index over Q.", func(w nf.Prime) int { return w.E }),
	attr("f", "The residue degree over Q.", func(w nf.Prime) int { return w.F }),
	attr("norm", "The size p^f of the residue field.", nf.Prime.Norm),
	attr("field", "The number field.", func(w nf.Prime) *nf.Field { return w.Order.Field() }),
}

func (primeIdealValue) Type() string         { return "prime ideal" }
func (v primeIdealValue) String() string     { return v.w.String() }
func (primeIdealValue) FieldNames() []string { return primeIdealAttrs.names() }

func (v primeIdealValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return primeIdealAttrs.get(ctx, v.w, name)
}

func (v primeIdealValue) JSON(ctx context.Context) (runtime.Value, error) {
	return recordOfFields(ctx, v, "p", "gen", "e", "f")
}

// Equal asks whether the generators of the other ideal lie in this one: both are maximal.
func (v primeIdealValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	u, ok := other.(primeIdealValue)
	if !ok || !v.w.Order.Field().Equal(u.w.Order.Field()) || v.w.P.Cmp(u.w.P) != 0 {
		return false, nil
	}
	valuation, err := v.w.Valuation(ctx, u.w.Generator())
	return valuation > 0, err
}

// recordOfFields returns a record with some of the fields of v.
func recordOfFields(ctx context.Context, v runtime.HasFields, names ...string) (runtime.Value, error) {
	record := new(runtime.Record)
	for _, name := range names {
		value, err := v.Field(ctx, name)
		if err != nil {
			return nil, err
		}
		record.Set(name, value)
	}
	return record, nil
}
