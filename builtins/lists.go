package builtins

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/base/fault"
	"desc/runtime"
)

func lists() subject {
	return subject{title: "Lists", intro: "`append`, `insert` and `pop` change their list. The others return a new one, and take a range wherever they take a list.", builtins: []builtin{{
		sig: "list(v)", help: "A new list of the items of v: anything that a for loop can run through.",
		example: `list(1..3) + list("ab")`, output: `[1, 2, 3, "a", "b"]`,
		run: fn1(runtime.Items),
	}, {
		sig: "steps(a, b, step)", help: "The list a, a + step, ... as far as b. The step may be negative or a fraction.",
		example: "steps(10, 1, -3)", output: "[10, 7, 4, 1]",
		run: fn3(progression),
	}, {
		sig: "append(L, v)", help: "Adds v at the end of L.",
		example: "L = [1]; append(L, 2); L", output: "[1, 2]",
		run: fn2(func(_ context.Context, list *runtime.List, v runtime.Value) (runtime.Value, error) {
			return runtime.Nil, list.Append(v)
		}),
	}, {
		sig: "insert(L, i, v)", help: "Puts v into L so that it becomes L[i].",
		example: "L = [1, 3]; insert(L, 2, 2); L", output: "[1, 2, 3]",
		run: fn3(insertItem),
	}, {
		sig: "pop(L, i = -1)", help: "Takes L[i], by default the last item, out of L and returns it.",
		example: "L = [1, 2, 3]; [pop(L), pop(L, 1), L]", output: "[3, 1, [2]]",
		run: fn2(popItem),
	}, {
		sig: "reverse(L)", help: "The items of L from last to first.",
		example: "reverse(1..3)", output: "[3, 2, 1]",
		run: pure1(func(items []runtime.Value) []runtime.Value { slices.Reverse(items); return items }),
	}, {
		sig: "sort(L, key = nil, reverse = false)", help: "The items of L in increasing order, of key(item) if key is given. Ties keep their order.",
		example: "sort([-3, 1, 2], key: abs)", output: "[1, 2, -3]",
		run: fn3(sortItems),
	}, {
		sig: "unique(L)", help: "The items of L without repeats, in order of first appearance.",
		example: "unique([2, 1, 4/2, [1], [1]])", output: "[2, 1, [1]]",
		run: fn1(uniqueItems),
	}, {
		sig: "position(L, v)", help: "The first i with L[i] == v, or nil.",
		example: "position([5, 6, 7], 7)", output: "3",
		run: fn2(func(ctx context.Context, items []runtime.Value, v runtime.Value) (runtime.Value, error) {
			i, err := findItem(ctx, items, v)
			if i < 0 {
				return runtime.Nil, err
			}
			return runtime.Int(i + 1), nil
		}),
	}, {
		sig: "map(f, L)", help: "[f(v) for v in L].",
		example: "map(abs, [-1, 2])", output: "[1, 2]",
		run: fn2(applyToAll),
	}, {
		sig: "pmap(f, L)", help: "map(f, L) on --jobs cores, with the same output for any number of them. f cannot change what comes from outside its call.",
		example: "pmap(p -> is_prime(2^p - 1), [7, 11, 13])", output: "[true, false, true]",
		run: fn2(runtime.ParallelMap),
	}, {
		sig: "filter(f, L)", help: "[v for v in L if f(v)].",
		example: "filter(is_square, 1..10)", output: "[1, 4, 9]",
		run: fn2(filterItems),
	}, {
		sig: "flatten(lists)", help: "The items of the given lists, one list after another.",
		example: "flatten([[1, 2], [], 3..4])", output: "[1, 2, 3, 4]",
		run: fn1(flattenLists),
	}, {
		sig: "enumerate(L)", help: "The pairs [i, L[i]].",
		example: `enumerate(["a", "b"])`, output: `[[1, "a"], [2, "b"]]`,
		run: pure1(func(items []runtime.Value) []runtime.Value {
			for i, v := range items {
				items[i] = runtime.NewList(runtime.Int(i+1), v)
			}
			return items
		}),
	}, {
		sig: "zip(lists...)", help: "The list of first items, of second items, and so on. The lists must be equally long.",
		example: "zip([1, 2], [3, 4])", output: "[[1, 3], [2, 4]]",
		run: fn1(zipLists),
	}}}
}

func progression(ctx context.Context, a, b, step *big.Rat) ([]*big.Rat, error) {
	if step.Sign() == 0 {
		return nil, fault.New(fault.Value, "the step must not be 0")
	}
	span := new(big.Rat).Sub(b, a)
	last, _ := floorOf(span.Quo(span, step)).Float64()
	if err := runtime.CheckItems(last + 1); err != nil {
		return nil, err
	}
	var terms []*big.Rat
	for ; float64(len(terms)) <= last && ctx.Err() == nil; a = new(big.Rat).Add(a, step) {
		terms = append(terms, a)
	}
	return terms, ctx.Err()
}

