package runtime

import (
	"cmp"
	"context"
	"reflect"

	"desc/internal/base/fault"
)

// Equal returns x == y. Values of unrelated types are unequal.
func Equal(ctx context.Context, x, y Value) (same bool, err error) {
	defer fault.Guard(&err)
	return equal(ctx, x, y, 0)
}

func equal(ctx context.Context, x, y Value, depth int) (bool, error) {
	if isNumber(x) && isNumber(y) {
		return compareNumbers(x, y) == 0, nil
	}
	if err := cmp.Or(checkDataDepth(depth), ctx.Err()); err != nil {
		return false, err
	}
	a, okA := x.(Equatable)
	if okA {
		if same, err := a.Equal(ctx, y); same || err != nil {
			return same, err
		}
	}
	alike := reflect.TypeOf(x) == reflect.TypeOf(y)
	if b, ok := y.(Equatable); ok && !alike {
		if same, err := b.Equal(ctx, x); same || err != nil {
			return same, err
		}
	}
	_, listA := asList(x)
	if _, listB := asList(y); listA || listB {
		return equalItems(ctx, x, y, depth+1)
	}
	if okA {
		return false, nil
	}
	switch a := x.(type) {
	case Str, Bool, nilValue, *Error, *module:
		return x == y, nil
	case *Record:
		b, ok := y.(*Record)
		if !ok || a.Len() != b.Len() {
			return false, nil
		}
		return equalParts(ctx, a.Len(), depth+1, func(i int) (Value, Value) { return a.values[i], b.get(a.names[i]) })
	case *Map:
		b, ok := y.(*Map)
		if !ok || a.Len() != b.Len() {
			return false, nil
		}
		entries := a.live()
		return equalParts(ctx, len(entries), depth+1, func(i int) (Value, Value) {
			other, _ := b.Get(entries[i].key) // a key that one map accepted cannot fail in another
			return entries[i].value, other
		})
	}
	if !alike || reflect.ValueOf(x).Comparable() && x == y {
		return alike, nil
	}
	if _, ok := FieldsOf(x); ok {
		return false, fault.New(fault.Type, "%s cannot be compared with another; compare their fields", Describe(x))
	}
	return false, nil
}

// equalItems compares a list with any value that has items in order.
func equalItems(ctx context.Context, x, y Value, depth int) (bool, error) {
	a, okA := x.(Sequence)
	b, okB := y.(Sequence)
	if !okA || !okB || a.Len() != b.Len() {
		return false, nil
	}
	n := a.Len()
	if x.Type() == "range" && y.Type() == "range" {
		n = min(n, 1)
	}
	return equalParts(ctx, n, depth, func(i int) (Value, Value) { return a.At(i), b.At(i) })
}

// equalParts compares n pairs, of which the second member may be missing.
func equalParts(ctx context.Context, n, depth int, pair func(i int) (Value, Value)) (bool, error) {
	for i := range n {
		a, b := pair(i)
		if b == nil {
			return false, nil
		}
		if same, err := equal(ctx, a, b, depth); !same || err != nil {
			return false, err
		}
	}
	return true, nil
}

// Compare returns the sign of x - y. Strings and lists are in dictionary order.
func Compare(ctx context.Context, x, y Value) (sign int, err error) {
	defer fault.Guard(&err)
	return compare(ctx, x, y, 0)
}

func compare(ctx context.Context, x, y Value, depth int) (int, error) {
	if isNumber(x) && isNumber(y) {
		return compareNumbers(x, y), nil
	}
	if a, ok := x.(Ordered); ok {
		if sign, ok, err := a.Compare(ctx, y); ok || err != nil {
			return sign, err
		}
	}
	if b, ok := y.(Ordered); ok {
		if sign, ok, err := b.Compare(ctx, x); ok || err != nil {
			return -sign, err
		}
	}
	if a, ok := x.(Str); ok {
		if b, ok := y.(Str); ok {
			return cmp.Compare(a, b), nil
		}
	}
	a, okA := asList(x)
	b, okB := asList(y)
	if !okA || !okB {
		return 0, fault.New(fault.Type, "there is no order between %s and %s", Describe(x), Describe(y))
	}
	for i := range min(a.Len(), b.Len()) {
		if err := cmp.Or(checkDataDepth(depth), ctx.Err()); err != nil {
			return 0, err
		}
		if sign, err := compare(ctx, a.At(i), b.At(i), depth+1); sign != 0 || err != nil {
			return sign, err
		}
	}
	return cmp.Compare(a.Len(), b.Len()), nil
}

// signRange returns the least and the greatest sign that x - y may have, if one of them is Bounded.
func signRange(ctx context.Context, x, y Value) (low, high int, ok bool) {
	ends := func(v Value) (lower, upper Value) {
		if b, bounded := v.(Bounded); bounded {
			ok = true
			return b.Bounds()
		}
		return v, v
	}
	xLower, xUpper := ends(x)
	yLower, yUpper := ends(y)
	sign := func(a, b Value, unbounded int) int {
		if a == Nil || b == Nil || !ok {
			return unbounded
		}
		s, err := Compare(ctx, a, b)
		ok = err == nil
		return s
	}
	low, high = sign(xLower, yUpper, -1), sign(xUpper, yLower, 1)
	return low, high, ok && x != Nil && y != Nil
}

// settled returns the number that a Bounded value stands for, if its bounds meet, and any other value as it is.
func settled(v Value) (Value, error) {
	b, ok := v.(Bounded)
	if !ok {
		return v, nil
	}
	lower, upper := b.Bounds()
	if !isNumber(lower) || !isNumber(upper) || compareNumbers(lower, upper) != 0 {
		return nil, fault.New(fault.Undecided, "it is only known that %s; use .lower or .upper", brief(v))
	}
	return lower, nil
}
