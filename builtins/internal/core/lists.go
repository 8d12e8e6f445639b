package core

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/runtime"
)

func Lists() bind.Subject {
	return bind.Subject{Title: "Lists", Intro: "`append`, `insert` and `pop` change their list. The others return a new one, and take a range wherever they take a list.", Builtins: []bind.Builtin{{
		Sig: "list(v)", Help: "A new list of the items of v: anything that a for loop can run through.",
		Example: `list(1..3) + list("ab")`, Output: `[1, 2, 3, "a", "b"]`,
		Run: bind.Fn1(runtime.Items),
	}, {
		Sig: "steps(a, b, step)", Help: "The list a, a + step, ... as far as b. The step may be negative or a fraction.",
		Example: "steps(10, 1, -3)", Output: "[10, 7, 4, 1]",
		Run: bind.Fn3(progression),
	}, {
		Sig: "append(L, v)", Help: "Adds v at the end of L.",
		Example: "L = [1]; append(L, 2); L", Output: "[1, 2]",
		Run: bind.Fn2(func(_ context.Context, list *runtime.List, v runtime.Value) (runtime.Value, error) {
			return runtime.Nil, list.Append(v)
		}),
	}, {
		Sig: "insert(L, i, v)", Help: "Puts v into L so that it becomes L[i].",
		Example: "L = [1, 3]; insert(L, 2, 2); L", Output: "[1, 2, 3]",
		Run: bind.Fn3(insertItem),
	}, {
		Sig: "pop(L, i = -1)", Help: "Takes L[i], by default the last item, out of L and returns it.",
		Example: "L = [1, 2, 3]; [pop(L), pop(L, 1), L]", Output: "[3, 1, [2]]",
		Run: bind.Fn2(popItem),
	}, {
		Sig: "reverse(L)", Help: "The items of L from last to first.",
		Example: "reverse(1..3)", Output: "[3, 2, 1]",
		Run: bind.Pure1(func(items []runtime.Value) []runtime.Value { slices.Reverse(items); return items }),
	}, {
		Sig: "sort(L, key = nil, reverse = false)", Help: "The items of L in increasing order, of key(item) if key is given. Ties keep their order.",
		Example: "sort([-3, 1, 2], key: abs)", Output: "[1, 2, -3]",
		Run: bind.Fn3(sortItems),
	}, {
		Sig: "unique(L)", Help: "The items of L without repeats, in order of first appearance.",
		Example: "unique([2, 1, 4/2, [1], [1]])", Output: "[2, 1, [1]]",
		Run: bind.Fn1(uniqueItems),
	}, {
		Sig: "position(L, v)", Help: "The first i with L[i] == v, or nil.",
		Example: "position([5, 6, 7], 7)", Output: "3",
		Run: bind.Fn2(func(ctx context.Context, items []runtime.Value, v runtime.Value) (runtime.Value, error) {
			i, err := findItem(ctx, items, v)
			if i < 0 {
				return runtime.Nil, err
			}
			return runtime.Int(i + 1), nil
		}),
	}, {
		Sig: "map(f, L)", Help: "[f(v) for v in L].",
		Example: "map(abs, [-1, 2])", Output: "[1, 2]",
		Run: bind.Fn2(applyToAll),
	}, {
		Sig: "pmap(f, L, keep_errors = false)",
		Help: "map(f, L) on --jobs cores, with the same output for any number of them. f cannot change what comes from outside its call. " +
			"An error stops it, and has the earlier results in .results. With keep_errors: true each error stands in place of its result.",
		Example: "pmap(p -> is_prime(2^p - 1), [7, 11, 13])", Output: "[true, false, true]",
		Run: bind.Fn3(func(ctx context.Context, f runtime.Callable, items []runtime.Value, keepErrors bool) ([]runtime.Value, error) {
			if keepErrors {
				return runtime.ParallelTry(ctx, f, items)
			}
			return runtime.ParallelMap(ctx, f, items)
		}),
	}, {
		Sig: "filter(f, L)", Help: "[v for v in L if f(v)].",
		Example: "filter(is_square, 1..10)", Output: "[1, 4, 9]",
		Run: bind.Fn2(filterItems),
	}, {
		Sig: "flatten(lists)", Help: "The items of the given lists, one list after another.",
		Example: "flatten([[1, 2], [], 3..4])", Output: "[1, 2, 3, 4]",
		Run: bind.Fn1(flattenLists),
	}, {
		Sig: "enumerate(L)", Help: "The pairs [i, L[i]].",
		Example: `enumerate(["a", "b"])`, Output: `[[1, "a"], [2, "b"]]`,
		Run: bind.Pure1(func(items []runtime.Value) []runtime.Value {
			for i, v := range items {
				items[i] = runtime.NewList(runtime.Int(i+1), v)
			}
			return items
		}),
	}, {
		Sig: "zip(lists...)", Help: "The list of first items, of second items, and so on. The lists must be equally long.",
		Example: "zip([1, 2], [3, 4])", Output: "[[1, 3], [2, 4]]",
		Run: bind.Fn1(zipLists),
	}}}
}

func progression(ctx context.Context, a, b, step *big.Rat) ([]*big.Rat, error) {
	if step.Sign() == 0 {
		return nil, fault.New(fault.Value, "the step must not be 0")
	}
	span := new(big.Rat).Sub(b, a)
	last := zz.BigRat(span.Quo(span, step)).Floor().Float()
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
	if err := cmp.Or(list.Changeable(), list.Append(v)); err != nil {
		return nil, err
	}
	copy(list.Items[i:], list.Items[i-1:])
	list.Items[i-1] = v
	return runtime.Nil, nil
}

func popItem(_ context.Context, list *runtime.List, i int) (runtime.Value, error) {
	offset := i - 1
	if i < 0 {
		offset = list.Len() + i
	}
	if offset < 0 || offset >= list.Len() {
		return nil, fault.New(fault.Index, "index %d is outside a list of length %d", i, list.Len())
	}
	v := list.Items[offset]
	return v, list.Remove(offset)
}

// applyToAll returns f of each item or, if f is nil, the items themselves.
func applyToAll(ctx context.Context, f runtime.Callable, items []runtime.Value) (results []runtime.Value, err error) {
	if f == nil {
		return items, nil
	}
	results = make([]runtime.Value, len(items))
	call := runtime.Repeated(ctx, f)
	for i := 0; i < len(items) && err == nil; i++ {
		results[i], err = call(items[i : i+1])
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
