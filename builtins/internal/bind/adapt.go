package bind

import (
	"context"

	"desc/runtime"
)

// Implementation is a Go function adapted to script values. Make one with Fn0 to Fn5, or with Pure1
// and Pure2 if it can neither fail nor take long. See convert.go for the types that may appear.
type Implementation struct {
	arity    int
	call     func(ctx context.Context, args []runtime.Value) (runtime.Value, error)
	tryFirst func(ctx context.Context, first runtime.Value) error // converts the first argument, and calls nothing
}

// arguments hands out the arguments of a call in order, and keeps the first failure to convert one.
type arguments struct {
	ctx    context.Context
	values []runtime.Value
	used   int
	err    error
}

func nextArg[T any](args *arguments) (x T) {
	if args.err == nil {
		x, args.err = Unpack[T](args.ctx, args.values[args.used], args.used)
		args.used++
	}
	return x
}

// adapt runs in two steps, so that the function is called only if every argument converts.
func adapt[R any](arity int, prepare func(context.Context, *arguments) func() (R, error)) Implementation {
	return Implementation{arity, func(ctx context.Context, values []runtime.Value) (runtime.Value, error) {
		args := arguments{ctx: ctx, values: values}
		call := prepare(ctx, &args)
		if args.err != nil {
			return nil, args.err
		}
		result, err := call()
		if err != nil {
			return nil, err
		}
		return ValueOf(result), nil
	}, func(ctx context.Context, first runtime.Value) error {
		args := arguments{ctx: ctx, values: append([]runtime.Value{first}, make([]runtime.Value, arity)...)}
		prepare(ctx, &args)
		return args.err
	}}
}

func Fn0[R any](f func(context.Context) (R, error)) Implementation {
	return adapt(0, func(ctx context.Context, _ *arguments) func() (R, error) {
		return func() (R, error) { return f(ctx) }
	})
}

func Fn1[A, R any](f func(context.Context, A) (R, error)) Implementation {
	return adapt(1, func(ctx context.Context, in *arguments) func() (R, error) {
		a := nextArg[A](in)
		return func() (R, error) { return f(ctx, a) }
	})
}

func Fn2[A, B, R any](f func(context.Context, A, B) (R, error)) Implementation {
	return adapt(2, func(ctx context.Context, in *arguments) func() (R, error) {
		a, b := nextArg[A](in), nextArg[B](in)
		return func() (R, error) { return f(ctx, a, b) }
	})
}

func Fn3[A, B, C, R any](f func(context.Context, A, B, C) (R, error)) Implementation {
	return adapt(3, func(ctx context.Context, in *arguments) func() (R, error) {
		a, b, c := nextArg[A](in), nextArg[B](in), nextArg[C](in)
		return func() (R, error) { return f(ctx, a, b, c) }
	})
}

func Fn4[A, B, C, D, R any](f func(context.Context, A, B, C, D) (R, error)) Implementation {
	return adapt(4, func(ctx context.Context, in *arguments) func() (R, error) {
		a, b, c, d := nextArg[A](in), nextArg[B](in), nextArg[C](in), nextArg[D](in)
		return func() (R, error) { return f(ctx, a, b, c, d) }
	})
}

func Fn5[A, B, C, D, E, R any](f func(context.Context, A, B, C, D, E) (R, error)) Implementation {
	return adapt(5, func(ctx context.Context, in *arguments) func() (R, error) {
		a, b, c, d, e := nextArg[A](in), nextArg[B](in), nextArg[C](in), nextArg[D](in), nextArg[E](in)
		return func() (R, error) { return f(ctx, a, b, c, d, e) }
	})
}

func Fn6[A, B, C, D, E, F, R any](f func(context.Context, A, B, C, D, E, F) (R, error)) Implementation {
	return adapt(6, func(ctx context.Context, in *arguments) func() (R, error) {
		a, b, c := nextArg[A](in), nextArg[B](in), nextArg[C](in)
		d, e, last := nextArg[D](in), nextArg[E](in), nextArg[F](in)
		return func() (R, error) { return f(ctx, a, b, c, d, e, last) }
	})
}

func Pure1[A, R any](f func(A) R) Implementation {
	return Fn1(func(_ context.Context, a A) (R, error) { return f(a), nil })
}

func Pure2[A, B, R any](f func(A, B) R) Implementation {
	return Fn2(func(_ context.Context, a A, b B) (R, error) { return f(a, b), nil })
}
