//go:build systems

package builtins

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// These tests need Sage and pdflatex, which are large. make test-exports installs them and runs the tests.

// samples are values, each after the statements that it needs, with a claim for Sage about the value V.
var samples = [][2]string{
	{"[-3/4, 2^200, []]", "V == [-3/4, 2^200, []]"},
	{"E", "V.conductor() == 37"},
	{"[E, 5*P, E.zero]", "5*V[0](0, 0) == V[1] and V[2].is_zero()"},
	{"[P, point(curve([0, 17]), 2, 5)]", "[Q.curve().conductor() for Q in V] == [37, 10404]"},
	{"curve([0, 0, 0, w, 0])", "V.discriminant() == -64 and V.base_field().degree() == 2"},
	{"point(curve([0, 16]), -4, 8*w + 4)", "V.order() == 3"},
	{"point(curve([0, -w - 3]), theta, 0)", "(2*V).is_zero()"},
	{"curve([0, -1, 1, 0, 0]).torsion", "sorted(Q.order() for Q in V) == [1, 5, 5, 5, 5]"},
	{"cubic(3*x^3 + 4*y^3 + 5*z^3)", "V.genus() == 1 and Jacobian(V).j_invariant() == 0"},
	{"quartic(2*x^4 - 34)", "V.genus() == 1"},
	{"quartic(x^3 - 2)", "V.genus() == 1"},
	{`[s] = vars("s"); quadrics(x^2 + y^2 - z^2, x^2 + 59*y^2 - s^2)`, "V.degree() == 4 and V.is_smooth()"},
	{"base_change(E, K)", "V.base_field().degree() == 2 and V.conductor().norm() == 37^2"},
	{"base_change(E, finite_field(25))", "V.cardinality() == 32"},
	{"base_change(E, finite_field(5))", "V.cardinality() == 8"},
	{"QQ", "V is QQ"},
	{"K", "V.discriminant() == -3"},
	{"L", "V.absolute_degree() == 6"},
	{"field(3*x^2 - 1/2).gen", "V^2 == 1/6"},
	{"theta/2", "V.absolute_norm() == 7/64"},
	{"K(0)", "V == 0"},
	{"x^2 - 2", "V.is_irreducible()"},
	{"(z - theta)*(x + w)", "V(-w, 5) == 0 and V(7, theta_) == 0"},
	{`u = field(x^2 + 1, "I").gen; u*x + y`, "V(1, 0)^2 == -1"},
	{`u = field(x^2 - 2, "x").gen; u*x + y`, "V(1, 0)^2 == 2"},
	{`sum(vars("lambda", "λ", "K", "R", "E", "a_1", "matrix", "e", "θ2"))`, "len(V.variables()) == 9"},
	{"[matrix([[1, 2]]), matrix([[1], [2]]), matrix([]), matrix(2, 0, (i, j) -> 0)]", "[M.dimensions() for M in V] == [(1, 2), (2, 1), (0, 0), (2, 0)]"},
	{"matrix([[w, 1/2], [2, w^2]])", "V.det() == 0"},
	{"matrix([[1, 2], [2, 1]], 3)", "V.rank() == 1"},
	{"identity_matrix(12)", "V.is_one()"},
	{"[pi(60), real(-1/10^40), real(0), real(7, 1), sqrt(real(2))^2 - 2]", "abs(sin(V[0])) < 1e-58 and abs(V[1]*10^40 + 1) < 1e-15 and V[2:] == [0, 7, 0]"},
	{"periods(E, 40)", "max(abs(a - b) for a, b in zip(V, EllipticCurve([0, 0, 1, -1, 0]).period_lattice().basis(prec=200))) < 1e-38"},
	{"class_group(field(x^2 + 974))", "V.is_isomorphic(AbelianGroup(QuadraticField(-974).class_group().invariants()))"},
	{"class_group(K)", "V.order() == 1"},
	{"mordell_weil(curve([0, 0, 1, -7, 6]))", "abs(V[0].regulator_of_points(V[1]) - V[0].regulator()) < 1e-9 and V[2] == []"},
	{"mordell_weil(curve([-25, 0]))", "[[Q.order() for Q in part] for part in V[1:]] == [[oo], [2, 2]]"},
	{"mordell_weil(curve([0, 6]))", "V[1:] == [[], []]"},
	{"selmer(isogenies(curve([0, 900]), 3)[1].dual)", "V == [2, 3, 5]"},
	{"selmer(isogenies(curve([0, 17]), 3)[1])", "all(QQ(a.norm()).is_nth_power(3) for a in V)"},
	{"selmer(E, 2)", "len(V) == 1 and V[0].norm().is_square() and not V[0].is_square()"},
	{"selmer(curve([-25, 0]), 2)", "len(V) == 3 and all(prod(a.norm() for a in flatten([c])).is_square() for c in V)"},
	{"selmer(base_change(E, K), 2)", "len(V) > 0 and all(a.relative_norm().is_square() and not a.is_square() for a in V)"},
	{"selmer(E, 3)", "len(V) == 1 and V[0].parent().absolute_degree() == 8"},
	{"selmer(curve([0, 17]), 3)", "len(V) == 2 and sum(a.parent().absolute_degree() for a in V[0]) == 8"},
}

