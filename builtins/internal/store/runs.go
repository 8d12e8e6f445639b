// Package store holds the builtins for long runs: time, leaving a script, and keeping values between runs.
package store

import (
	"context"
	"math"
	"math/big"
	"time"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/reals"
	"desc/internal/algebra/mp"
	"desc/internal/base/fault"
	"desc/runtime"
)

var started = time.Now()

func LongRuns() bind.Subject {
	return bind.Subject{Title: "Long runs", Intro: "See [Output and files](output.md#saving-values).", Builtins: []bind.Builtin{{
		Sig: "clock()", Help: "The seconds that have passed since desc started, as a real number.",
		Example: "start = clock(); clock() - start < 10", Output: "true",
		Run: bind.Fn0(func(context.Context) (reals.RealValue, error) {
			const digits = 12
			seconds := big.NewRat(time.Since(started).Microseconds(), 1e6)
			return reals.New(mp.Rational(seconds, reals.BitsFor(digits)), digits)
		}),
	}, {
		Sig: "time_limit(seconds, f)", Help: `f(), or an error of kind "timeout" if that takes longer. Unlike --timeout, try can catch it.`,
		Example: "try { time_limit(1/100, fn() { while true { } }) } catch e { print(e.kind) }", Output: "timeout",
		Run: bind.Fn2(timeLimit),
	}, {
		Sig: "exit(status = 0)", Help: "Ends the script, with a status from 0 to 125 for the process. No try catches it.",
		Example: `if exists("done.json") { exit() }; print("going on")`, Output: "going on",
		Run: bind.Fn1(func(_ context.Context, status int) (runtime.Value, error) {
			if status < 0 || status > 125 {
				return nil, fault.New(fault.Value, "an exit status lies in 0..125, not %d", status)
			}
			return nil, fault.New(fault.Interrupt, "%w", runtime.Exit(status))
		}),
	}, {
		Sig: "save(path, v)", Help: "Writes a value to a file, exactly. If that fails, the old contents remain.",
		Example: `save("a.json", {E: curve([0, 1]), x: [1/3, x^2]}); load("a.json")`, Output: "{E: y^2 = x^3 + 1, x: [1/3, x^2]}",
		Run: bind.Fn2(save),
	}, {
		Sig: "load(path)", Help: "The value that save wrote. It runs no code from the file.",
		Example: `save("a.json", rank(curve([0, 0, 1, -7, 6]))); load("a.json").upper`, Output: "3",
		Run: bind.Fn1(load),
	}}}
}

func timeLimit(ctx context.Context, limit reals.RealValue, f runtime.Callable) (runtime.Value, error) {
	exact, err := limit.Centre()
	if err != nil {
		return nil, err
	} else if exact.Sign() <= 0 {
		return nil, fault.New(fault.Value, "a time limit must be positive, not %s", exact.RatString())
	}
	seconds, _ := exact.Float64()
	duration := time.Duration(math.Round(min(seconds, 1e9)*1e6)) * time.Microsecond
	limited, cancel := context.WithTimeoutCause(ctx, duration, fault.New(fault.Timeout, "timeout: the limit of %v has passed", duration))
	defer cancel()
	v, err := runtime.Call(limited, f)
	if err != nil && limited.Err() != nil && !fault.Is(err, fault.KindOf(context.Cause(limited))) {
		err = context.Cause(limited) // whatever the work reported, this is why it stopped
	}
	return v, err
}
