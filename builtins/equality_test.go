package builtins

import (
	"strings"
	"testing"
)

const comparands = `E = curve([0, 17]); T = curve([0, 1]); P = point(E, -2, 3); K = field(x^2 + 5); F = finite_field(7); `

// A value that is made twice equals itself. Where a type has no equality, == must say so.
func TestEqualValuesAreNeverCalledDifferent(t *testing.T) {
	for script, defined := range map[string]bool{
		"curve([0, 1]).torsion":                      true,
		"mordell_weil(curve([0, 17]))":               true,
		"isomorphism(curve([0, 64]), curve([0, 1]))": true,
		"class_group(field(x^2 + 5))":                true,
		"unit_group(field(x^2 - 5))":                 true,
		"selmer(curve([0, 17]), 2)":                  true,
		"bsd(curve([0, 0, 1, -1, 0]))":               false,
	} {
		got := evaluate(t.Context(), Predeclared(), script+" == "+script)
		if defined && got != "true" || !defined && !strings.Contains(got, "compare their fields") {
			t.Errorf("comparing %s with itself gave %s", script, got)
		}
	}
}

func TestComparisonsAcrossSpellings(t *testing.T) {
	for script, want := range map[string]string{
		"[P == [-2, 3], [-2, 3] == P, P == [-2, -3], P - P == 0, P == 0]":           "[true, true, false, true, false]",
		"[[2, 3] in T.torsion, [2, 4] in T.torsion, T.torsion == T.torsion.points]": "[true, false, true]",
		"[T.torsion == E.torsion, mordell_weil(T) == mordell_weil(E)]":              "[false, false]",
		"point(curve([0, 17], over: F), 5, 3) == [5, 3]":                            "true",
		"len(unique([T.torsion, curve([0, 1]).torsion]))":                           "1",
		"curve([0, 0, 1, -1, 0], over: K).conductor == primes_above(K, 37)[1]":      "true",
		"curve([0, 0, 1, -1, 0], over: K).conductor == 37":                          "cannot be compared with a number",
		"P == base_change(P, K)":                                                    "not on y^2 = x^3 + 17",
		"[is_power(22548^22548, 3), is_power(22548^22548 + 1, 3)]":                  "[true, false]",
	} {
		if got := evaluate(t.Context(), Predeclared(), comparands+script); !strings.Contains(got, want) {
			t.Errorf("%s gave %s, not %s", script, got, want)
		}
	}
}
