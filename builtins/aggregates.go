package builtins

import (
	"context"
	"errors"

	"desc/internal/base/fault"
	"desc/runtime"
)

func aggregates() subject {
	return subject{title: "Sums, extremes and counts", builtins: []builtin{{
		sig: "sum(L, start = nil)", help: "The sum of start, if given, and the items of L, which may be anything that adds. An empty sum is 0.",
		example: "sum(1/n for n in 1..4)", output: "25/12",
		run: folding(runtime.Add, 0),
	}, {
		sig: "product(L, start = nil)", help: "The product of start, if given, and the items of L. An empty product is 1.",
		example: "product(1..5)", output: "120",
		run: folding(runtime.Mul, 1),
	}, {
		sig: "min(values..., key = nil)", help: "The first least of the values, or of the items of a single list; by key(value) if key is given.",
		example: "[min(3, 1/2), min([-3, 2], key: abs)]", output: "[1/2, 2]",
		run: extreme(-1),
	}, {
		sig: "max(values..., key = nil)", help: "The first greatest of the values, or of the items of a single list; by key(value) if key is given.",
		example: "[max(3, 1/2), max([-3, 2], key: abs)]", output: "[3, -3]",
		run: extreme(1),
	}, {
		sig: "all(L, test = nil)", help: "Whether every item is true, or passes the test.",
		example: "all([1, 4, 9], is_square)", output: "true",
		run: quantifier(false),
	}, {
		sig: "any(L, test = nil)", help: "Whether some item is true, or passes the test.",
		example: "any(v > 9 for v in [1, 4, 9])", output: "false",
		run: quantifier(true),
	}, {
		sig: "count(L, test = nil)", help: "How many items are true, or pass the test.",
		example: "count(1..100, is_square)", output: "10",
		run: fn2(func(ctx context.Context, items runtime.Value, test runtime.Callable) (n int, err error) {
			err = runtime.Each(ctx, items, func(v runtime.Value) error {
				ok, err := satisfies(ctx, test, v)
				if ok {
					n++
				}
				return err
			})
			return n, err
		}),
	}}}
}

// folding starts from the first item rather than from empty, since a point does not add to 0.
func folding(op runtime.Op, empty runtime.Int) implementation {
	return fn2(func(ctx context.Context, items, total runtime.Value) (runtime.Value, error) {
		err := runtime.Each(ctx, items, func(v runtime.Value) (err error) {
			if total != nil {
				v, err = runtime.Binary(ctx, op, total, v)
			}
			total = v
			return err
		})
		if total == nil {
			return empty, err
		}
		return total, err
	})
}

func extreme(direction int) implementation {
	return fn2(func(ctx context.Context, values []runtime.Value, key runtime.Callable) (best runtime.Value, err error) {
		if len(values) == 1 {
			if values, err = runtime.Items(ctx, values[0]); err != nil {
				return nil, err
			}
		}
		if len(values) == 0 {
			return nil, fault.New(fault.Value, "an empty list has no least or greatest item")
		}
		keys, err := applyToAll(ctx, key, values)
		at := 0
		for i := 1; i < len(keys) && err == nil; i++ {
			var sign int
			if sign, err = runtime.Compare(ctx, keys[i], keys[at]); sign*direction > 0 {
				at = i
			}
		}
		return values[at], err
	})
}

var errDecided = errors.New("the answer is known")

// quantifier stops at the first item whose truth is decisive.
func quantifier(decisive bool) implementation {
	return fn2(func(ctx context.Context, items runtime.Value, test runtime.Callable) (bool, error) {
		err := runtime.Each(ctx, items, func(v runtime.Value) error {
			if ok, err := satisfies(ctx, test, v); ok != decisive || err != nil {
				return err
			}
			return errDecided
		})
		if errors.Is(err, errDecided) {
			return decisive, nil
		}
		return !decisive, err
	})
}
