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
	trial  bool // the function is not to be called
	err    error
}

func nextArg[T any](args *arguments) (x T) {
	if args.err == nil {
		x, args.err = Unpack[T](args.ctx, args.values[args.used], args.used)
		args.used++
	}
	return x
}

func (args *arguments) stop() bool { return args.err != nil || args.trial }

func adapt(arity int, run func(arguments) (runtime.Value, error)) Implementation {
	return Implementation{arity, func(ctx context.Context, values []runtime.Value) (runtime.Value, error) {
		return run(arguments{ctx: ctx, values: values})
	}, func(ctx context.Context, first runtime.Value) error {
		values := append([]runtime.Value{first}, make([]runtime.Value, arity)...)
		_, err := run(arguments{ctx: ctx, values: values, trial: true})
		return err
	}}
}

func returned[R any](result R, err error) (runtime.Value, error) {
	if err != nil {
		return nil, err
	}
	return ValueOf(result), nil
}

func Fn0[R any](f func(context.Context) (R, error)) Implementation {
	return adapt(0, func(in arguments) (runtime.Value, error) {
		if in.stop() {
			return nil, in.err
		}
		return returned(f(in.ctx))
	})
}

func Fn1[A, R any](f func(context.Context, A) (R, error)) Implementation {
	return adapt(1, func(in arguments) (runtime.Value, error) {
		a := nextArg[A](&in)
		if in.stop() {
			return nil, in.err
		}
		return returned(f(in.ctx, a))
	})
}

func Fn2[A, B, R any](f func(context.Context, A, B) (R, error)) Implementation {
	return adapt(2, func(in arguments) (runtime.Value, error) {
		a, b := nextArg[A](&in), nextArg[B](&in)
		if in.stop() {
			return nil, in.err
		}
		return returned(f(in.ctx, a, b))
	})
}

func Fn3[A, B, C, R any](f func(context.Context, A, B, C) (R, error)) Implementation {
	return adapt(3, func(in arguments) (runtime.Value, error) {
		a, b, c := nextArg[A](&in), nextArg[B](&in), nextArg[C](&in)
		if in.stop() {
			return nil, in.err
		}
		return returned(f(in.ctx, a, b, c))
	})
}

func Fn4[A, B, C, D, R any](f func(context.Context, A, B, C, D) (R, error)) Implementation {
	return adapt(4, func(in arguments) (runtime.Value, error) {
		a, b, c, d := nextArg[A](&in), nextArg[B](&in), nextArg[C](&in), nextArg[D](&in)
		if in.stop() {
			return nil, in.err
		}
		return returned(f(in.ctx, a, b, c, d))
	})
}

func Fn5[A, B, C, D, E, R any](f func(context.Context, A, B, C, D, E) (R, error)) Implementation {
	return adapt(5, func(in arguments) (runtime.Value, error) {
		a, b, c, d, e := nextArg[A](&in), nextArg[B](&in), nextArg[C](&in), nextArg[D](&in), nextArg[E](&in)
		if in.stop() {
			return nil, in.err
		}
		return returned(f(in.ctx, a, b, c, d, e))
	})
}

func Fn6[A, B, C, D, E, F, R any](f func(context.Context, A, B, C, D, E, F) (R, error)) Implementation {
	return adapt(6, func(in arguments) (runtime.Value, error) {
		a, b, c := nextArg[A](&in), nextArg[B](&in), nextArg[C](&in)
		d, e, last := nextArg[D](&in), nextArg[E](&in), nextArg[F](&in)
		if in.stop() {
			return nil, in.err
		}
		return returned(f(in.ctx, a, b, c, d, e, last))
	})
}

func Pure1[A, R any](f func(A) R) Implementation {
	return Fn1(func(_ context.Context, a A) (R, error) { return f(a), nil })
}

func Pure2[A, B, R any](f func(A, B) R) Implementation {
	return Fn2(func(_ context.Context, a A, b B) (R, error) { return f(a, b), nil })
}
