package core

import (
	"context"
	"errors"

	"desc/builtins/internal/bind"
	"desc/internal/base/fault"
	"desc/runtime"
)

func Aggregates() bind.Subject {
	return bind.Subject{Title: "Sums, extremes and counts", Builtins: []bind.Builtin{{
		Sig: "sum(L, start = nil)", Help: "The sum of start, if given, and the items of L, which may be anything that adds. An empty sum is 0.",
		Example: "sum(1/n for n in 1..4)", Output: "25/12",
		Run: folding(runtime.Add, 0),
	}, {
		Sig: "product(L, start = nil)", Help: "The product of start, if given, and the items of L. An empty product is 1.",
		Example: "product(1..5)", Output: "120",
		Run: folding(runtime.Mul, 1),
	}, {
		Sig: "min(values..., key = nil)", Help: "The first least of the values, or of the items of a single list; by key(value) if key is given.",
		Example: "[min(3, 1/2), min([-3, 2], key: abs)]", Output: "[1/2, 2]",
		Run: extreme(-1),
	}, {
		Sig: "max(values..., key = nil)", Help: "The first greatest of the values, or of the items of a single list; by key(value) if key is given.",
		Example: "[max(3, 1/2), max([-3, 2], key: abs)]", Output: "[3, -3]",
		Run: extreme(1),
	}, {
		Sig: "all(L, test = nil)", Help: "Whether every item is true, or passes the test.",
		Example: "all([1, 4, 9], is_square)", Output: "true",
		Run: quantifier(false),
	}, {
		Sig: "any(L, test = nil)", Help: "Whether some item is true, or passes the test.",
		Example: "any(v > 9 for v in [1, 4, 9])", Output: "false",
		Run: quantifier(true),
	}, {
		Sig: "count(L, test = nil)", Help: "How many items are true, or pass the test.",
		Example: "count(1..100, is_square)", Output: "10",
		Run: bind.Fn2(func(ctx context.Context, items runtime.Value, test runtime.Callable) (n int, err error) {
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

func extreme(direction int) bind.Implementation {
	return bind.Fn2(func(ctx context.Context, values []runtime.Value, key runtime.Callable) (best runtime.Value, err error) {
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
func quantifier(decisive bool) bind.Implementation {
	return bind.Fn2(func(ctx context.Context, items runtime.Value, test runtime.Callable) (bool, error) {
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
