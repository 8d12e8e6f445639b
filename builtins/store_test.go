package builtins

import (
	"os"
	"strings"
	"testing"
)

// someValues has one of each type that can be saved.
const someValues = `K = field(3*x^3 - x + 5, "θ"); L = extension(K, x^2 - K.gen, "w"); F = finite_field(9, "g"); T = function_field("u"); u = T.gen
E = curve([0, 0, 1, -7, 6]); M = matrix([[pi(), 1/3], [2, exp(1)]])
values = [nil, true, "a \"\{b}\" \n ü", 0, -2^53 - 1, 3^200, -22/7, -3..2, [], {}, {type: "record", parts: [1]}, {[1, 2]: {1/2: x}, "k": nil},
    QQ, K, L, K.gen/7, L.gen + K.gen, L(2), 0*x, x^0, (x + y/2)^3, vars("s", "w1")[2]*L.gen - z,
    matrix([[1, 2/3]]), matrix([[1, 2]], 5), matrix(0, 3, (i, j) -> 1), matrix([[K.gen]]), M, pi(50) - 3, real(0), complex(1/3, -2), pi() - pi(),
    F, F.gen + 1, finite_field(7)(3), T, (u^2 + 1/2)/(u - 3), T(0), E, E.zero, 9*point(E, 0, 2), curve([0, 1], over: K),
    point(curve([-2, 0]), field(x^2 - 2, "r").gen, 0), curve([1, F.gen], over: F).points[2], point(curve([-u^2, u^2]), u, u),
    quadratic_form(2, 1, 3), quartic(x^4 - 17), cubic(x^3 + 2*y^3 + 5*z^3), quadrics(x^2 + y^2 - z^2, x^2 + 5*y^2 - 1)]
ranks = [rank(E), rank(curve([0, 0, 1, -1234567, 7654321]), search: false), rank(curve([0, 7], over: field(x^2 - 2)))]
`

const sameValues = `
for [v, w] in zip(values, loaded.values) { assert type(v) == type(w) and v == w and json(v) == json(w), "{v} came back as {w}" }
`

func TestSavedValuesComeBack(t *testing.T) {
	t.Chdir(t.TempDir())
	script := someValues + `save("a.json", {values: values, ranks: ranks}); loaded = load("a.json")` + sameValues + `
		for [r, s] in zip(ranks, loaded.ranks) { assert str(r) == str(s) and json(r) == json(s) }
		save("b.json", loaded); read_text("a.json") == read_text("b.json")`
	if got := evaluate(t.Context(), Predeclared(), script); got != "true" {
		t.Error(got)
	}
}

// The file was written by version 1.0.0, and must never be written again.
func TestVersionOneOfSavedValuesLoads(t *testing.T) {
	script := someValues + `loaded = load("testdata/saved-1.json")` + sameValues + "[[r.lower, r.upper, r.assumes] for r in loaded.ranks]"
	if got := evaluate(t.Context(), Predeclared(), script); !strings.HasPrefix(got, "[[3, 3, []], [0, ") || !strings.Contains(got, "GRH") {
		t.Error(got)
	}
}

func TestWhatCannotBeSavedLeavesTheFileAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	for value, want := range map[string]string{
		"[selmer(curve([0, 1]), 2)]":                    "has no saved form",
		"n -> n":                                        "has no saved form",
		"(fn() { L = []; append(L, L); L })()":          "contains itself",
		"selmer(curve([-25, 0]), 2).basis[1].rep":       "could not be loaded again",
		"covering(selmer(curve([0, 128]), 2).basis[1])": "carries a map",
	} {
		script := `save("a.json", 1); try { save("a.json", ` + value + `) } catch e { print(e.message) }; load("a.json")`
		if got := evaluate(t.Context(), Predeclared(), script); !strings.Contains(got, want) || !strings.HasSuffix(got, "\n1") {
			t.Errorf("%s gives %s", value, got)
		}
	}
}

func TestADamagedFileIsRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	evaluate(t.Context(), Predeclared(), `save("a.json", [rank(curve([0, 0, 1, -1, 0])), pi(), {1: x/3}])`)
	whole, _ := os.ReadFile("a.json")
	for _, change := range [][2]string{
		{`"version":1`, `"version":2`}, {"desc value", "other"}, {`]}]}`, ""}, {`[0,0]`, `[0,1]`}, {`[0,0]`, `[]`}, {`"1/3"`, `"1/0"`},
		{`"real number"`, `"function"`}, {`"0x1.9`, `"0y1.9`}, {`"parts":[1,`, `"parts":[`}, {`"value":`, `"values":`}, {`[0,0]`, `[0.5,0]`},
	} {
		if err := os.WriteFile("b.json", []byte(strings.Replace(string(whole), change[0], change[1], 1)), 0o666); err != nil {
			t.Fatal(err)
		}
		got := evaluate(t.Context(), Predeclared(), `try { load("b.json") } catch e { print(e.kind, e.message) }`)
		if !strings.Contains(got, "cannot load b.json") || strings.HasPrefix(got, "internal") {
			t.Errorf("%v gives %.200s", change, got)
		}
	}
}