func insertItem(_ context.Context, list *runtime.List, i int, v runtime.Value) (runtime.Value, error) {
	if i < 1 || i > list.Len()+1 {
		return nil, fault.New(fault.Index, "the position must be in 1..%d, not %d", list.Len()+1, i)
	}
	if err := list.Append(v); err != nil {
		return nil, err
	}
	copy(list.Items[i:], list.Items[i-1:])
	list.Items[i-1] = v
	return runtime.Nil, nil
}

func popItem(_ context.Context, list *runtime.List, i int) (runtime.Value, error) {
	if err := list.Changeable(); err != nil {
		return nil, err
	}
	offset := i - 1
	if i < 0 {
		offset = list.Len() + i
	}
	if offset < 0 || offset >= list.Len() {
		return nil, fault.New(fault.Index, "index %d is outside a list of length %d", i, list.Len())
	}
	v := list.Items[offset]
	list.Items = slices.Delete(list.Items, offset, offset+1)
	return v, nil
}

// applyToAll returns f of each item or, if f is nil, the items themselves.
func applyToAll(ctx context.Context, f runtime.Callable, items []runtime.Value) (results []runtime.Value, err error) {
	if f == nil {
		return items, nil
	}
	results = make([]runtime.Value, len(items))
	for i := 0; i < len(items) && err == nil; i++ {
		results[i], err = runtime.Call(ctx, f, items[i])
		err = cmp.Or(err, ctx.Err())
	}
	return results, err
}

// satisfies returns f(v) or, if f is nil, v itself, which must be true or false.
func satisfies(ctx context.Context, f runtime.Callable, v runtime.Value) (ok bool, err error) {
	if f != nil {
		if v, err = runtime.Call(ctx, f, v); err != nil {
			return false, err
		}
	}
	return runtime.Truth(v)
}

func filterItems(ctx context.Context, f runtime.Callable, items runtime.Value) (*runtime.List, error) {
	kept := runtime.NewList()
	return kept, runtime.Each(ctx, items, func(v runtime.Value) error {
		if ok, err := satisfies(ctx, f, v); !ok || err != nil {
			return err
		}
		return kept.Append(v)
	})
}

func sortItems(ctx context.Context, items []runtime.Value, key runtime.Callable, reverse bool) ([]runtime.Value, error) {
	keys, err := applyToAll(ctx, key, items)
	if err != nil {
		return nil, err
	}
	order := make([]int, len(items))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) (sign int) {
		if err = cmp.Or(err, ctx.Err()); err == nil {
			sign, err = runtime.Compare(ctx, keys[i], keys[j])
		}
		if reverse {
			sign = -sign
		}
		return cmp.Or(sign, i-j)
	})
	sorted := make([]runtime.Value, len(items))
	for i, from := range order {
		sorted[i] = items[from]
	}
	return sorted, err
}

// findItem returns the offset of v in items, or -1.
func findItem(ctx context.Context, items []runtime.Value, v runtime.Value) (int, error) {
	for i, item := range items {
		if same, err := runtime.Equal(ctx, item, v); err != nil {
			return -1, err
		} else if same {
			return i, nil
		}
	}
	return -1, nil
}

// uniqueItems takes linear time if the items can be keys of a map, and otherwise compares pairs.
func uniqueItems(ctx context.Context, items []runtime.Value) (kept []runtime.Value, err error) {
	var seen runtime.Map
	for _, v := range items {
		if err = cmp.Or(ctx.Err(), seen.Set(v, runtime.Nil)); err != nil {
			break
		}
		if seen.Len() > len(kept) {
			kept = append(kept, v)
		}
	}
	if !fault.Is(err, fault.Type) {
		return kept, err
	}
	kept = nil
	for _, v := range items {
		if i, err := findItem(ctx, kept, v); err != nil {
			return nil, err
		} else if i < 0 {
			kept = append(kept, v)
		}
	}
	return kept, nil
}

func flattenLists(ctx context.Context, lists []runtime.Value) (*runtime.List, error) {
	all := runtime.NewList()
	for _, list := range lists {
		if _, err := runtime.Len(list); err != nil {
			return nil, fault.New(fault.Type, "flatten needs a list of lists, and this one holds %s", runtime.Describe(list))
		}
		items, err := runtime.Items(ctx, list)
		if err = cmp.Or(err, runtime.CheckItems(float64(all.Len()+len(items)))); err != nil {
			return nil, err
		}
		all.Items = append(all.Items, items...)
	}
	return all, nil
}

func zipLists(_ context.Context, lists [][]runtime.Value) ([][]runtime.Value, error) {
	if len(lists) == 0 {
		return nil, nil
	}
	tuples := make([][]runtime.Value, len(lists[0]))
	for _, list := range lists {
		if len(list) != len(tuples) {
			return nil, fault.New(fault.Value, "the lists have different lengths, %d and %d", len(tuples), len(list))
		}
		for i, v := range list {
			tuples[i] = append(tuples[i], v)
		}
	}
	return tuples, nil
}
