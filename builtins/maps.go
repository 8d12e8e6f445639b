package builtins

import (
	"context"
	"slices"

	"desc/internal/base/fault"
	"desc/runtime"
)

func tables() subject {
	return subject{title: "Maps and records", intro: "Where these take a map they also take a record, whose keys are the names of its fields.", builtins: []builtin{{
		sig: "keys(m)", help: "The keys, in the order in which they were first set.",
		example: `keys({3: "a", 1: "b"})`, output: "[3, 1]",
		run: pure1(func(t keyValues) []runtime.Value { return t.keys }),
	}, {
		sig: "values(m)", help: "The values, in the order of the keys.",
		example: "values({dim: 2, rank: 0})", output: "[2, 0]",
		run: pure1(func(t keyValues) []runtime.Value { return t.values }),
	}, {
		sig: "items(m)", help: "The pairs [key, value].",
		example: "items({2: 3, 5: 1})", output: "[[2, 3], [5, 1]]",
		run: fn1(func(ctx context.Context, t keyValues) ([][]runtime.Value, error) {
			return zipLists(ctx, [][]runtime.Value{t.keys, t.values})
		}),
	}, {
		sig: "get(m, key, default = nil)", help: "m[key], or default if there is no such key.",
		example: "get({2: 3}, 7, 0)", output: "0",
		run: fn3(lookUp),
	}, {
		sig: "remove(m, key)", help: "Takes key out of the map m, if it is there. The fields of a record cannot be removed.",
		example: "m = {2: 3, 5: 1}; remove(m, 2); m", output: "{5: 1}",
		run: fn2(func(_ context.Context, m *runtime.Map, key runtime.Value) (runtime.Value, error) {
			return runtime.Nil, m.Delete(key)
		}),
	}, {
		sig: "tally(L)", help: "The map from each item of L to the number of times that it occurs.",
		example: "tally(n^2 % 4 for n in 1..5)", output: "{1: 3, 0: 2}",
		run: fn1(tallyItems),
	}, {
		sig: "copy(v)", help: "A list, map or record with the same contents, which can be changed without changing v. Other values are returned as they are.",
		example: "r = {dim: 2}; s = copy(r); s.dim = 3; [r, s]", output: "[{dim: 2}, {dim: 3}]",
		run: fn1(shallowCopy),
	}}, conversions: []conversion{accepts("a map or a record", keyValuesOf)}}
}

// keyValues is the contents of a map or a record.
type keyValues struct{ keys, values []runtime.Value }

func keyValuesOf(ctx context.Context, v runtime.Value) (t keyValues, ok bool, err error) {
	switch v := v.(type) {
	case *runtime.Map:
		t.keys, err = runtime.Items(ctx, v)
	case *runtime.Record:
		t.keys, err = runtime.Items(ctx, valueOf(v.FieldNames()))
	default:
		return t, false, nil
	}
	t.values = make([]runtime.Value, len(t.keys))
	for i := 0; i < len(t.keys) && err == nil; i++ {
		t.values[i], err = lookUp(ctx, v, t.keys[i], nil)
	}
	return t, true, err
}

func lookUp(ctx context.Context, table, key, fallback runtime.Value) (v runtime.Value, err error) {
	switch table := table.(type) {
	case *runtime.Map:
		v, err = table.Get(key)
	case *runtime.Record:
		if name, ok := key.(runtime.Str); ok {
			v, err = table.Field(ctx, string(name))
		}
	default:
		err = fault.New(fault.Type, "get: m must be a map or a record, not %s", runtime.Describe(table))
	}
	if v == nil {
		v = fallback
	}
	return v, err
}

func tallyItems(ctx context.Context, items runtime.Value) (*runtime.Map, error) {
	counts := &runtime.Map{}
	return counts, runtime.Each(ctx, items, func(v runtime.Value) error {
		seen, err := counts.Get(v)
		if err != nil {
			return err
		}
		n, _ := seen.(runtime.Int)
		return counts.Set(v, n+1)
	})
}

func shallowCopy(ctx context.Context, v runtime.Value) (runtime.Value, error) {
	t, _, err := keyValuesOf(ctx, v)
	switch v := v.(type) {
	case *runtime.List:
		return runtime.NewList(slices.Clone(v.Items)...), nil
	case *runtime.Record:
		r := &runtime.Record{}
		for i, key := range t.keys {
			r.Set(key.String(), t.values[i])
		}
		return r, err
	case *runtime.Map:
		m := &runtime.Map{}
		for i := 0; i < len(t.keys) && err == nil; i++ {
			err = m.Set(t.keys[i], t.values[i])
		}
		return m, err
	}
	return v, nil
}
