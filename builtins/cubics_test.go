package builtins

import (
	"strings"
	"testing"
)

const cubicSetting = `C = cubic(x^3 + y^3 - 9*z^3); A = quaternion_algebra(1, 3); [one, a, b, ab] = A.basis; `

func TestCubicAndAlgebraIdentities(t *testing.T) {
	for _, claim := range []string{
		`E = curve([1, -1, 1, 4, 6]); cubic(E).curve == E and cubic(E).map([0, 2, 1]) == 3*point(E, 0, 2)`,
		`cubic(-C.form).map([1, 2, 1]) == -C.map([1, 2, 1]) and [1, 2, 1] in C and [1, 1, 1] not in C`,
		`D = transform(C, [[5, 1, 2], [0, 3, 1], [1, 1, 7]], 1/4); M = minimise(D); R = reduce(M)
			all(R.map(P) == C.map(D.change(M.change(R.change(P)))) for P in find_points(R))`,
		`D = covering(selmer(isogenies(curve([0, 900]), 3)[1].dual).cohomology.class(60)); R = reduce(minimise(D))
			R.curve == curve([0, 900]) and R.map(find_points(R)[1]).order == 3 and jacobian(R) == curve([0, -24300])`,
		`D = cubic(x^3 + 2*y^3 + 5*z^3); f = isomorphism(D, [-t, 1, 0]); f([-t*w, 1, 0]).order == 3`,
		`find_points(C, 10^9, first: true) == [[1, -1, 0]] and find_points(cubic(x^3 + 2*y^3 + 4*z^3), first: true) == []`,
		`a*b == ab and b*a == -ab and b^-2 == 1/3 and 3/b == b and a^(10^30) == 1 and norm(1 + a) == 0`,
		`f = trivialise(A); f(a*b + 2) == f(a)*f(b) + 2 and f.inverse(f(ab)) == ab and det(f(2 + b)) == norm(2 + b)`,
		`algebra(A.constants) == A and A != quaternion_algebra(1, 2) and ramified_places(A) == []`,
	} {
		if got := evaluateAlgebra(t, cubicSetting+claim); got != "true" {
			t.Errorf("%s\ngot %s", claim, got)
		}
	}
}

func TestCubicAndAlgebraRefusals(t *testing.T) {
	for _, c := range [][2]string{
		{`cubic(x*y*z)`, "singular"},
		{`cubic([1, 2, 3])`, "10 coefficients"},
		{`cubic(x^2 + y^3 + z^3)`, "not a form of degree 3"},
		{`cubic(C.form, curve([0, 1]))`, "not the Jacobian"},
		{`C.map([1, 1, 1])`, "not on the cubic"},
		{`isomorphism(C, [0, 0, 0])`, "not all 0"},
		{`transform(C, [[1, 2, 3], [2, 4, 6], [0, 0, 1]])`, "not invertible"},
		{`transform(C, identity_matrix(3, 5))`, "over F_5"},
		{`transform(C, M)`, "3 x 3"},
		{`minimise(cubic(x^3 + y^3 + w*z^3))`, "over Q"},
		{`find_points(C, 10^30)`, "would take years"},
		{`is_locally_soluble(C, 6)`, "not a prime"},
		{`equivalence(C, cubic(x^3 + y^3 + z^3))`, "not equivalent"},
		{`trivialise(quaternion_algebra(-1, -1))`, "ramified at 2, infinity"},
		{`1/(1 + a)`, "no inverse"},
		{`a + quaternion_algebra(1, 2).one`, "another algebra"},
		{`cyclic_algebra(w + 1, 2)`, "not another root"},
		{`cyclic_algebra(w*t, 2)`, "one polynomial over Q"},
		{`algebra([[[1, 0], [0, 1]], [[0, 1], [1, 0]]])`, "square"},
	} {
		if got := evaluateAlgebra(t, cubicSetting+c[0]); !strings.Contains(got, c[1]) {
			t.Errorf("%s\ngot %s\nwant %s", c[0], got, c[1])
		}
	}
}
