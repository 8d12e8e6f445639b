package builtins

import "testing"

// y^2 = x^3 + 17 has rank 2 and 16 integral points (Nagell).
func TestGeneratorsOfIntegralPointsAreChecked(t *testing.T) {
	checkScripts(t, "E = curve([0, 17])", [][2]string{
		{`integral_points(E, generators: [[-2, 3]])`, "has 2 independent points"},
		{`integral_points(E, generators: [])`, "span a group of rank 0"},
		{`L = integral_points(E, generators: [[-2, 3], [2, 5], [4, 9]]); [len(L), L.assumes]`, "[16, []]"},
	})
}

func TestIntegralPointsCompareByValue(t *testing.T) {
	checkScripts(t, "E = curve([0, -2]); L = integral_points(E)", [][2]string{
		{`[[3, 5] in L, point(E, 3, -5) in L, [5, 3] in L, point(curve([1, -5]), 3, 5) in L]`, "[true, true, false, false]"},
		{`[L == [[3, -5], [3, 5]], [[3, -5], [3, 5]] == L, L == L.points, L == [[3, 5]]]`, "[true, true, true, false]"},
		{`M = integral_points("y^2 = x^3 - 2"); [L == M, L[1] in M]`, "[true, true]"},
		{`3 in L`, "holds points or pairs"},
	})
}

func TestIntegralPointsAreInTheOrderOfTheLetters(t *testing.T) {
	checkScripts(t, "", [][2]string{
		{`integral_points("a^2 + 7 = b^3")`, "[[-181, 32], [-1, 2], [1, 2], [181, 32]]"},
		{`integral_points("x^2 + 2 = y^3", generators: [[5, 3]])`, "[[-5, 3], [5, 3]]"},
		{`integral_points("v^2 + 2 = u^3")`, "[[3, -5], [3, 5]]"},
	})
}
