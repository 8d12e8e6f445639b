package numbers

import (
	"context"
	"math/big"
	"slices"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/show"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/numbers/local"
	"desc/runtime"
)

// Places declares the real places of a field, and the ideals that are not prime.
func Places() bind.Subject {
	return bind.Subject{Title: "Places and ideals", Intro: "A place of a number field is a prime ideal or a real place. " +
		"Where one is expected, a prime p or 0 will do if the field has only one place above it.", Conversions: []bind.Conversion{
		bind.Produces(func(a nf.Ideal) runtime.Value { return idealValue{a} }),
	}, Types: []bind.TypeHelp{
		realPlaceAttrs.Describe("real place", "An embedding of a number field in the real numbers."),
		idealAttrs.Describe("ideal", "An ideal by its prime factors, such as a conductor. A loop runs through the pairs [prime ideal, exponent]."),
	}, Builtins: []bind.Builtin{{
		Sig: "real_places(K)", Help: "The real places of a number field. For a field that extends Q in one step, they are in the order of the values of its generator.",
		Example: `K = field(x^2 - 2, "s"); [v.sign(K.gen) for v in real_places(K)]`, Output: "[-1, 1]",
		Run: bind.Fn1(func(ctx context.Context, k *nf.Field) ([]runtime.Value, error) {
			o, err := k.MaximalOrder(ctx, new(arith.Primes))
			if err != nil {
				return nil, err
			}
			places, err := local.Of(ctx, o, nil)
			return seq.Map(places, func(v local.Place) runtime.Value { return realPlaceValue{v} }), err
		}),
	}}}
}

// PlaceValue returns a place as a prime ideal or a real place, and one of Q as its number.
func PlaceValue(v local.Place) runtime.Value {
	if v.Field() == nf.Q {
		return runtime.NewInt(v.Number())
	}
	if v.IsReal() {
		return realPlaceValue{v}
	}
	w, _ := v.Ideal(context.Background()) // such a place holds its ideal
	return primeIdealValue{w}
}

// PlaceOf reads a place of the field of a maximal order.
func PlaceOf(ctx context.Context, o *nf.Order, value runtime.Value) (local.Place, error) {
	k := o.Field()
	foreign := func(l *nf.Field) error {
		return fault.New(fault.Value, "%s is a place of %s, not of %s", value, l.Described(), k.Described())
	}
	switch value := value.(type) {
	case realPlaceValue:
		if !value.v.Field().Equal(k) {
			return value.v, foreign(value.v.Field())
		}
		return value.v, nil
	case primeIdealValue:
		if l := value.w.Order.Field(); !l.Equal(k) {
			return local.Place{}, foreign(l)
		}
		return local.OfIdeal(ctx, o, value.w)
	}
	p, ok := runtime.AsInt(value)
	if !ok {
		return local.Place{}, fault.New(fault.Type, "expected a prime ideal, a real place or a prime, not %s", runtime.Describe(value))
	}
	if err := algebra.CheckPlace(ctx, p); err != nil {
		return local.Place{}, err
	}
	places, err := local.Extending(ctx, o, local.Numbered(p))
	switch {
	case err != nil:
		return local.Place{}, err
	case len(places) == 1:
		return places[0], nil
	case p.Sign() == 0:
		return local.Place{}, fault.New(fault.Value, "%s has %d real places; real_places(K) lists them", k, len(places))
	}
	return local.Place{}, fault.New(fault.Value, "%s has %d primes above %s; take one from primes_above(K, %[3]s)", k, len(places), p)
}

// PrimeOf is PlaceOf for a finite place.
func PrimeOf(ctx context.Context, o *nf.Order, value runtime.Value) (local.Place, error) {
	v, err := PlaceOf(ctx, o, value)
	if err == nil && v.IsReal() {
		err = fault.New(fault.Value, "this needs a prime, not a real place")
	}
	return v, err
}

type realPlaceValue struct{ v local.Place }

var realPlaceAttrs = bind.Attrs[realPlaceValue]{
	bind.Attr("field", "The number field.", func(p realPlaceValue) *nf.Field { return p.v.Field() }),
	bind.Attr("index", "Its position in real_places(K).", func(p realPlaceValue) int { return p.v.Index() + 1 }),
	bind.MethodAttr[realPlaceValue]("sign(a)", "The sign of an element there.", bind.Fn2(func(ctx context.Context, p realPlaceValue, a nf.Elem) (int, error) {
		a, err := algebra.MoveTo(p.v.Field(), a)
		if err != nil || a.IsZero() {
			return 0, err
		}
		negative, err := p.v.Negatives(ctx, a)
		if err != nil || negative[0] {
			return -1, err
		}
		return 1, nil
	})),
}

func (realPlaceValue) Type() string             { return "real place" }
func (p realPlaceValue) String() string         { return p.v.String() + " of " + p.v.Field().String() }
func (p realPlaceValue) Fields() runtime.Fields { return realPlaceAttrs.Of(p) }

func (p realPlaceValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	q, ok := other.(realPlaceValue)
	return ok && p.v.Equal(q.v), nil
}

type idealValue struct{ a nf.Ideal }

var idealAttrs = bind.Attrs[nf.Ideal]{
	bind.Attr("norm", "The norm to Q.", func(a nf.Ideal) *big.Rat { return a.Norm().Rat() }),
	bind.Attr("factors", "The prime ideals that divide it.", func(a nf.Ideal) []nf.Prime {
		return seq.Map(a, func(w nf.PrimePower) nf.Prime { return w.Prime })
	}),
	bind.Attr("exponents", "Their exponents.", func(a nf.Ideal) []int { return seq.Map(a, func(w nf.PrimePower) int { return w.Exponent }) }),
}

func (idealValue) Type() string             { return "ideal" }
func (v idealValue) String() string         { return v.a.String() }
func (v idealValue) LaTeX() string          { return show.Formula(v.String()) }
func (v idealValue) Fields() runtime.Fields { return idealAttrs.Of(v.a) }
func (v idealValue) Len() int               { return len(v.a) }

func (v idealValue) At(i int) runtime.Value {
	return runtime.NewList(primeIdealValue{v.a[i].Prime}, runtime.Int(v.a[i].Exponent))
}

func (idealValue) Summary() []string { return []string{"norm", "factors", "exponents"} }

// Equal compares the factors, which are always listed in one order.
func (v idealValue) Equal(ctx context.Context, other runtime.Value) (_ bool, err error) {
	if _, ok := algebra.AsElem(other); ok {
		return false, fault.New(fault.Type, "an ideal cannot be compared with a number; compare its .norm or .factors")
	}
	w, ok := other.(idealValue)
	if prime, isPrime := other.(primeIdealValue); isPrime {
		w, ok = idealValue{nf.Ideal{{Prime: prime.w, Exponent: 1}}}, true
	}
	return ok && slices.EqualFunc(v.a, w.a, func(p, q nf.PrimePower) (same bool) {
		if err == nil && p.Exponent == q.Exponent {
			same, err = primeIdealValue{p.Prime}.Equal(ctx, primeIdealValue{q.Prime})
		}
		return same
	}), err
}
