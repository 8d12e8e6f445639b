package runtime

import (
	"context"
	"strings"

	"desc/internal/base/fault"
	"desc/internal/base/spell"
)

// Binary returns x op y.
func Binary(ctx context.Context, op Op, x, y Value) (v Value, err error) {
	if isNumber(x) && isNumber(y) {
		return arithmetic(op, x, y)
	}
	defer fault.Guard(&err)
	for _, operand := range [...]Value{x, y} {
		if operand, ok := operand.(HasBinary); ok {
			if v, err = operand.Binary(ctx, op, x, y); v != nil || err != nil {
				return v, err
			}
		}
	}
	switch op {
	case Add:
		v, err = concatenate(ctx, x, y)
	case Mul:
		v, err = repeat(x, y)
	}
	if v != nil || err != nil {
		return v, err
	}
	return nil, fault.New(fault.Type, "cannot apply %s to %s and %s%s", op, Describe(x), Describe(y), operatorHint(op, x, y))
}

func operatorHint(op Op, x, y Value) string {
	switch either := func(noun string) bool { return x.Type() == noun || y.Type() == noun }; {
	case either("string") && (op == Add || op == Mod):
		return `; values go inside the string: "n = {n}"`
	case either("list") && op == Add:
		return "; to add one item write L + [v] or append(L, v)"
	case either("list") && op != Pow:
		return "; to work on each item write [2*v for v in L]"
	}
	return ""
}

// Negate returns -x.
func Negate(ctx context.Context, x Value) (v Value, err error) {
	if isNumber(x) {
		return arithmetic(Sub, Int(0), x)
	}
	defer fault.Guard(&err)
	if x, ok := x.(Negatable); ok {
		return x.Negate(ctx)
	}
	return nil, fault.New(fault.Type, "%s has no sign", Describe(x))
}

// contains returns "item in container".
func contains(ctx context.Context, container, item Value) (found bool, err error) {
	defer fault.Guard(&err)
	switch container := container.(type) {
	case Container:
		return container.Contains(ctx, item)
	case Str:
		part, ok := item.(Str)
		if !ok {
			return false, fault.New(fault.Type, "only a string can be in a string, not %s", Describe(item))
		}
		return strings.Contains(string(container), string(part)), nil
	}
	err = Each(ctx, container, func(v Value) (err error) {
		if found, err = Equal(ctx, v, item); found {
			return errStop
		}
		return err
	})
	if found {
		return true, nil
	}
	return false, err
}

// index returns x[i].
func index(ctx context.Context, x, i Value) (v Value, err error) {
	defer fault.Guard(&err)
	switch x := x.(type) {
	case *Map:
		if v, err = x.Get(i); v == nil && err == nil {
			err = fault.New(fault.Index, "the map has no key %s; get(m, key, default) allows for that", brief(i))
		}
		return v, err
	case *Record:
		if name, ok := i.(Str); ok {
			return field(ctx, x, string(name))
		}
	case OnDemand:
		return demand(ctx, x, i)
	}
	s, ok := asSequence(ctx, x)
	if !ok {
		return nil, fault.New(fault.Type, "%s cannot be indexed by %s", Describe(x), Describe(i))
	}
	if r, ok := i.(*interval); ok {
		return slice(s, r)
	}
	offset, err := position(s, i)
	if err != nil {
		return nil, err
	}
	return s.At(offset), nil
}

// setIndex does x[i] = v.
func setIndex(x, i, v Value) error {
	switch x := x.(type) {
	case *Map:
		return x.Set(i, v)
	case *Record:
		name, ok := i.(Str)
		if !ok {
			return fault.New(fault.Type, "a record cannot be indexed by %s", Describe(i))
		}
		return setField(x, string(name), v)
	case *List:
		if _, ok := i.(*interval); ok {
			return fault.New(fault.Type, "a slice cannot be assigned to; assign its items one by one")
		}
		if err := x.Changeable(); err != nil {
			return err
		}
		offset, err := position(x, i)
		if err == nil {
			x.Items[offset] = v
		} else if i == Int(x.Len()+1) {
			return fault.New(fault.Index, "%v; append(L, v) adds an item", err)
		}
		return err
	}
	return fault.New(fault.Type, "%s cannot be changed", Describe(x))
}

// field returns x.name.
func field(ctx context.Context, x Value, name string) (v Value, err error) {
	defer fault.Guard(&err)
	var names []string
	if x, ok := FieldsOf(x); ok {
		if v, err = x.Field(ctx, name); v != nil || err != nil {
			return v, err
		}
		names = x.FieldNames()
	}
	return nil, fault.New(fault.Name, "%s has no field %s%s", Describe(x), name, fieldHint(ctx, x, name, names))
}

// fieldHint says what to write for a field that x lacks; names are those that it has.
func fieldHint(ctx context.Context, x Value, name string, names []string) string {
	_, isFunction := ConfigOf(ctx).Predeclared[name].(Callable)
	_, isMap := x.(*Map)
	near, foreign := spell.Hint(name, names), ForeignHint(name)
	switch {
	case isMap:
		return `; write m["` + name + `"]`
	case foreign != "" && x.Type() == "curve": // on other values the advice would be about something else
		return foreign
	case near != "":
		return near
	case isFunction:
		return "; it is a function: write " + name + "(...)"
	case len(names) > 0:
		return "; it has " + strings.Join(names, ", ")
	}
	return ""
}

// setField does x.name = v.
func setField(x Value, name string, v Value) error {
	switch x := x.(type) {
	case *Record:
		if err := x.changeable("record"); err != nil {
			return err
		}
		x.Set(name, v)
		return nil
	case *Map:
		return fault.New(fault.Type, `a map has no fields; write m["%s"] = value`, name)
	}
	return fault.New(fault.Type, "the fields of %s cannot be changed", Describe(x))
}
