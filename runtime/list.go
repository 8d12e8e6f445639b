package runtime

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"desc/internal/base/fault"
)

// List is a sequence that scripts can change in place. Go code must call Changeable before it changes Items.
type List struct {
	Items []Value
	sharing
	joined   bool // it was made by +, so the room after its items is its own
	borrowed bool // another list has the same memory for its first items
}

// NewList returns a list that keeps the given slice.
func NewList(items ...Value) *List { return &List{Items: items} }

// Type returns "list".
func (*List) Type() string     { return "list" }
func (l *List) String() string { return textOr(l, "[...]") }

// Len returns the number of items.
func (l *List) Len() int { return len(l.Items) }

// At returns the item at i, counted from 0.
func (l *List) At(i int) Value { return l.Items[i] }

// Append adds an item, unless the list has reached the limit on length or is shared.
func (l *List) Append(v Value) error {
	if l.shared {
		return l.Changeable()
	}
	if err := CheckItems(float64(len(l.Items) + 1)); err != nil {
		return err
	}
	l.Items = append(l.Items, v)
	return nil
}

// Remove takes out the item at i, counted from 0. At either end it takes constant time.
func (l *List) Remove(i int) error {
	if i != 0 || l.shared {
		if err := l.Changeable(); err != nil {
			return err
		}
		l.Items = slices.Delete(l.Items, i, i+1)
		return nil
	}
	if !l.borrowed {
		l.Items[0] = nil // so that it can be collected
	}
	l.Items = l.Items[1:]
	return nil
}

// longList is the length from which the result of + may borrow the memory of its left side.
const longList = 32

// startOfSum returns a new list with the items of a, to which more are about to be added. So that L += [v]
// need not copy L, it takes over the room after them if it can. Either list is copied when it is changed.
func startOfSum(ctx context.Context, a Sequence, more int) (*List, error) {
	if l, ok := a.(*List); ok && l.joined && !l.shared && l.Len() >= longList {
		sum := &List{Items: slices.Grow(l.Items, more), joined: true}
		if cap(sum.Items) == cap(l.Items) {
			l.Items, l.borrowed, sum.borrowed = slices.Clip(l.Items), true, true
		}
		return sum, nil
	}
	sum := &List{Items: make([]Value, 0, a.Len()+more), joined: true}
	return sum, Each(ctx, a, sum.Append)
}

// interval is first..last, both included. It holds only its ends, which are integers of any size.
type interval struct {
	first, last Value
	length      int
}

func newInterval(first, last Value) (Value, error) {
	first, errFirst := settled(first)
	last, errLast := settled(last)
	if err := cmp.Or(errFirst, errLast); err != nil {
		return nil, err
	}
	a, okA := AsInt(first)
	b, okB := AsInt(last)
	if !okA || !okB {
		return nil, fault.New(fault.Type, "the ends of a range must be integers, not %s and %s", Describe(first), Describe(last))
	}
	r := &interval{first: first, last: last}
	if gap := new(big.Int).Sub(b, a); gap.Sign() >= 0 {
		if !gap.IsInt64() || gap.Int64() >= math.MaxInt {
			return nil, fault.New(fault.Limit, "a range has fewer than 2^63 items; for an endless loop write while true { ... }")
		}
		r.length = int(gap.Int64()) + 1
	}
	return r, nil
}

func (*interval) Type() string     { return "range" }
func (r *interval) String() string { return r.first.String() + ".." + r.last.String() }
func (r *interval) Len() int       { return r.length }

func (r *interval) At(i int) Value {
	if first, ok := r.first.(Int); ok && first+Int(i) >= first {
		return first + Int(i)
	}
	first, _ := AsInt(r.first)
	return NewInt(new(big.Int).Add(first, big.NewInt(int64(i))))
}

func (r *interval) Contains(_ context.Context, v Value) (bool, error) {
	return isInteger(v) && compareNumbers(r.first, v) <= 0 && compareNumbers(v, r.last) <= 0, nil
}

func asSequence(ctx context.Context, v Value) (Sequence, bool) {
	if s, ok := v.(Str); ok {
		return measure(ctx, s), true
	}
	s, ok := v.(Sequence)
	return s, ok
}

// asList returns v if it is a list or a range, which are alike in comparison and in arithmetic.
func asList(v Value) (Sequence, bool) {
	switch v := v.(type) {
	case *List:
		return v, true
	case *interval:
		return v, true
	}
	return nil, false
}

// Len returns len(v).
func Len(v Value) (int, error) {
	switch v := v.(type) {
	case Str:
		return utf8.RuneCountInString(string(v)), nil
	case Sized:
		return v.Len(), nil
	}
	return 0, fault.New(fault.Type, "%s has no length", Describe(v))
}

// Length is Len for a builtin, which passes on its context. It counts a long string only once.
func Length(ctx context.Context, v Value) (int, error) {
	if s, ok := v.(Str); ok && len(s) >= longString {
		return measure(ctx, s).count, nil
	}
	return Len(v)
}

