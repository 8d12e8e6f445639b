package bind

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/runtime"
)

// A parameter or result of a builtin may have any of these Go types:
//   - runtime.Value, or a type that implements it, or one of its optional interfaces;
//   - bool, string, int, int64, zz.Int, zz.Rat, *big.Int or *big.Rat (which are shared, and must not be changed);
//   - a type for which some subject lists a conversion;
//   - a slice of any of these, which takes a list, a range or the like, and gives a list.

// Conversion carries one Go type from script values, to them, or both ways.
type Conversion struct {
	goType reflect.Type
	noun   string // with its article
	from   func(context.Context, runtime.Value) (reflect.Value, bool, error)
	to     func(reflect.Value) runtime.Value

	// The same two functions with their own types, for callers that know the type and so need no reflection.
	// There is also a form of each for slices.
	typedFrom, typedTo, sliceFrom, sliceTo any
}

type converter[T any] = func(context.Context, runtime.Value) (T, bool, error)

// conversions is filled at start-up and only read afterwards.
var conversions = map[reflect.Type][]Conversion{}

func init() { Register(standardConversions()) }

// Register makes conversions known to every subject. Call it only at start-up.
func Register(list []Conversion) {
	for _, c := range list {
		conversions[c.goType] = append(conversions[c.goType], c)
	}
}

// Accepts lets T be a parameter. from reports false for a value of the wrong sort, so that another
// conversion or another form of the builtin is tried; an error ends the call.
func Accepts[T any](noun string, from func(context.Context, runtime.Value) (T, bool, error)) Conversion {
	return Conversion{goType: reflect.TypeFor[T](), noun: noun, typedFrom: from, sliceFrom: forItems(from),
		from: func(ctx context.Context, v runtime.Value) (reflect.Value, bool, error) {
			x, ok, err := from(ctx, v)
			return reflect.ValueOf(x), ok, err
		}}
}

// forItems extends a conversion to lists, and gives up at the first item of another sort.
func forItems[T any](from converter[T]) converter[[]T] {
	return func(ctx context.Context, v runtime.Value) ([]T, bool, error) {
		list, ok := v.(*runtime.List)
		if !ok {
			return nil, false, nil
		}
		items := make([]T, len(list.Items))
		for i, item := range list.Items {
			var err error
			if items[i], ok, err = from(ctx, item); !ok || err != nil {
				return nil, false, nil // the general route explains what is wrong
			}
		}
		return items, true, nil
	}
}

func listOf[T any](items []T) runtime.Value {
	values := make([]runtime.Value, len(items))
	for i, item := range items {
		values[i] = ValueOf(item)
	}
	return runtime.NewList(values...)
}

// Produces lets T be a result.
func Produces[T any](to func(T) runtime.Value) Conversion {
	return Conversion{goType: reflect.TypeFor[T](), typedTo: to, sliceTo: listOf[T],
		to: func(x reflect.Value) runtime.Value { return to(x.Interface().(T)) }}
}

// Wraps lets T be a parameter and a result, by way of the script value W that holds it.
func Wraps[T any, W runtime.Value](wrap func(T) W, unwrap func(W) T) Conversion {
	var zero W
	c := Accepts(runtime.Describe(zero), func(_ context.Context, v runtime.Value) (x T, ok bool, err error) {
		if w, ok := v.(W); ok {
			return unwrap(w), true, nil
		}
		return x, false, nil
	})
	back := Produces(func(x T) runtime.Value { return wrap(x) })
	c.to, c.typedTo, c.sliceTo = back.to, back.typedTo, back.sliceTo
	return c
}

func standardConversions() []Conversion {
	return []Conversion{
		Wraps(func(b bool) runtime.Bool { return runtime.Bool(b) }, func(b runtime.Bool) bool { return bool(b) }),
		Wraps(func(s string) runtime.Str { return runtime.Str(s) }, runtime.Str.String),
		Accepts("an integer", wordFrom[int]), Produces(func(n int) runtime.Value { return runtime.Int(n) }),
		Accepts("an integer", wordFrom[int64]), Produces(func(n int64) runtime.Value { return runtime.Int(n) }),
		Accepts("an integer", Infallible(runtime.AsInt)), Produces(runtime.NewInt),
		Accepts("a rational", Infallible(runtime.AsRat)), Produces(runtime.NewRat),
		Accepts("an integer", Infallible(asInteger)), Produces(func(n zz.Int) runtime.Value { return runtime.NewNumber(n.Rat()) }),
		Accepts("a rational", Infallible(runtime.AsNumber)), Produces(runtime.NewNumber),
		{goType: reflect.TypeFor[runtime.Callable](), noun: "a function"},
	}
}

func asInteger(v runtime.Value) (zz.Int, bool) {
	q, ok := runtime.AsNumber(v)
	return q.Num(), ok && q.IsInt()
}

func Infallible[T any](from func(runtime.Value) (T, bool)) func(context.Context, runtime.Value) (T, bool, error) {
	return func(_ context.Context, v runtime.Value) (T, bool, error) {
		x, ok := from(v)
		return x, ok, nil
	}
}

func wordFrom[T int | int64](_ context.Context, v runtime.Value) (T, bool, error) {
	if n, ok := v.(runtime.Int); ok && runtime.Int(T(n)) == n {
		return T(n), true, nil
	}
	if n, ok := runtime.AsInt(v); ok {
		return 0, false, fault.New(fault.Limit, "an integer of %d bits is too large here: it must lie within 2^63 of 0", n.BitLen())
	}
	return 0, false, nil
}

// Misfit is an argument of the wrong sort.
type Misfit struct {
	Index     int
	name      string
	Want, Got string
	item      *Misfit // if the fault is in an item of a list
}

