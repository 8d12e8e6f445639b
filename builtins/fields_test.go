package builtins

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"desc/builtins/internal/curves"
)

// A curve over K whose coefficients are rational must never be answered over Q. Every function that takes a curve,
// a point or an isogeny first is either known to work over K, or must refuse.
func TestNoFunctionAnswersOverQInSilence(t *testing.T) {
	overFields := strings.Fields(`point lift_x isogenies isogeny_class isomorphism is_isomorphic local_data weil_pairing selmer cohomology
		rank mordell_weil height height_pairing height_matrix regulator independent is_independent saturate quadratic_twist
		base_change is_minimal reduce division_polynomial parse_points`)
	arguments := map[string]string{"E": "E", "P": "P", "points": "[P]", "phi": "isogenies(E, 3)[1]", "p": "3", "n": "3", "text": `"(0, 3)"`,
		"D0": "12", "f": "7", "F": "[1, 24, -3]", "bound": "10"}
	t.Chdir(t.TempDir())
	setup := curves.RootTwo + "E = curve([0, 9], over: K); P = point(E, -2, 1); "
	for _, s := range subjects {
		for _, b := range s.Builtins {
			params := strings.Split(b.Sig[len(b.Name())+1:len(b.Sig)-1], ", ")
			if !slices.Contains([]string{"E", "P", "points", "phi"}, params[0]) || slices.Contains(overFields, b.Name()) || b.Name() == "plot" {
				continue
			}
			params = slices.DeleteFunc(params, func(p string) bool { return strings.Contains(p, "=") })
			for i, p := range params {
				params[i] = arguments[p]
			}
			call := fmt.Sprintf("%s(%s)", b.Name(), strings.Join(params, ", "))
			if got := evaluate(t.Context(), Predeclared(), setup+"try { print("+call+") } catch e { print(e.kind) }"); got != "unsupported" {
				t.Errorf("%s gives %.200s", call, got)
			}
		}
	}
	for _, call := range []string{"selmer(E, 3)", "cohomology(E, 3)", `plot("E.svg", E)`, "selmer(isogenies(curve([0, -1, 1, 0, 0], over: K), 5)[1])"} {
		if got := evaluate(t.Context(), Predeclared(), setup+"try { print("+call+") } catch e { print(e.kind) }"); got != "unsupported" {
			t.Errorf("%s gives %.200s", call, got)
		}
	}
}

func TestCurvesOverFields(t *testing.T) {
	const sha = `a = field(x^2 - 10, "a").gen; phi = isogenies(curve([0, -a - 1, 0, 2*a - 4, 4*a - 13]), 3)[1]; `
	for script, want := range map[string]string{
		"curve([K(0), K(-432)])": "y^2 = x^3 - 432 over Q(s) with s^2 - 2 = 0",
		"E = curve([0, 1], over: K); [curve(E.ainvs) == E, E == curve([0, 1])]":         "[true, false]",
		"len(unique([curve([0, 1], over: K), curve([0, 1])]))":                          "2",
		"quadratic_twist(curve([1, 0], over: K), 3).field == K":                         "true",
		`curve("y^2 = x^3 - 2x", over: K).torsion.order`:                                "4",
		"lift_x(curve([0, 1], over: K), 1)":                                             "[(1, -s), (1, s)]",
		"E = curve([0, -1, 1, 0, 0], over: K); [E.conductor, E.conductor.norm]":         "[(11), 121]",
		"local_data(curve([0, -1, 1, 0, 0], over: K), 3).ap":                            "-5", // a_3^2 - 6, with a_3 = -1
		"try { local_data(curve([0, s]), 7) } catch e { print(e.message) }":             "Q(s) has 2 primes above 7; take one from primes_above(K, 7)",
		"len(isogeny_class(curve([0, -1, 1, 0, 0], over: K)))":                          "3",
		"print(latex(curve([0, s])))":                                                   `y^{2} = x^{3} + s\text{ over }\mathbb{Q}[s]/\left(s^{2} - 2\right)`,
		"print(to_gp(curve([0, 1], over: K)))":                                          "s = 's;\ns = Mod(s, s^2 - 2);\nellinit([0, 0, 0, 0, 1], nfinit(s.mod))",
		"C = quartic(x^4 + 2, over: K); C.map([0, s]) in C.curve":                       "true",
		"quartic([-1, 0, 0, 0, -s]).obstructions[1] == real_places(K)[2]":               "true",
		"S = selmer(curve([-1, 0], over: K), 2); all([c in S and c*c == 1 for c in S])": "true",
		// The curve is 2.2.40.1-324.2-b1 of Cremona and the LMFDB, with Sha of order 9.
		sha + "S = selmer(phi); cassels_tate(S).rank + cassels_tate(S.dual).rank":                                    "2",
		sha + "S = selmer(phi); H = S.cohomology; all([H.at(v).in_image(c) for c in S.basis for v in H.places])":     "true",
		sha + "c = selmer(phi).basis[1]; is_isomorphic(jacobian(covering(c)), phi.domain)":                           "true",
		"F = finite_field(8); t = F.gen; [t^7 == 1, len([a for a in F]), curve([1, 0, 0, 0, t]).order % 4, 1/t * t]": "[true, 8, 0, 1]",
		"try { reduce(curve([0, 1]), 3) } catch e { print(e.kind) }":                                                 "value",
	} {
		if got := evaluate(t.Context(), Predeclared(), curves.RootTwo+script); got != want {
			t.Errorf("%s\ngot:  %s\nwant: %s", script, got, want)
		}
	}
}