// Each calls visit on the items of v, as a for loop does, until an error or a cancellation.
func Each(ctx context.Context, v Value, visit func(Value) error) error {
	if v, ok := v.(Iterable); ok {
		return v.Each(ctx, func(item Value) error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return visit(item)
		})
	}
	s, ok := asSequence(ctx, v)
	if !ok {
		if isInteger(v) {
			return fault.New(fault.Type, "an integer has no items to run through; write 1..n")
		}
		return fault.New(fault.Type, "%s has no items to run through", Describe(v))
	}
	for i := 0; i < s.Len(); i++ { // visit may change the length
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := visit(s.At(i)); err != nil {
			return err
		}
	}
	return nil
}

// Items returns the items of v in a new slice.
func Items(ctx context.Context, v Value) ([]Value, error) {
	var list List
	if s, ok := v.(Sized); ok {
		if err := CheckItems(float64(s.Len())); err != nil {
			return nil, err
		}
		list.Items = make([]Value, 0, s.Len())
	}
	err := Each(ctx, v, list.Append)
	return list.Items, err
}

// position turns a script's index, where 1 is the first item and -1 the last, into an offset.
func position(s Sized, index Value) (int, error) {
	if !isInteger(index) {
		return 0, fault.New(fault.Type, "an index must be an integer or a range, not %s", Describe(index))
	}
	n := Int(s.Len())
	switch i, small := index.(Int); {
	case small && i == 0:
		return 0, fault.New(fault.Index, "indices start at 1: the first item is [1], not [0]")
	case small && 0 < i && i <= n:
		return int(i - 1), nil
	case small && -n <= i && i < 0:
		return int(n + i), nil
	}
	return 0, fault.New(fault.Index, "index %s is outside %s of length %d", brief(index), Describe(s), n)
}

// bounds turns a script's range into the first and last offsets.
func bounds(s Sized, r *interval) (from, to int, err error) {
	fromStart := func(end Value) Value {
		if i, ok := end.(Int); ok && i < 0 {
			return i + Int(s.Len()) + 1
		}
		return end
	}
	if compareNumbers(fromStart(r.first), fromStart(r.last)) > 0 {
		return 0, -1, nil
	}
	if from, err = position(s, r.first); err == nil {
		to, err = position(s, r.last)
	}
	return from, to, err
}

// demand computes an item or a slice.
func demand(ctx context.Context, s OnDemand, index Value) (Value, error) {
	r, ok := index.(*interval)
	if !ok {
		offset, err := position(s, index)
		if err != nil {
			return nil, err
		}
		return s.Item(ctx, offset)
	}
	from, to, err := bounds(s, r)
	list := NewList()
	for i := from; i <= to && err == nil; i++ {
		var item Value
		if item, err = s.Item(ctx, i); err == nil {
			err = list.Append(item)
		}
	}
	return list, err
}

func slice(s Sequence, r *interval) (Value, error) {
	from, to, err := bounds(s, r)
	if err != nil {
		return nil, err
	}
	if c, ok := s.(*characters); ok {
		return c.slice(from, to+1), nil
	}
	if err := CheckItems(float64(to + 1 - from)); err != nil {
		return nil, err
	}
	items := make([]Value, to+1-from)
	for i := range items {
		items[i] = s.At(from + i)
	}
	return NewList(items...), nil
}

// concatenate returns x + y for two strings or two lists, and otherwise nil.
func concatenate(ctx context.Context, x, y Value) (Value, error) {
	if a, ok := x.(Str); ok {
		b, ok := y.(Str)
		if !ok {
			return nil, nil
		}
		if err := CheckText(float64(len(a) + len(b))); err != nil {
			return nil, err
		}
		return join(ctx, a, b), nil
	}
	a, okA := asList(x)
	b, okB := asList(y)
	if !okA || !okB {
		return nil, nil
	}
	if err := CheckItems(float64(a.Len()) + float64(b.Len())); err != nil {
		return nil, err
	}
	list, err := startOfSum(ctx, a, b.Len())
	if err != nil {
		return nil, err
	}
	return list, Each(ctx, b, list.Append)
}

// repeat returns x * count for a string or a list, and otherwise nil.
// The count comes second: 2 * [1, 2] would be a vector to a user of GP, so it is left an error.
func repeat(x, count Value) (Value, error) {
	n, ok := AsInt(count)
	if !ok {
		return nil, nil
	}
	times, _ := n.Float64()
	times = min(max(times, 0), 2*maxText)
	switch x := x.(type) {
	case Str:
		if err := CheckText(times * float64(len(x))); err != nil {
			return nil, err
		}
		return Str(strings.Repeat(string(x), int(times))), nil
	case *List:
		if err := CheckItems(times * float64(x.Len())); err != nil {
			return nil, err
		}
		return NewList(slices.Repeat(x.Items, int(times))...), nil
	}
	return nil, nil
}
