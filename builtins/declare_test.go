package builtins

import (
	"context"
	"math/big"
	"strings"
	"testing"

	"desc/builtins/internal/bind"
	"desc/internal/base/fault"
	"desc/runtime"
)

// clock is an integer modulo 12, and a model of how a type is added to the language.
type clock struct{ hour int }

var clockAttrs = bind.Attrs[clock]{
	bind.Attr("hour", "The least residue.", func(c clock) int { return c.hour }),
	bind.CostlyAttr("inverse", "The inverse.", func(_ context.Context, c clock) (clock, error) {
		if c.hour*c.hour%12 != 1 {
			return c, fault.New(fault.Insoluble, "no inverse")
		}
		return c, nil
	}),
	bind.MethodAttr[clock]("class(step = 1)", "A later hour.", bind.Pure2(func(c clock, step int) clock { return clock{(c.hour + step) % 12} })),
}

func (clock) Type() string             { return "clock" }
func (c clock) String() string         { return runtime.Int(c.hour).String() + " o'clock" }
func (c clock) Key() runtime.Value     { return runtime.Int(c.hour) }
func (c clock) Fields() runtime.Fields { return clockAttrs.Of(c) }

func (c clock) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	d, ok, err := bind.As[clock](ctx, other)
	return ok && c == d, err
}

func (clock) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	a, okA, _ := bind.As[clock](ctx, left)
	b, okB, _ := bind.As[clock](ctx, right)
	if !okA || !okB || op != runtime.Sub {
		return nil, nil
	}
	return clock{(a.hour + 12 - b.hour) % 12}, nil
}

func init() {
	bind.Register([]bind.Conversion{bind.Accepts("a clock", func(_ context.Context, v runtime.Value) (clock, bool, error) {
		n, ok := v.(runtime.Int)
		return clock{int(n % 12)}, ok, nil
	})})
}

func TestDeclarations(t *testing.T) {
	names := Predeclared()
	names["five"] = clock{5}
	names["f"] = bind.Values([]bind.Subject{{Builtins: []bind.Builtin{
		{Sig: "f(rows)", Run: bind.Pure1(func(rows [][]*big.Rat) int { return len(rows) })},
		{Sig: "f(text, c = nil)", Run: bind.Pure2(func(_ string, c clock) []clock { return []clock{c} })},
		{Sig: "f()", Run: bind.Fn0(func(context.Context) (*big.Int, error) { panic("slip") })},
		{Sig: "f(a, b, c, d)", Run: bind.Fn4(func(_ context.Context, a, b, c, d int) (int, error) { return a - b*c + d, nil })},
		{Sig: "f(a, b, c, d, e)", Run: bind.Fn5(func(_ context.Context, a, b, c, d, e int) ([]int, error) { return []int{a, b, c, d, e}, nil })},
	}}})["f"]
	for script, want := range map[string]string{
		"[five - 7, 7 - five]":                  "[10 o'clock, 2 o'clock]",
		"[five == 17, 17 == five, 5 != five]":   "[true, true, false]",
		"{5: 1}[five]":                          "1",
		"five * 2":                              "cannot apply * to a clock and an integer",
		"[five.hour, five.inverse.hour]":        "[5, 5]",
		"five.class(step: 2).hour":              "7",
		"five.class().inverse":                  "1:14: no inverse",
		`five.class("a")`:                       "class: step must be an integer, not a string",
		"five.huor":                             "a clock has no field huor; did you mean hour?",
		"json([five])":                          `"[\"5 o'clock\"]"`,
		"f([[1/2], 1..3])":                      "2",
		`f("a") + f("a", c: 14)`:                "[0 o'clock, 2 o'clock]",
		"f(true)":                               "f: argument 1 must be a list of lists of rationals, a string or an integer, not a boolean",
		`f([["a"]])`:                            "not a list that holds a list that holds a string",
		`f("a", "b")`:                           "f: c must be a clock, not a string",
		"f(1, 2, 3)":                            "f(a, b, c, d), f(a, b, c, d, e)",
		"f(1, 2, d: 4, c: 3)":                   "-1",
		"f(1, 2, 3, 4, 5)":                      "[1, 2, 3, 4, 5]",
		"f(1, 2, 3, 2^70)":                      "an integer of 71 bits is too large here: it must lie within 2^63 of 0",
		"try { f() } catch e { print(e.kind) }": "internal",
	} {
		if got := evaluate(t.Context(), names, script); !strings.HasSuffix(got, want) {
			t.Errorf("%s\ngot  %s\nwant %s", script, got, want)
		}
	}
	if text := typeText(clockAttrs.Describe("clock", "A time.")); !strings.Contains(text, ".class(step = 1)") {
		t.Errorf("the help on a type lacks its method:\n%s", text)
	}
}
