package builtins

import (
	"context"
	"io"
	"strings"

	"desc/internal/base/fault"
	"desc/runtime"
)

func basics() subject {
	return subject{title: "Basics", builtins: []builtin{{
		sig:     `print(values..., sep = " ", end = "\n")`,
		help:    "Writes the values to standard output, with sep between them and end after them.",
		example: `print("rank", 2/4, ["a"])`, output: `rank 1/2 ["a"]`,
		run: fn3(printValues),
	}, {
		sig:     "str(v)",
		help:    "The text that print shows for v.",
		example: "len(str(2^100))", output: "31",
		run: fn1(runtime.Text),
	}, {
		sig:     "json(v)",
		help:    "v as one line of JSON. Fractions, and integers above 2^53 in size, are written as strings so that no reader rounds them.",
		example: "print(json({a: [1, 3/4, nil], b: 2^60}))", output: `{"a":[1,"3/4",null],"b":"1152921504606846976"}`,
		run: fn1(runtime.JSON),
	}, {
		sig:     "type(v)",
		help:    "The name of the type of v.",
		example: "[type(4/2), type(1/2), type(1..3)]", output: `["integer", "rational", "range"]`,
		run: pure1(runtime.Value.Type),
	}, {
		sig:     "len(v)",
		help:    "The number of items in a list, range, map or record, or of characters in a string.",
		example: "len([5, 6, 7])", output: "3",
		run: fn1(func(_ context.Context, v runtime.Value) (int, error) { return runtime.Len(v) }),
	}, {
		sig:     "fields(v)",
		help:    "The names that can follow a dot after v.",
		example: "fields({dim: 2, rank: 0})", output: `["dim", "rank"]`,
		run: pure1(func(v runtime.Value) []string {
			if v, ok := v.(runtime.HasFields); ok {
				return v.FieldNames()
			}
			return nil
		}),
	}, {
		sig:     `error(message, kind = "error")`,
		help:    "Raises an error, which try can catch.",
		example: `try { error("no luck", kind: "undecided") } catch e { print(e.kind, e.message) }`, output: "undecided no luck",
		run: fn2(func(_ context.Context, message, kind string) (runtime.Value, error) {
			return nil, fault.New(fault.Kind(kind), "%s", message)
		}),
	}, {
		sig:     "error(e)",
		help:    "Raises a caught error again, with its kind and place.",
		example: "try { try { 1/0 } catch e { error(e) } } catch e { print(e.message) }", output: "division by zero",
		run: fn1(func(_ context.Context, e *runtime.Error) (runtime.Value, error) { return nil, e.Again() }),
	}}}
}

func printValues(ctx context.Context, values []runtime.Value, sep, end string) (runtime.Value, error) {
	line, err := joinValues(ctx, values, sep)
	if err != nil {
		return nil, err
	}
	if _, err := io.WriteString(runtime.ConfigOf(ctx).Stdout, line+end); err != nil {
		return nil, fault.New(fault.IO, "cannot print: %v", err)
	}
	return runtime.Nil, nil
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
