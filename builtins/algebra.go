package builtins

import (
	"context"
	"math/big"
	"unicode"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/runtime"
)

// algebraConversions lets the types of the mathematics be parameters and results. Values move up the
// canonical maps, from integer to rational to element to polynomial. An element of Q is a plain
// number; an element of a larger field stays there even if it is rational.
func algebraConversions() []conversion {
	return []conversion{
		wraps(func(k *nf.Field) fieldValue { return fieldValue{k} }, func(v fieldValue) *nf.Field { return v.k }),
		accepts("a number", infallible(asElem)), produces(elemValue),
		accepts("a polynomial", infallible(asPoly)), produces(polyValue),
		accepts("a polynomial", asUnivariate), produces(func(f nf.Poly) runtime.Value { return polyValue(poly.Univariate(f, "x")) }),
		produces(func(m matrix.Matrix) runtime.Value { return matrixValue{m: m} }),
	}
}

func elemValue(a nf.Elem) runtime.Value {
	switch {
	case a.Field() != nf.Q:
		return elementValue{a}
	case a.IsInt():
		return runtime.NewInt(a.Num())
	}
	return runtime.NewRat(a.Rat())
}

func asElem(v runtime.Value) (nf.Elem, bool) {
	switch v := v.(type) {
	case elementValue:
		return v.a, true
	case polynomialValue:
		return v.f.Constant()
	}
	if q, ok := runtime.AsRat(v); ok {
		return nf.Rat(q), true
	}
	return nf.Elem{}, false
}

func polyValue(f poly.Poly) runtime.Value { return polynomialValue{f} }

// simplestValue is polyValue, except that a constant becomes a number or an element.
func simplestValue(f poly.Poly) runtime.Value {
	if c, ok := f.Constant(); ok {
		return elemValue(c)
	}
	return polyValue(f)
}

func asPoly(v runtime.Value) (poly.Poly, bool) {
	if v, ok := v.(polynomialValue); ok {
		return v.f, true
	}
	if a, ok := asElem(v); ok {
		return poly.Const(a), true
	}
	return poly.Poly{}, false
}

func asUnivariate(_ context.Context, v runtime.Value) (nf.Poly, bool, error) {
	f, ok := asPoly(v)
	if !ok {
		return nil, false, nil
	}
	dense, ok := f.Dense()
	if !ok {
		return nil, false, fault.New(fault.Value, "this needs a polynomial in one variable, not in %s", listNames(f.Vars()))
	}
	return dense, true, nil
}

// commonField returns the one of the fields that contains the others. Elements that come from a script
// must pass here before they meet in arithmetic.
func commonField(fields ...*nf.Field) (*nf.Field, error) {
	k := nf.Q
	for _, l := range fields {
		larger := nf.Common(k, l)
		if larger == nil {
			return nil, fault.New(fault.Type, "cannot mix %s and %s: neither was built on the other by extension(...)",
				fieldValue{k}, fieldValue{l})
		}
		k = larger
	}
	return k, nil
}

// fieldOf is commonField for the fields of some elements.
func fieldOf(elements ...nf.Elem) (*nf.Field, error) {
	return commonField(nf.Each(elements, nf.Elem.Field)...)
}

// knownPrimes prepares to factor with the primes that a script supplies.
func knownPrimes(ctx context.Context, primes []*big.Int) (*arith.Primes, error) {
	known := new(arith.Primes)
	return known, known.Supply(ctx, primes...)
}

func checkPrime(ctx context.Context, p *big.Int) error { return new(arith.Primes).Supply(ctx, p) }

// checkSymbol refuses a name that would make a printed formula ambiguous.
func checkSymbol(name string) error {
	valid := name != ""
	for i, c := range name {
		valid = valid && (unicode.IsLetter(c) || i > 0 && (c == '_' || unicode.IsDigit(c)))
	}
	if !valid {
		return fault.New(fault.Value, `%.40q cannot be a name: use a letter, then letters, digits or _, as in "t1"`, name)
	}
	return nil
}

// equalItems compares a sequence with a list, item by item.
func equalItems(ctx context.Context, s runtime.Sequence, other runtime.Value) (bool, error) {
	if _, ok := other.(*runtime.List); !ok {
		return false, nil
	}
	items, err := runtime.Items(ctx, s)
	if err != nil {
		return false, err
	}
	return runtime.Equal(ctx, runtime.NewList(items...), other)
}
