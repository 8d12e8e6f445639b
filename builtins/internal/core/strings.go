package core

import (
	"cmp"
	"context"
	"math"
	"strings"

	"desc/builtins/internal/bind"
	"desc/runtime"
)

func Texts() bind.Subject {
	return bind.Subject{Title: "Strings", Builtins: []bind.Builtin{{
		Sig: `join(L, sep = "")`, Help: "The items of L as print shows them, with sep between.",
		Example: `print(join([2, 3, 5], " * "))`, Output: "2 * 3 * 5",
		Run: bind.Fn2(joinValues),
	}, {
		Sig: "split(text, sep = nil)", Help: "The pieces of text between occurrences of sep, by default between runs of white space.",
		Example: `split("1,,2", ",") + split(" a  b ")`, Output: `["1", "", "2", "a", "b"]`,
		Run: bind.Fn2(func(_ context.Context, text, sep string) ([]string, error) {
			if sep == "" {
				return strings.Fields(text), nil
			}
			if err := runtime.CheckItems(float64(strings.Count(text, sep))); err != nil {
				return nil, err
			}
			return strings.Split(text, sep), nil
		}),
	}, {
		Sig: "replace(text, old, new)", Help: "text with every occurrence of old replaced.",
		Example: `print(replace("x**2", "**", "^"))`, Output: "x^2",
		Run: bind.Fn3(func(_ context.Context, text, old, replacement string) (string, error) {
			growth := float64(strings.Count(text, old)) * float64(len(replacement)-len(old))
			if err := runtime.CheckText(float64(len(text)) + growth); err != nil {
				return "", err
			}
			return strings.ReplaceAll(text, old, replacement), nil
		}),
	}, {
		Sig: "trim(text)", Help: "text without white space at either end.",
		Example: `trim("  a b\n")`, Output: `"a b"`,
		Run: bind.Pure1(strings.TrimSpace),
	}, {
		Sig: "pad(v, width)", Help: "str(v) with spaces added to reach the width: on the left or, if the width is negative, on the right.",
		Example: `pad(12, 4) + pad("|", -3)`, Output: `"  12|  "`,
		Run: bind.Fn2(padText),
	}, {
		Sig: "uppercase(text)", Help: "text in capitals.",
		Example: `uppercase("grh")`, Output: `"GRH"`,
		Run: bind.Pure1(strings.ToUpper),
	}, {
		Sig: "lowercase(text)", Help: "text in small letters.",
		Example: `lowercase("GRH")`, Output: `"grh"`,
		Run: bind.Pure1(strings.ToLower),
	}, {
		Sig: "starts_with(text, prefix)", Help: "Whether text begins with prefix.",
		Example: `starts_with("24060f1", "24060")`, Output: "true",
		Run: bind.Pure2(strings.HasPrefix),
	}, {
		Sig: "ends_with(text, suffix)", Help: "Whether text ends with suffix.",
		Example: `ends_with("24060f1", "f2")`, Output: "false",
		Run: bind.Pure2(strings.HasSuffix),
	}}}
}

func padText(ctx context.Context, v runtime.Value, width int) (string, error) {
	text, err := runtime.Text(ctx, v)
	if err = cmp.Or(err, runtime.CheckText(math.Abs(float64(width)))); err != nil {
		return "", err
	}
	return runtime.Pad(text, width), nil
}