func (m *Misfit) Error() string { return fmt.Sprintf("expected %s, not %s", m.Want, m.Got) }

// As converts v as if it were an argument. It reports false for a value of the wrong sort.
func As[T any](ctx context.Context, v runtime.Value) (T, bool, error) {
	x, err := Unpack[T](ctx, v, 0)
	if _, wrongSort := errors.AsType[*Misfit](err); wrongSort {
		return x, false, nil
	}
	return x, err == nil, err
}

// Unpack converts the argument at index. A nil interface gives the zero T.
func Unpack[T any](ctx context.Context, v runtime.Value, index int) (x T, err error) {
	if direct, ok := v.(T); ok || v == nil {
		return direct, nil
	}
	t := reflect.TypeFor[T]()
	var quick converter[T]
	if list := conversions[t]; len(list) > 0 {
		quick, _ = list[0].typedFrom.(converter[T])
	} else if t.Kind() == reflect.Slice && len(conversions[t.Elem()]) > 0 {
		quick, _ = conversions[t.Elem()][0].sliceFrom.(converter[T])
	}
	if quick != nil {
		if x, ok, err := quick(ctx, v); ok || err != nil {
			return x, atIndex(err, index)
		}
	}
	converted, err := convertTo(ctx, t, v)
	if err != nil {
		return x, atIndex(err, index)
	}
	return converted.Interface().(T), nil
}

func atIndex(err error, index int) error {
	if m, ok := errors.AsType[*Misfit](err); ok {
		m.Index = index
	}
	return err
}

func convertTo(ctx context.Context, t reflect.Type, v runtime.Value) (reflect.Value, error) {
	if reflect.TypeOf(v).AssignableTo(t) {
		return reflect.ValueOf(v), nil
	}
	for _, c := range conversions[t] {
		if c.from != nil {
			if x, ok, err := c.from(ctx, v); ok || err != nil {
				return x, err
			}
		}
	}
	switch v.(type) {
	case runtime.Sequence, runtime.Iterable:
		if t.Kind() == reflect.Slice {
			return convertItems(ctx, t, v)
		}
	}
	return reflect.Value{}, &Misfit{Want: nounFor(t), Got: runtime.Describe(v)}
}

func convertItems(ctx context.Context, t reflect.Type, v runtime.Value) (reflect.Value, error) {
	items, err := runtime.Items(ctx, v)
	if err != nil || t == reflect.TypeOf(items) {
		return reflect.ValueOf(items), err
	}
	slice := reflect.MakeSlice(t, len(items), len(items))
	for i, item := range items {
		x, err := convertTo(ctx, t.Elem(), item)
		if m, ok := errors.AsType[*Misfit](err); ok {
			return x, &Misfit{Want: nounFor(t), Got: runtime.Describe(v) + " that holds " + m.Got, item: m}
		}
		if err != nil {
			return x, err
		}
		slice.Index(i).Set(x)
	}
	return slice, nil
}

// nounFor names what a parameter of type t takes.
func nounFor(t reflect.Type) string {
	for _, c := range conversions[t] {
		if c.noun != "" {
			return c.noun
		}
	}
	if zero, ok := reflect.Zero(t).Interface().(runtime.Value); ok {
		return runtime.Describe(zero)
	}
	switch {
	case t == reflect.TypeFor[[]runtime.Value]():
		return "a list"
	case t.Kind() == reflect.Slice:
		_, item, _ := strings.Cut(nounFor(t.Elem()), " ")
		return "a list of " + plural(item)
	}
	return "a value of another type"
}

func plural(noun string) string {
	if head, tail, ok := strings.Cut(noun, " of "); ok {
		return plural(head) + " of " + tail
	}
	switch {
	case strings.HasSuffix(noun, "s"):
		return noun + "es"
	case strings.HasSuffix(noun, "y"):
		return strings.TrimSuffix(noun, "y") + "ies"
	case strings.HasSuffix(noun, "ix"):
		return strings.TrimSuffix(noun, "ix") + "ices"
	}
	return noun + "s"
}

// ValueOf converts a result. A nil pointer or interface gives nil, and a nil slice the empty list.
func ValueOf[T any](x T) runtime.Value {
	t := reflect.TypeFor[T]()
	list := conversions[t]
	if t.Kind() == reflect.Slice && list == nil {
		list = conversions[t.Elem()]
	}
	if t.Kind() != reflect.Interface && (t.Kind() != reflect.Pointer || !reflect.ValueOf(x).IsNil()) {
		for i := range list {
			if to, ok := list[i].typedTo.(func(T) runtime.Value); ok {
				return to(x)
			} else if to, ok := list[i].sliceTo.(func(T) runtime.Value); ok {
				return to(x)
			}
		}
	}
	return reflectedValue(reflect.ValueOf(x))
}

func reflectedValue(x reflect.Value) runtime.Value {
	if x.Kind() == reflect.Interface {
		x = x.Elem()
	}
	if !x.IsValid() || x.Kind() == reflect.Pointer && x.IsNil() {
		return runtime.Nil
	}
	for _, c := range conversions[x.Type()] {
		if c.to != nil {
			return c.to(x)
		}
	}
	if v, ok := x.Interface().(runtime.Value); ok {
		return v
	}
	if x.Kind() != reflect.Slice && x.Kind() != reflect.Array {
		panic(fmt.Sprintf("no conversion from %s to a script value", x.Type()))
	}
	items := make([]runtime.Value, x.Len())
	for i := range items {
		items[i] = reflectedValue(x.Index(i))
	}
	return runtime.NewList(items...)
}
