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

func TestRankOfAnEquation(t *testing.T) {
	checkScripts(t, `r = rank("y^2 = 2x^4 - 1"); [X, Y] = r.formulas`, [][2]string{
		{`[r == 1, r + 1, r.soluble, r.equation, r.variables]`, `[true, 2, true, "y^2 = 2x^4 - 1", ["x", "y"]]`},
		{`P = point(r.jacobian, X(-13, 239), Y([-13, 239])); [f(P.x, P.y) for f in r.inverse_formulas]`, "[-13, 239]"},
		{`(Y^2 - X^3 - 8*X).numerator % (2*x^4 - 1 - y^2)`, "0"},
		{`X(1, 1)`, "division by zero"},
		{`[rank([x^2 + 5 - y^2, x^2 - 5 - z^2]).lower, rank("389a1").lower, rank("x^2 + y^2 = 3").obstructions]`, "[1, 2, [2, 3]]"},
		{`rank("a^2 = 2b^4 - 1", points: [[239, 13]], search: false).equation_points[1]`, "[239, 13]"},
		{`rank(cubic(3*x^3 + 4*y^3 + 5*z^3)).soluble`, "false"},
		{`rank("y^2 = x^4 + 1", points: [[1, 1]])`, "point 1, (1, 1), is not on"},
		{`f = isomorphism(cubic(x^3 + y^3 - 9*z^3), [1, -1, 0]); to_gp(f.formulas[1])`, "(3*z)/(x + y)"},
	})
}

func TestIntegralPointsOfEquations(t *testing.T) {
	checkScripts(t, `q = "y^2 = 2x^4 - 1"; L = integral_points(q)`, [][2]string{
		{`[L == integral_points(y^2 - 2*x^4 + 1), L == integral_points(quartic(2*x^4 - 1)), len(L)]`, "[true, true, 8]"},
		{`[L == integral_points(q, generators: g) for g in [[[13, 239]], L.basis]]`, "[true, true]"},
		{`[L.bounds[1] > 10^100, L.bounds[-1] < 1000, L.tried > 0, "David" in L.proof]`, "[true, true, true, true]"},
		{`integral_points(q, generators: [[2, 3]])`, "generator 1, [2 3], is not a point"},
		{`integral_points(q, generators: [point(curve([0, -2]), 3, 5)])`, "not the Jacobian"},
		{`s_integral_points(q, [2])`, "but not on"},
		{`s_integral_points(curve([0, -2]), [4])`, "not a prime"},
		{`s_integral_points(curve([0, -2]), []) == integral_points(curve([0, -2]))`, "true"},
		{`s_integral_points("2y^2 = 2x^3 - 4", [5, 2, 5]) == s_integral_points(curve([0, -2]), [2, 5])`, "true"},
	})
}
