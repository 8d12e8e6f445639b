package builtins

import (
	"context"
	"math/big"
	"slices"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/surfaces"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/curve/surface"
	"desc/runtime"
)

// The functions of this file read what a sweep's script gives. They serve the desc command, and are not for other
// programs.

// MemberOf reads the value of family(s, t): a curve, or a record with a curve, and perhaps points and primes.
func MemberOf(ctx context.Context, v runtime.Value) (*ec.Curve, []ec.Point, error) {
	fields, err := fieldsOf(ctx, v, "curve", "points", "primes")
	if err != nil {
		return nil, nil, err
	}
	e := CurveOf(fields[0])
	if e == nil {
		return nil, nil, fault.New(fault.Type, "family(s, t) returned %s, not a curve or nil, or a record {curve, points, primes}",
			runtime.Describe(fields[0]))
	}
	points, err := listOf(ctx, "points", fields[1], func(v runtime.Value) (ec.Point, error) {
		return curves.RationalPointOn(ctx, e, v)
	})
	if err != nil {
		return nil, nil, err
	}
	primes, err := listOf(ctx, "primes", fields[2], func(v runtime.Value) (*big.Int, error) {
		if p, ok := runtime.AsInt(v); ok {
			return p, nil
		}
		return nil, fault.New(fault.Type, "primes holds %s", runtime.Describe(v))
	})
	if err == nil {
		err = e.Primes.Supply(ctx, primes...)
	}
	if err != nil {
		return nil, nil, err
	}
	return e, slices.DeleteFunc(points, ec.Point.IsZero), nil
}

// SurfaceOf reads the variables family and sections, of which the second may be nil. The first may also be a
// record with a curve and its sections. The curve is nil if family is not over a function field.
func SurfaceOf(ctx context.Context, family, sections runtime.Value) (*surface.Curve, []surface.Section, error) {
	fields, err := fieldsOf(ctx, family, "curve", "sections")
	if err != nil {
		return nil, nil, err
	}
	curve, ok := fields[0].(surfaces.CurveValue)
	if !ok {
		return nil, nil, nil
	}
	read := func(v runtime.Value) (surface.Section, error) { return surfaces.SectionOn(ctx, curve.E, v) }
	own, err := listOf(ctx, "sections", fields[1], read)
	if err != nil {
		return nil, nil, err
	}
	more, err := listOf(ctx, "sections", sections, read)
	return curve.E, append(own, more...), err
}

// fieldsOf returns the named fields of a record, with nil for a missing one. Any other value is the first field.
func fieldsOf(ctx context.Context, v runtime.Value, names ...string) (fields []runtime.Value, err error) {
	fields = make([]runtime.Value, len(names))
	record, ok := v.(*runtime.Record)
	if !ok {
		fields[0] = v
		return fields, nil
	}
	for _, name := range record.FieldNames() {
		i := slices.Index(names, name)
		if i < 0 {
			return nil, fault.New(fault.Type, "the family's record has a field %s, and may have only %v", name, names)
		}
		if fields[i], err = record.Field(ctx, name); err != nil {
			return nil, err
		}
	}
	if fields[0] == nil {
		return nil, fault.New(fault.Type, "the family's record has no field %s", names[0])
	}
	return fields, nil
}

// listOf reads each item of a list that may be missing.
func listOf[T any](ctx context.Context, name string, v runtime.Value, read func(runtime.Value) (T, error)) ([]T, error) {
	if v == nil || v == runtime.Nil {
		return nil, nil
	}
	items, ok, err := bind.As[[]runtime.Value](ctx, v)
	if !ok && err == nil {
		return nil, fault.New(fault.Type, "%s must be a list, not %s", name, runtime.Describe(v))
	}
	list := make([]T, len(items))
	for i, item := range items {
		if list[i], err = read(item); err != nil {
			return nil, fault.New(fault.KindOf(err), "%s[%d]: %w", name, i+1, err)
		}
	}
	return list, err
}
