package builtins

import (
	"context"
	"strings"
	"testing"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/show"
	"desc/runtime"
)

// forms are the ways to write v. A type need not have a form in LaTeX or in another system.
var forms = []string{
	"str(v)", `"{v}"`, "str([v])", "json(v)", "json({a: [v]})", `write_csv("t.csv", [[v]]); read_text("t.csv")`,
	"latex(v)", "latex([v])", "to_gp(v)", "to_sage([v])", `to_magma(v, "a")`,
}

func checkForms(t *testing.T, v runtime.Value, hypothesis string) {
	t.Helper()
	names := Predeclared()
	names["v"] = v
	for _, form := range forms {
		got := evaluate(t.Context(), names, form)
		absent := strings.Contains(got, "has no form in LaTeX") || strings.Contains(got, "cannot be written for")
		if !absent && !strings.Contains(got, hypothesis) {
			t.Errorf("for a %s, %s drops %q: %.300s", v.Type(), form, hypothesis, got)
		}
	}
}

// valueOf returns the final value of a script.
func valueOf(t *testing.T, script string) (v runtime.Value) {
	t.Helper()
	names := Predeclared()
	names["keep"] = &bind.Overloaded{Name: "keep", Forms: []*bind.Form{bind.NewForm(bind.Builtin{Sig: "keep(v)",
		Run: bind.Fn1(func(_ context.Context, kept runtime.Value) (bool, error) { v = kept; return true, nil })})}}
	if got := evaluate(t.Context(), names, "keep("+script+")"); got != "true" {
		t.Fatalf("%s: %s", script, got)
	}
	return v
}

func TestEveryFormKeepsAHypothesis(t *testing.T) {
	t.Chdir(t.TempDir())
	const large = "curve([0, 0, 1, -1234567, 7654321])" // its fields are too large to certify
	for _, script := range []string{
		"class_group(field(x^2 + 10^12 + 39))", "unit_group(field(x^2 + 10^12 + 39))",
		"selmer(" + large + ", 2)", "rank(" + large + ", search: false)", "four_descent(" + large + ")",
		"selmer(curve([0, 0, 1, -7, 6]), 3)", "three_descent(curve([0, 0, 1, -7, 6]))",
		"mordell_weil(curve([0, 0, 1, -1, 0], over: field(x^2 - 2)), saturation: 2)", "bsd(curve([0, 0, 1, -1, 0]))",
		"integral_points(curve([0, 0, 1, -1234567, 0]))", "selmer(isogenies(curve([0, 10^12 + 39]), 3)[1])",
		"selmer(curve([0, 7], over: field(x^2 + 10^6 + 3)), 2)",
	} {
		v := valueOf(t, script)
		hypotheses, err := runtime.Assumes(t.Context(), v)
		if len(hypotheses) == 0 || err != nil {
			t.Errorf("%s is meant to have a hypothesis (%v)", script, err)
		}
		for _, name := range hypotheses {
			checkForms(t, v, name)
		}
	}
}

// forgetful is a result whose type shows its hypothesis nowhere but in the field.
type forgetful struct{}

func (forgetful) Type() string                                { return "result" }
func (forgetful) String() string                              { return "v" }
func (forgetful) LaTeX() string                               { return "v" }
func (forgetful) Export(*show.Exporter) show.Code             { return show.Code{Text: "v"} }
func (forgetful) JSON(context.Context) (runtime.Value, error) { return runtime.NewList(), nil }
func (forgetful) FieldNames() []string                        { return []string{"assumes"} }

func (forgetful) Field(context.Context, string) (runtime.Value, error) {
	return runtime.NewList(runtime.Str("Riemann")), nil
}

// So every type with the field is covered, even one for which a hypothesis is costly to come by.
func TestTheFieldAloneKeepsAHypothesis(t *testing.T) {
	t.Chdir(t.TempDir())
	checkForms(t, forgetful{}, "Riemann")
	if got, err := runtime.JSON(t.Context(), forgetful{}); got != `{"value":[],"assumes":["Riemann"]}` {
		t.Errorf("the JSON is %s (%v)", got, err)
	}
}
