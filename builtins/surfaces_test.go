package builtins

import "testing"

const surfacePrelude = `F = function_field("t"); t = F.gen; u = function_field("u").gen
fn tate(b, c) { curve([1 - c, -b, -b, 0, 0]) }
fn types(E) { [f.kodaira for f in E.singular_fibres] }`

func TestRationalFunctions(t *testing.T) {
	checkScripts(t, surfacePrelude, [][2]string{
		{`[1/(t - 1) - 1/(t + 1), (t^2 - 1)/(t - 1) == t + 1, t/t == 1, (-2/t)^-2, 1/(1 - t)]`, `[2/(t^2 - 1), true, true, 1/4*t^2, -1/(t - 1)]`},
		{`[s] = vars("t"); [F(s^2)/s, t == s, len(unique([t/t, 1, t, t^2/t, 1/t]))]`, `[t, true, 3]`},
		{`f = (x - t)*(x + 1/t); [f, f(t), f(t: 2), f/(x - t)]`, `[x^2 + (-t^2 + 1)/t*x - 1, 0, x^2 - 3/2*x - 1, x + 1/t]`},
		{`(1/t)(field(x^2 + 1, "i").gen)`, `-i`},
		{`t + u`, "cannot mix Q(t) and Q(u)"},
		{`t/(t - t)`, "division by zero"},
		{`t/x`, "only t can stand in a denominator"},
		{`(1/t)(0)`, "has a pole at t = 0"},
		{`t^(10^30)`, "degree above 1000"},
		{`f = t + 1; for i in 1..99 { f *= f }`, "degree above 1000"},
		{`t^(1/2)`, "the exponent must be an integer"},
		{`function_field("x")`, "another name"},
		{`print(latex((t + 1)/t^2))`, `\frac{t + 1}{t^{2}}`},
		{`print(to_gp(curve([1/t, t])))`, `ellinit([0, 0, 0, (1)/(t), t])`},
	})
}

func TestCurvesOverFunctionFields(t *testing.T) {
	checkScripts(t, surfacePrelude, [][2]string{
		// Kodaira's table, and the modular surfaces of levels 5 and 2.
		{`[types(curve([0, t^n])) for n in 1..6]`, `[["II", "II*"], ["IV", "IV*"], ["I0*", "I0*"], ["IV*", "IV"], ["II*", "II"], []]`},
		{`[types(curve([1/t, 0])), types(curve([1 - t, -t, -t, 0, 0])), types(curve([0, -1 - t, 0, t, 0]))]`,
			`[["III*", "III"], ["I5", "I1", "I5"], ["I2", "I2", "I2*"]]`},
		{`[tate(t^3 - t^2, t^2 - t).torsion.invariants, curve([0, 1 + t^2, 0, t^2, 0]).torsion.invariants]`, `[[7], [4, 2]]`},
		{`a = t/(t + 10^20); E = tate(a + a^2, a); [E.torsion.generators[1].order, point(E, 0, 0) in E.torsion.points]`, `[6, true]`},
		// The fibres at 11 and at 261, which are tried first, have more torsion than the curve.
		{`curve([0, (t - 11)*(t - 261) + 1]).torsion.order`, `1`},
		// A torsion section, and the generator of the lattice A1* beside a fibre III*. Then heights must be quadratic.
		{`[height(point(curve([0, t^2]), 0, t)), height(point(curve([t, 1]), 0, 1))]`, `[0, 1/2]`},
		{`P = point(curve([t, t^2]), 0, t); [height(n*P)/n^2 for n in 1..5] == [height(P)] * 5`, `true`},
		{`P = point(curve([t, t + 3, t^2*(t - 1)^2, 0, 0]), 0, 0); [height(n*P)/n^2 for n in 1..6] == [height(P)] * 6`, `true`},
		{`P = point(curve([-t^2, t^2]), t, t); height(specialise(P, (u^3 + 1)/u)) == 3*height(P)`, `true`},
		// On a constant curve every height is 0, and still a point may have infinite order.
		{`P = point(curve([0, 0, t^3, -t^4, 0]), 0, 0); [P.order, height(P), len(independent([P, 2*P]))]`, `[0, 0, 1]`},
		// The first fibre that is tried, at 10, makes this section torsion.
		{`E = curve([t - 10, 1]); is_independent([point(E, 0, 1)])`, `true`},
		{`specialise(2*point(curve([1, t^2]), 0, t), 0)`, "O"},
		{`specialise(curve([0, t]), 0)`, "singular at t = 0, where its discriminant is 0"},
		{`specialise(curve([1, 1/t]), 0)`, "a coefficient has a pole"},
		{`curve([-3*t^2, 2*t^3])`, "is singular"},
		{`curve([x, t])`, "does not lie in Q(t)"},
		{`point(curve([0, t]), 1, 1)`, "is not on"},
		{`10^9*point(curve([t, 1]), 0, 1)`, "the limit"},
		{`rank(curve([t, 1]))`, "no descent over Q(t)"},
		{`is_isomorphic(specialise(jacobian(cubic(x^3 + t*y^3 + 5/t*z^3 + x*y*z)), 7), jacobian(cubic(x^3 + 7*y^3 + 5/7*z^3 + x*y*z)))`, `true`},
		{`quartic((x - t)^2*(x^2 + 1))`, "is singular"},
		{`cubic(t*x*y*z)`, "is singular"},
		{`quartic(x^5 + t)`, "is not a form of degree 4"},
		{`isomorphism(quartic(x^4 + t), [1, 1])`, "is not a point"},
	})
}

// The sum over the zeros is 1 for each at the centre, and little more for a small conductor. The curves of
// ranks 0 to 3 are 11a1, 37a1, 389a1 and 5077a1; the last model is 37a1 again.
func TestSumsOverPrimes(t *testing.T) {
	checkScripts(t, `list = [curve(a) for a in [[0, -1, 1, -10, -20], [0, 0, 1, -1, 0], [0, 1, 1, -2, 0], [0, 0, 1, -7, 6], [0, 0, 1/125, -1/625, 0]]]`, [][2]string{
		{`[floor(20*analytic_rank_bound(E, 10^4).sum) for E in list]`, `[0, 20, 40, 60, 20]`},
		{`json(analytic_rank_bound(list[2], 100))`, `\"assumes\":[\"BSD\",\"GRH\"]`},
		{`mestre_nagao(list[2], 100) == mestre_nagao(list[5], 100)`, `true`},
		{`abs(mestre_nagao(list[4], 100) - sum([log((p + 1 - ap(list[4], p))/p) for p in primes(5, 99)])) < 1/100`, `true`},
		{`mestre_nagao(list[1], 10^6)`, "must lie in 16..32768"},
		{`analytic_rank_bound(list[1], 0)`, "must lie in 10.."},
	})
}
