// Package numbers holds the builtins for ideals, class groups, norm equations, algebras, forms and G-modules.
package numbers

import (
	"context"
	"math/big"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/runtime"
)

func IntegersOfFields() bind.Subject {
	return bind.Subject{Title: "Rings of integers", Intro: "These functions see a tower as one extension of Q. Those that take `primes` " +
		"factor a discriminant or a norm, and divide by the primes given first.", Conversions: []bind.Conversion{
		bind.Wraps(func(w nf.Prime) primeIdealValue { return primeIdealValue{w} }, func(v primeIdealValue) nf.Prime { return v.w }),
	}, Types: []bind.TypeHelp{
		primeIdealAttrs.Describe("prime ideal", "A prime ideal of the ring of integers of a number field."),
		classGroupAttrs.Describe("class group", "The ideal class group of a number field."),
		unitGroupAttrs.Describe("unit group", "The units of the ring of integers of a number field."),
	}, Builtins: []bind.Builtin{{
		Sig: "discriminant(K, primes = [])", Help: "The discriminant of the ring of integers.",
		Example: "discriminant(field(x^3 - 10))", Output: "-300",
		Run: ofMaximalOrder((*nf.Order).Disc),
	}, {
		Sig: "integral_basis(K, primes = [])", Help: "A reduced Z-basis of the ring of integers.",
		Example: `integral_basis(field(x^2 - 5, "s"))`, Output: "[1, 1/2*s - 1/2]",
		Run: ofMaximalOrder((*nf.Order).Basis),
	}, {
		Sig: "signature(K)", Help: "The numbers of real and of complex places.",
		Example: "signature(field(x^3 - 2))", Output: "[1, 1]",
		Run: bind.Fn1(func(ctx context.Context, k *nf.Field) ([]int, error) {
			o, err := k.OrderAt(ctx, nil)
			if err != nil {
				return nil, err
			}
			return []int{o.Pari.Real, (k.Dim() - o.Pari.Real) / 2}, nil
		}),
	}, {
		Sig: "class_group(K, certify = false, primes = [])", Help: "The class group. It is proved when that is cheap or certify is true, " +
			"and otherwise says that it assumes GRH.",
		Example: "print(class_group(field(x^2 + 3299))); class_group(field(x^2 + 10^12 + 39))", Output: "Z/9 x Z/3\nZ/1113261 (assuming GRH)",
		Run: bind.Fn3(computeClassGroup),
	}, {
		Sig: "unit_group(K, certify = false, primes = [])", Help: "The unit group, with GRH assumed or not as for class_group.",
		Example: `U = unit_group(field(x^2 - 2, "s")); print(U); U.fundamental`, Output: "Z/2 x Z\n[s + 1]",
		Run: bind.Fn3(func(ctx context.Context, k *nf.Field, certify bool, primes []*big.Int) (unitGroupValue, error) {
			g, err := computeClassGroup(ctx, k, certify, primes)
			return unitGroupValue(g), err
		}),
	}, {
		Sig: "primes_above(K, p)", Help: "The prime ideals above the prime p. Nothing is factored.",
		Example: `primes_above(field(x^2 + 1, "i"), 5)`, Output: "[(5, i - 2), (5, i + 2)]",
		Run: bind.Fn2(func(ctx context.Context, k *nf.Field, p *big.Int) ([]nf.Prime, error) {
			if err := algebra.CheckPrime(ctx, p); err != nil {
				return nil, err
			}
			return primeIdealsAbove(ctx, k, p)
		}),
	}, {
		Sig: "valuation(a, P)", Help: "The exponent of the prime ideal P in a nonzero element.",
		Example: "valuation(9, primes_above(cyclotomic_field(3), 3)[1])", Output: "4",
		Run: bind.Fn2(func(ctx context.Context, a nf.Elem, w nf.Prime) (int, error) {
			a, err := algebra.MoveTo(w.Order.Field(), a)
			if err != nil {
				return 0, err
			} else if a.IsZero() {
				return 0, fault.New(fault.Value, "the valuation of 0 is infinite")
			}
			return w.Valuation(ctx, a)
		}),
	}, {
		Sig: "factor(a, K = nil, primes = [])", Help: "The prime ideals of a nonzero element, in its own field or in K.",
		Example: `factor(6, field(x^2 + 5, "s"))`, Output: "(2, s + 1)^2 * (3, s - 1) * (3, s + 1)",
		Run: bind.Fn3(factorElement),
	}}}
}

func maximalOrder(ctx context.Context, k *nf.Field, primes []*big.Int) (*nf.Order, error) {
	known, err := algebra.KnownPrimes(ctx, primes)
	if err != nil {
		return nil, err
	}
	return k.MaximalOrder(ctx, known)
}

func ofMaximalOrder[R any](read func(*nf.Order) R) bind.Implementation {
	return bind.Fn2(func(ctx context.Context, k *nf.Field, primes []*big.Int) (result R, err error) {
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

func factorElement(ctx context.Context, a nf.Elem, k *nf.Field, primes []*big.Int) (*algebra.FactorisationValue, error) {
	if k == nil {
		k = a.Field()
	}
	a, err := algebra.MoveTo(k, a)
	if err != nil {
		return nil, err
	}
	known, err := algebra.KnownPrimes(ctx, primes)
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
	factors := &algebra.FactorisationValue{Unit: nf.Int(1)}
	for _, p := range support {
		above, err := primeIdealsAbove(ctx, k, p)
		if err != nil {
			return nil, err
		}
		for _, w := range above {
			if v, err := w.Valuation(ctx, a); err != nil {
				return nil, err
			} else if v != 0 {
				factors.Add(primeIdealValue{w}, v)
			}
		}
	}
	return factors, nil
}

type primeIdealValue struct{ w nf.Prime }

var primeIdealAttrs = bind.Attrs[nf.Prime]{
	bind.Attr("p", "The rational prime below it.", func(w nf.Prime) *big.Int { return w.P }),
	bind.Attr("gen", "An element that generates it together with p.", nf.Prime.Generator),
	bind.Attr("e", "The ramification index over Q.", func(w nf.Prime) int { return w.E }),
	bind.Attr("f", "The residue degree over Q.", func(w nf.Prime) int { return w.F }),
	bind.Attr("norm", "The size p^f of the residue field.", nf.Prime.Norm),
	bind.Attr("field", "The number field.", func(w nf.Prime) *nf.Field { return w.Order.Field() }),
}

func (primeIdealValue) Type() string             { return "prime ideal" }
func (v primeIdealValue) String() string         { return v.w.String() }
func (v primeIdealValue) Fields() runtime.Fields { return primeIdealAttrs.Of(v.w) }

func (primeIdealValue) Summary() []string { return []string{"p", "gen", "e", "f"} }

// Equal asks whether the generators of the other ideal lie in this one: both are maximal.
func (v primeIdealValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	if _, ok := algebra.AsElem(other); ok {
		return false, fault.New(fault.Type, "a prime ideal cannot be compared with a number; compare its .p or .norm")
	}
	u, ok := other.(primeIdealValue)
	if !ok || !v.w.Order.Field().Equal(u.w.Order.Field()) || v.w.P.Cmp(u.w.P) != 0 {
		return false, nil
	}
	valuation, err := v.w.Valuation(ctx, u.w.Generator())
	return valuation > 0, err
}
