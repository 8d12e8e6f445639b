// Package algebra holds the builtins for primes, polynomials, number fields and matrices.
package algebra

import (
	"context"
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/numbers/local"
	"desc/runtime"
)

// algebraConversions lets the types of the mathematics be parameters and results. Values move up the
// canonical maps, from integer to rational to element to polynomial. An element of Q is a plain
// number; an element of a larger field stays there even if it is rational.
func algebraConversions() []bind.Conversion {
	return []bind.Conversion{
		bind.Wraps(func(k *nf.Field) FieldValue { return FieldValue{k} }, func(v FieldValue) *nf.Field { return v.K }),
		bind.Accepts("an exact number", bind.Infallible(AsElem)), bind.Produces(ElemValue),
		bind.Accepts("a polynomial", bind.Infallible(AsPoly)), bind.Produces(polyValue),
		bind.Accepts("a polynomial", asUnivariate), bind.Produces(func(f nf.Poly) runtime.Value { return polyValue(poly.Univariate(f, "x")) }),
		bind.Produces(func(m matrix.Matrix) runtime.Value { return MatrixValue{M: m} }),
	}
}

func ElemValue(a nf.Elem) runtime.Value {
	if a.Field() != nf.Q {
		return elementValue{a}
	}
	return runtime.NewNumber(a.Rational())
}

func AsElem(v runtime.Value) (nf.Elem, bool) {
	switch v := v.(type) {
	case elementValue:
		return v.a, true
	case PolynomialValue:
		return v.F.Constant()
	}
	if q, ok := runtime.AsNumber(v); ok {
		return nf.Rational(q), true
	}
	return nf.Elem{}, false
}

func polyValue(f poly.Poly) runtime.Value { return PolynomialValue{f} }

// simplestValue is polyValue, except that a constant becomes a number or an element.
func simplestValue(f poly.Poly) runtime.Value {
	if c, ok := f.Constant(); ok {
		return ElemValue(c)
	}
	return polyValue(f)
}

func AsPoly(v runtime.Value) (poly.Poly, bool) {
	if v, ok := v.(PolynomialValue); ok {
		return v.F, true
	}
	if a, ok := AsElem(v); ok {
		return poly.Const(a), true
	}
	return poly.Poly{}, false
}

func asUnivariate(_ context.Context, v runtime.Value) (nf.Poly, bool, error) {
	f, ok := AsPoly(v)
	if !ok {
		return nil, false, nil
	}
	dense, ok := f.Dense()
	if !ok {
		return nil, false, fault.New(fault.Value, "this needs a polynomial in one variable, not in %s", listNames(f.Vars()))
	}
	return dense, true, nil
}

// CommonField returns the one of the fields that contains the others. Elements that come from a script
// must pass here before they meet in arithmetic.
func CommonField(fields ...*nf.Field) (*nf.Field, error) {
	k := nf.Q
	for _, l := range fields {
		larger := nf.Common(k, l)
		if larger == nil {
			return nil, fault.New(fault.Type, "cannot mix %s and %s: neither was built on the other by extension(...)",
				FieldValue{k}, FieldValue{l})
		}
		k = larger
	}
	return k, nil
}

// FieldOf is CommonField for the fields of some elements.
func FieldOf(elements ...nf.Elem) (*nf.Field, error) {
	return CommonField(seq.Map(elements, nf.Elem.Field)...)
}

// KnownPrimes prepares to factor with the primes that a script supplies.
func KnownPrimes(ctx context.Context, primes []*big.Int) (*arith.Primes, error) {
	known := new(arith.Primes)
	return known, known.Supply(ctx, primes...)
}

func CheckPrime(ctx context.Context, p *big.Int) error { return new(arith.Primes).Supply(ctx, p) }

// CheckSymbol refuses a name that would make a printed formula ambiguous.
func CheckSymbol(name string) error {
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

// CyclicFactors writes a finite abelian group.
func CyclicFactors(orders []int) string {
	if len(orders) == 0 {
		return "0"
	}
	return "Z/" + strings.Join(seq.Map(orders, strconv.Itoa), " x Z/")
}

// CheckPlace accepts a prime, or 0 for the real place.
func CheckPlace(ctx context.Context, p *big.Int) error {
	if local.Numbered(p).IsReal() {
		return nil
	}
	return CheckPrime(ctx, p)
}
