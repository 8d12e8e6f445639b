package core

import (
	"context"
	"slices"

	"desc/builtins/internal/bind"
	"desc/internal/base/fault"
	"desc/runtime"
)

func Tables() bind.Subject {
	return bind.Subject{Title: "Maps and records", Intro: "Where these take a map they also take a record, whose keys are the names of its fields.", Builtins: []bind.Builtin{{
		Sig: "keys(m)", Help: "The keys, in the order in which they were first set.",
		Example: `keys({3: "a", 1: "b"})`, Output: "[3, 1]",
		Run: bind.Pure1(func(t keyValues) []runtime.Value { return t.keys }),
	}, {
		Sig: "values(m)", Help: "The values, in the order of the keys.",
		Example: "values({dim: 2, rank: 0})", Output: "[2, 0]",
		Run: bind.Pure1(func(t keyValues) []runtime.Value { return t.values }),
	}, {
		Sig: "items(m)", Help: "The pairs [key, value].",
		Example: "items({2: 3, 5: 1})", Output: "[[2, 3], [5, 1]]",
		Run: bind.Fn1(func(ctx context.Context, t keyValues) ([][]runtime.Value, error) {
			return zipLists(ctx, [][]runtime.Value{t.keys, t.values})
		}),
	}, {
		Sig: "get(m, key, default = nil)", Help: "m[key], or default if there is no such key.",
		Example: "get({2: 3}, 7, 0)", Output: "0",
		Run: bind.Fn3(LookUp),
	}, {
		Sig: "remove(m, key)", Help: "Takes key out of the map m, if it is there. The fields of a record cannot be removed.",
		Example: "m = {2: 3, 5: 1}; remove(m, 2); m", Output: "{5: 1}",
		Run: bind.Fn2(func(_ context.Context, m *runtime.Map, key runtime.Value) (runtime.Value, error) {
			return runtime.Nil, m.Delete(key)
		}),
	}, {
		Sig: "tally(L)", Help: "The map from each item of L to the number of times that it occurs.",
		Example: "tally(n^2 % 4 for n in 1..5)", Output: "{1: 3, 0: 2}",
		Run: bind.Fn1(tallyItems),
	}, {
		Sig: "copy(v)", Help: "A list, map or record with the same contents, which can be changed without changing v. Other values are returned as they are.",
		Example: "r = {dim: 2}; s = copy(r); s.dim = 3; [r, s]", Output: "[{dim: 2}, {dim: 3}]",
		Run: bind.Fn1(shallowCopy),
	}}, Conversions: []bind.Conversion{bind.Accepts("a map or a record", keyValuesOf)}}
}

// keyValues is the contents of a map or a record.
type keyValues struct{ keys, values []runtime.Value }

func keyValuesOf(ctx context.Context, v runtime.Value) (t keyValues, ok bool, err error) {
	switch v := v.(type) {
	case *runtime.Map:
		t.keys, err = runtime.Items(ctx, v)
	case *runtime.Record:
		t.keys, err = runtime.Items(ctx, bind.ValueOf(v.FieldNames()))
	default:
		return t, false, nil
	}
	t.values = make([]runtime.Value, len(t.keys))
	for i := 0; i < len(t.keys) && err == nil; i++ {
		t.values[i], err = LookUp(ctx, v, t.keys[i], nil)
	}
	return t, true, err
}

func LookUp(ctx context.Context, table, key, fallback runtime.Value) (v runtime.Value, err error) {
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
