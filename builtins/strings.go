package builtins

import (
	"cmp"
	"context"
	"math"
	"strings"
	"unicode/utf8"

	"desc/runtime"
)

func texts() subject {
	return subject{title: "Strings", builtins: []builtin{{
		sig: `join(L, sep = "")`, help: "The items of L as print shows them, with sep between.",
		example: `print(join([2, 3, 5], " * "))`, output: "2 * 3 * 5",
		run: fn2(joinValues),
	}, {
		sig: "split(text, sep = nil)", help: "The pieces of text between occurrences of sep, by default between runs of white space.",
		example: `split("1,,2", ",") + split(" a  b ")`, output: `["1", "", "2", "a", "b"]`,
		run: fn2(func(_ context.Context, text, sep string) ([]string, error) {
			if sep == "" {
				return strings.Fields(text), nil
			}
			if err := runtime.CheckItems(float64(strings.Count(text, sep))); err != nil {
				return nil, err
			}
			return strings.Split(text, sep), nil
		}),
	}, {
		sig: "replace(text, old, new)", help: "text with every occurrence of old replaced.",
		example: `print(replace("x**2", "**", "^"))`, output: "x^2",
		run: fn3(func(_ context.Context, text, old, replacement string) (string, error) {
			growth := float64(strings.Count(text, old)) * float64(len(replacement)-len(old))
			if err := runtime.CheckText(float64(len(text)) + growth); err != nil {
				return "", err
			}
			return strings.ReplaceAll(text, old, replacement), nil
		}),
	}, {
		sig: "trim(text)", help: "text without white space at either end.",
		example: `trim("  a b\n")`, output: `"a b"`,
		run: pure1(strings.TrimSpace),
	}, {
		sig: "pad(v, width)", help: "str(v) with spaces added to reach the width: on the left or, if the width is negative, on the right.",
		example: `pad(12, 4) + pad("|", -3)`, output: `"  12|  "`,
		run: fn2(padText),
	}, {
		sig: "uppercase(text)", help: "text in capitals.",
		example: `uppercase("grh")`, output: `"GRH"`,
		run: pure1(strings.ToUpper),
	}, {
		sig: "lowercase(text)", help: "text in small letters.",
		example: `lowercase("GRH")`, output: `"grh"`,
		run: pure1(strings.ToLower),
	}, {
		sig: "starts_with(text, prefix)", help: "Whether text begins with prefix.",
		example: `starts_with("24060f1", "24060")`, output: "true",
		run: pure2(strings.HasPrefix),
	}, {
		sig: "ends_with(text, suffix)", help: "Whether text ends with suffix.",
		example: `ends_with("24060f1", "f2")`, output: "false",
		run: pure2(strings.HasSuffix),
	}}}
}

func padText(ctx context.Context, v runtime.Value, width int) (string, error) {
	text, err := runtime.Text(ctx, v)
	if err = cmp.Or(err, runtime.CheckText(math.Abs(float64(width)))); err != nil {
		return "", err
	}
	spaces := strings.Repeat(" ", max(0, max(width, -width)-utf8.RuneCountInString(text)))
	if width < 0 {
		return text + spaces, nil
	}
	return spaces + text, nil
}