// shownBy returns what a function such as latex(%s) gives for a sample.
func shownBy(t *testing.T, call, sample string) string {
	setup, value, ok := strings.Cut(sample, "; ")
	if !ok {
		setup, value = "", setup
	}
	text, ok := strings.CutSuffix(evaluate(t.Context(), Predeclared(), outputPrelude+"\n"+setup+"\nprint("+fmt.Sprintf(call, value)+`, end: "done")`), "done")
	if !ok {
		t.Errorf("%s: %s", sample, text)
	}
	return text
}

// runOn runs a command on one file, in a folder of its own.
func runOn(t *testing.T, name, text string, command ...string) (string, error) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := exec.CommandContext(t.Context(), command[0], append(command[1:], name)...).CombinedOutput()
	return string(out), err
}

func TestSageReadsWhatWeWrite(t *testing.T) {
	// Each sample has its own names, as it would in a new session.
	script := `import json, sage.all_cmdline
def attempt(code, claim):
    names = dict(vars(sage.all_cmdline))
    try:
        exec(preparse(code), names)
        outcome = bool(eval(preparse(claim), names))
    except Exception as e:
        outcome = repr(e)
    print("right" if outcome is True else "%s\n%s: %s" % (code, claim, outcome))
`
	for _, s := range samples {
		script += fmt.Sprintf("attempt(%q, %q)\n", shownBy(t, `to_sage(%s, "V")`, s[0]), s[1])
	}
	if out, err := runOn(t, "check.sage", script, "sage"); err != nil || strings.Count(out, "right\n") != len(samples) {
		t.Errorf("Sage (%v) printed\n%s", err, strings.ReplaceAll(out, "right\n", ""))
	}
}

func TestPdflatexCompilesWhatWeWrite(t *testing.T) {
	values := []string{`"5% & a_1 \\ ^~<>\{\}#$ é"`, `"λ ≤ 3\n\nrank"`, "factor(-12/5)", "factor(x^4 - 1/16)", "factor(K(21))", "unit_group(L)",
		"complex(1/10^30, -1)", `product(vars("a12", "rank_x_y", "λ", "αβ_γ", "ο", "é"))`}
	for _, s := range samples {
		values = append(values, s[0])
	}
	document := "\\documentclass{article}\n\\usepackage{amsmath, amssymb}\n\\begin{document}\n"
	for _, v := range values {
		document += `\[ ` + shownBy(t, "latex(%s)", v) + " \\]\n"
	}
	out, err := runOn(t, "check.tex", document+"\\end{document}\n", "pdflatex", "-interaction=nonstopmode", "-no-shell-escape")
	if err != nil || strings.Contains(out, "Warning") {
		t.Errorf("pdflatex (%v) printed\n%s", err, out)
	}
}
