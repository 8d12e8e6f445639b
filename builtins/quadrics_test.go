package builtins

import (
	"strings"
	"testing"
)

const pairSetting = `[u, v] = vars("u", "v"); C = quadrics(x^2 + y^2 - z^2, x^2 + 5*y^2 - u^2); Q = quartic(x^4 - 4*x^2 + 1); `

func TestQuadricsIdentities(t *testing.T) {
	for _, claim := range []string{
		`is_isomorphic(jacobian(C), curve([0, 6, 0, 5, 0])) and [1, 0, 1, 1] in C and [1, 1, 1, 1] not in C`,
		`quadrics(x^2 + y^2 - z^2, x^2 + 5*y^2 - 1) == C and quadrics(C.coeffs[1], C.coeffs[2]) == C`,
		`C.quartic.map(C.to_quartic([1, 0, 1, 1])) == C.map([1, 0, 1, 1])`,
		`D = transform(C, [[5, 1, 2, 0], [0, 3, 1, 1], [1, 1, 7, 0], [0, 0, 0, 1/2]]); M = minimise(D); R = reduce(M)
			all(R.map(P) == C.map(D.change(M.change(R.change(P)))) for P in find_points(R)) and R.c4 == jacobian(C).c4`,
		`D = four_descent(curve([0, 1, 1, -2, 0])); [is_equivalent(D[1], D[2]), is_equivalent(D[1], D[1])] == [false, true]`,
		`quadrics(x^2 + y^2 + z^2 + u^2, x^2 + 2*y^2 + 3*z^2 + 5*u^2).obstructions[1] == 0`,
		`f = isomorphism(Q, [0, 1]); P = 3*f([2, 1]); f(f.inverse(P)) == P and f.inverse(P) in Q and f.domain == Q`,
		`f = isomorphism(C, [1, 0, 1, 1]); f.inverse(f([1, 0, -1, 1])) == [1, 0, -1, 1] and f([2, 0, 2, 2]).order == 1`,
		`r = field(x^2 - 2, "r").gen; f = isomorphism(quartic(2*x^4 - 34), [1, r, 0]); f([1, -r, 0]).order == 2`,
		`len(four_descent(covering(selmer(isogenies(curve([0, 9, 0, -1, 0]), 2)[1]).class(5)))) > 0`,
		`"GenusOneModel([x1^2 + x2^2 - x3^2, x1^2 + 5*x2^2 - x4^2])" in to_magma(C)`,
		`E = curve([1, 0, 0, -3104, -66822]); D = four_descent(E, modulo: E.torsion.generators)
			[cassels_tate(D[1], D[1].quartic), cassels_tate(D[1], D[len(D)].quartic)] == [0, 1]`,
		`len(four_descent(quartic(x^3/4 - 2))) > 0 and four_descent(quartic(3*x^4 + 3)) == []`,
	} {
		if got := evaluateAlgebra(t, pairSetting+claim); got != "true" {
			t.Errorf("%s\ngot %s", claim, got)
		}
	}
}

func TestQuadricsRefusals(t *testing.T) {
	for _, c := range [][2]string{
		{`quadrics(x*y - z*u, 2*x*y - 2*z*u)`, "not independent"},
		{`quadrics(x^2 + y^2 - z^2, x*y)`, "cone"},
		{`quadrics(x*y - z*u, x*z - y^2)`, "singular"},
		{`quadrics(x^3 + y*z*u, x*y)`, "not quadratic forms"},
		{`quadrics(x^2 + y*z + u*v, x*y)`, "not quadratic forms"},
		{`quadrics([1, 2], [3])`, "10 coefficients"},
		{`quadrics(x^2 + w*y^2 - z^2, x^2 + 5*y^2 - u^2)`, "over Q only"},
		{`quadrics(C.forms[1], C.forms[2], curve([0, 1]))`, "not the Jacobian"},
		{`cassels_tate(C, Q)`, "do not cover the same curve"},
		{`cassels_tate(C, selmer(curve([0, 17]), 2).basis[1])`, "do not cover the same curve"},
		{`D = quadrics(x^2 + y^2 - 3*z^2, x^2 + 59*y^2 - u^2); cassels_tate(D, selmer(D.curve, 2).basis[1])`, "not in the 4-Selmer group"},
		{`C.map([1, 1, 1, 1])`, "not on the curve"},
		{`isomorphism(C, [0, 0, 0, 0])`, "not all 0"},
		{`isomorphism(Q, [1, 1])`, "not a point"},
		{`transform(C, identity_matrix(3))`, "4 x 4"},
		{`transform(C, identity_matrix(4), [[1, 1], [1, 1]])`, "not invertible"},
		{`minimise(C).change([1, 2, 3])`, "[x1, x2, x3, x4]"},
		{`four_descent(Q, modulo: [point(curve([0, 1]), 2, 3)])`, "not on"},
	} {
		if got := evaluateAlgebra(t, pairSetting+c[0]); !strings.Contains(got, c[1]) {
			t.Errorf("%s\ngot %s\nwant %s", c[0], got, c[1])
		}
	}
}
