// Package core holds the builtins of the language itself: printing, rationals, lists, strings and maps.
package core

import (
	"context"
	"io"
	"strings"

	"desc/builtins/internal/bind"
	"desc/internal/base/fault"
	"desc/runtime"
)

func Basics() bind.Subject {
	return bind.Subject{Title: "Basics", Builtins: []bind.Builtin{{
		Sig:     `print(values..., sep = " ", end = "\n")`,
		Help:    "Writes the values to standard output, with sep between them and end after them.",
		Example: `print("rank", 2/4, ["a"])`, Output: `rank 1/2 ["a"]`,
		Run: printing(func(c *runtime.Config) io.Writer { return c.Stdout }),
	}, {
		Sig:     `eprint(values..., sep = " ", end = "\n")`,
		Help:    "The same to standard error, which keeps remarks out of the results.",
		Example: `eprint("halfway"); print(1)`, Output: "1",
		Run: printing(func(c *runtime.Config) io.Writer { return c.Stderr }),
	}, {
		Sig:     "builtin(name)",
		Help:    "The builtin or constant of that name, even if a variable hides it.",
		Example: `len = 3; len = builtin("len"); len([5, 6])`, Output: "2",
		Run: bind.Fn1(func(ctx context.Context, name string) (runtime.Value, error) {
			if v := runtime.ConfigOf(ctx).Predeclared[name]; v != nil {
				return v, nil
			}
			return nil, fault.New(fault.Name, "there is no builtin %.60s", name)
		}),
	}, {
		Sig:     "str(v)",
		Help:    "The text that print shows for v.",
		Example: "len(str(2^100))", Output: "31",
		Run: bind.Fn1(runtime.Text),
	}, {
		Sig:     "json(v)",
		Help:    "v as one line of JSON. Fractions, and integers above 2^53 in size, are written as strings so that no reader rounds them.",
		Example: "print(json({a: [1, 3/4, nil], b: 2^60}))", Output: `{"a":[1,"3/4",null],"b":"1152921504606846976"}`,
		Run: bind.Fn1(runtime.JSON),
	}, {
		Sig:     "type(v)",
		Help:    "The name of the type of v.",
		Example: "[type(4/2), type(1/2), type(1..3)]", Output: `["integer", "rational", "range"]`,
		Run: bind.Pure1(runtime.Value.Type),
	}, {
		Sig:     "len(v)",
		Help:    "The number of items in a list, range, map or record, or of characters in a string.",
		Example: "len([5, 6, 7])", Output: "3",
		Run: bind.Fn1(runtime.Length),
	}, {
		Sig:     "fields(v)",
		Help:    "The names that can follow a dot after v.",
		Example: "fields({dim: 2, rank: 0})", Output: `["dim", "rank"]`,
		Run: bind.Pure1(func(v runtime.Value) []string {
			if v, ok := runtime.FieldsOf(v); ok {
				return v.FieldNames()
			}
			return nil
		}),
	}, {
		Sig:     `error(message, kind = "error")`,
		Help:    "Raises an error, which try can catch.",
		Example: `try { error("no luck", kind: "undecided") } catch e { print(e.kind, e.message) }`, Output: "undecided no luck",
		Run: bind.Fn2(func(_ context.Context, message, kind string) (runtime.Value, error) {
			return nil, fault.New(fault.Kind(kind), "%s", message)
		}),
	}, {
		Sig:     "error(e)",
		Help:    "Raises a caught error again, with its kind and place.",
		Example: "try { try { 1/0 } catch e { error(e) } } catch e { print(e.message) }", Output: "division by zero",
		Run: bind.Fn1(func(_ context.Context, e *runtime.Error) (runtime.Value, error) { return nil, e.Again() }),
	}}}
}

func printing(stream func(*runtime.Config) io.Writer) bind.Implementation {
	return bind.Fn3(func(ctx context.Context, values []runtime.Value, sep, end string) (runtime.Value, error) {
		line, err := joinValues(ctx, values, sep)
		if err != nil {
			return nil, err
		}
		if _, err := io.WriteString(stream(runtime.ConfigOf(ctx)), line+end); err != nil {
			return nil, fault.New(fault.IO, "cannot print: %v", err)
		}
		return runtime.Nil, nil
	})
}

func joinValues(ctx context.Context, values []runtime.Value, sep string) (string, error) {
	var b strings.Builder
	for i, v := range values {
		text, err := runtime.Text(ctx, v)
		if err == nil {
			err = runtime.CheckText(float64(b.Len() + len(sep) + len(text)))
		}
		if err != nil {
			return "", err
		}
		if i > 0 {
			b.WriteString(sep)
		}
		b.WriteString(text)
	}
	return b.String(), nil
}
