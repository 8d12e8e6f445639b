package builtins

import (
	"fmt"
	"strings"
	"testing"
)

// roundTrips checks that E and the point P on it come back from every form in which a script saves them.
const roundTrips = `
fn comes_back(E, P) {
    write_csv("t.csv", [{curve: E, points: P}, {curve: E, points: [P, E.zero]}])
    rows = read_csv("t.csv")
    write_text("t.json", json([{ainvs: E, points: [P]}, {ainvs: E}]))
    for saved in [str(E), json(E), parse_json(json(E)), rows[1].curve] {
        assert curve(saved) == E, "the curve {saved}"
    }
    for path in ["t.csv", "t.json"] { assert read_curves(path) == [E, E], read_text(path) }
    for saved in [str(P), json(P), parse_json(json(P)), rows[1].points] {
        assert point(E, saved) == P, "the point {saved} on {E}"
    }
    for saved in [str([P, E.zero]), json([P, E.zero]), rows[2].points] {
        assert parse_points(E, saved) == [P, E.zero], "the points {saved} on {E}"
    }
}
fn through(K, a) {
    [a1, a2, a3, a4, u, v] = a
    E = curve([a1, a2, a3, a4, v^2 + a1*u*v + a3*v - u^3 - a2*u^2 - a4*u], over: K)
    comes_back(E, point(E, u, v))
    comes_back(E, E.zero)
}
fn rational(digits) { random(-10^digits, 10^digits) / [1, 1, random(1, 10^digits)][random(1, 3)] }
fn element(K, digits) {
    if random(1, 4) == 1 { return random(-1, 1) }
    if K == QQ { return rational(digits) }
    if random(1, 3) == 1 { return element(K.base, digits) }
    sum([element(K.base, digits) * K.gen^i for i in 0..K.degree - 1])
}
fn trial(K, number) {
    try { through(K, [number() for i in 1..6]); 1 } catch e { if "singular" in e.message { 0 } else { error(e) } }
}
`

func TestCurvesAndPointsComeBack(t *testing.T) {
	t.Chdir(t.TempDir())
	const tower = `extension(field(x^2 - 2, "w"), x^2 - field(x^2 - 2, "w").gen - 1/3, "w_1")`
	var scripts []string
	for _, field := range []string{
		"QQ", `field(x^2 - 2, "w")`, `field(3*x^3 - x + 5, "θ")`, `cyclotomic_field(5, "z")`, `field(x^2 + 1, "x")`, `field(x^2 + 7, "y")`,
		`field(x^2 + 3, "E")`, `field(x^2 + 5, "alpha")`, tower, `extension(` + tower + `, x^2 + 1, "i")`,
	} {
		scripts = append(scripts, "K = "+field+"; sum([trial(K, () -> element(K, d)) for d in [0, 0, 1, 1, 3, 20, 40]]) > 3")
	}
	for _, size := range []string{"2", "7", "8", "9", "next_prime(2^70)", "next_prime(2^60)^3"} {
		scripts = append(scripts, fmt.Sprintf(`F = finite_field(%s)
			sum([trial(F, () -> sum([random(0, F.order) * F.gen^i for i in 0..2])) for n in 1..12]) > 2`, size))
	}
	for _, name := range []string{"t", "u"} {
		scripts = append(scripts, `F = function_field("`+name+`"); f = n -> sum([rational(2) * F.gen^i for i in 0..random(0, n)])
			sum([trial(F, () -> f(n) / [1, f(n)^2 + 1][random(1, 2)]) for n in [0, 1, 1, 2]]) > 2`)
	}
	scripts = append(scripts,
		`E = curve([0, 1], over: function_field("w")); curve(json(E)) == E and curve(str(E), over: E.field) == E`,
		`E = curve([3^250000, 4]); P = point(E, 0, 2); curve(json(E)) == E and curve(str(E)) == E and point(E, str(2*P)) == 2*P`,
		`K = field(x^2 - 2, "w"); rank(curve(json(curve([0, -432], over: K)))).upper == 1`,
		`E = curve([0, 0, 1, -1, 0]); P = 40*point(E, 0, 0); rank(E, points: parse_json(json([P])), search: false).lower == 1`,
		`K = field(x^2 - 2, "w"); E = curve([-2, 0]); P = point(E, K.gen, 0); parse_points(E, json(P), over: K) == [P]`,
		`K = field(x^2 - 2, "w"); E = curve([K.gen, 1]); curve(json({ainvs: E.ainvs, field: K})) == E and curve(json(E.ainvs), over: K) == E`,
	)
	for _, script := range scripts {
		if got := evaluate(t.Context(), Predeclared(), roundTrips+script); got != "true" {
			t.Errorf("%s: %.600s", script, got)
		}
	}
}

func TestSavedValuesAreNotMisread(t *testing.T) {
	for script, want := range map[string]string{
		`curve(json({curves: [[0, 1], [0, 2]]}))`:          "holds 2",
		`curve("y^2 = x^3 + 1 over F_9")`:                  "needs its generator",
		`curve("y^2 = x^3 + t over F_5(t) with t^2 = -1")`: "reducible",
		`curve("y^2 = x^3 + 1 over Q(i)")`:                 "only curves over Q",
		`curve("y^2 = x^4 + t over Q(t)")`:                 "expected two or five",
		`curve("y^2 = x^3 + a over Q(t)")`:                 "a is neither",
		`curve("[0, [0, 1]]")`:                             "column",
		`point(curve([0, 1]), "(0, 1), (2, 3)")`:           "holds 2",
		// (0, 1), (1, 0) and (w, 1) are all on this curve.
		`parse_points(curve([-2, 1], over: field(x^2 - 2, "w")), "[[0,1],[1,0]]")`: "this could be",
	} {
		if got := evaluate(t.Context(), Predeclared(), script); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", script, got, want)
		}
	}
}
