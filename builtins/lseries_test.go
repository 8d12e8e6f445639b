package builtins

import "testing"

// The orders of Sha and the labels are from Cremona's tables.
func TestBSD(t *testing.T) {
	checkScripts(t, "", [][2]string{
		{`[analytic_sha(curve(label)) for label in ["11a1", "37a1", "389a1", "5077a1", "571a1", "681b1", "1058d1"]]`, "[1, 1, 1, 1, 4, 9, 25]"},
		{`E = curve([0, 0, 8, -16, 0]); [analytic_sha(E, [6*point(E, 0, 0)]), E.label]`, `[1, "37a1"]`},
		{`analytic_sha(curve([1, -1, 0, -79, 289]))`, "1"},
		{`bsd(curve("571a1"))`, "Order of Sha      4 (conjectural: it assumes BSD)"},
		{`[bsd(curve("37a1"))]`, "[analytic rank 1 and #Sha = 1 (assuming BSD)]"},
		{`print(json(bsd(curve("37a1"), digits: 3)))`, `"regulator":"0.0511"`},
		{`analytic_sha(curve([0, 10^9 + 7]))`, "summed only up to"},
		{`analytic_sha(curve([0, cyclotomic_field(3).gen]))`, "over Q"},
		{`[curve(a).label for a in [[1/3, 1/7], [0, 10^9 + 7], [(2^521 - 1) * (2^607 - 1), 1], [0, cyclotomic_field(3).gen], [0, 5^6]]]`, `[nil, nil, nil, nil, "36a1"]`},
	})
}

func TestLSeriesIdentities(t *testing.T) {
	for _, claim := range []string{
		`l_coefficients(E, 60) == [an(E, n) for n in 1..60] and all(ap(E, p) == an(E, p) for p in primes(60)) and l_coefficients(E, 0) == []`,
		`all(ap(E, p) == p - len([1 for a in 1..p for b in 1..p if (a^3 - a - b^2 - b) % p == 0]) for p in primes(20))`,
		`l_value(E) == 0 and l_value(E, 1, 1) == l_leading(E) and l_value(E, -3) == 0 and l_value(E, 0) == 0`,
		`s = 12; l_value(E, s) == sum(a/n^s for [n, a] in enumerate(l_coefficients(E, 200)))`,
		// The functional equation between 3/2 and 1/2, where the values of Gamma have the ratio 1/2.
		`l_value(E, 3/2) * sqrt(real(37)) / (4*pi()) == -l_value(E, 1/2)`,
		`a = l_value(E, complex(1, 2)); b = l_value(E, complex(1, -2)); a.re == b.re and a.im == -b.im and a.im != 0`,
		`l_value(E, (real(10)^25 + 1/3) - real(10)^25).digits in 3..6`,
		`2*periods(E)[1] == real_period(E) and periods(E)[2].re == 0 and periods(curve([0, 0, 8, -16, 0]))[2] == periods(E)[2]/2`,
		`F = curve([0, 1]); [a, b] = periods(F); (b/a - 1/2)^2 == -1/12 and abs(b/a)^2 == 1/3`,
		`F = curve("y^2 + y/8 = x^3 - x^2/4"); division_polynomial(F, 5)(0) == 0 and division_polynomial(F, 4).degree == 9 and division_polynomial(F, 1) == 1`,
		`z = complex(3, -4); abs(z) == 5 and 1/z * z == 1 and z^100 / z^99 == z and type(z*complex(3, 4)) == "real number"`,
	} {
		if got := evaluate(t.Context(), Predeclared(), "E = curve([0, 0, 1, -1, 0]); "+claim); got != "true" {
			t.Errorf("%s\ngot %s", claim, got)
		}
	}
	checkScripts(t, "E = curve([0, 0, 1, -1, 0])", [][2]string{
		{"an(E, 0)", "n >= 1"}, {"ap(E, 4)", "not a prime"}, {"l_coefficients(E, 10^12)", "at most"}, {"l_value(E, 10^9)", "only for |s|"},
		{"l_value(E, x)", "not a polynomial"}, {"l_value(E, 1, -1)", "must lie in"}, {"division_polynomial(E, 10^4)", "the limit"},
		{"complex(1, 1) < 2", "no order"}, {"sqrt(complex(1, 1))", "a real number, not a complex number"}, {"2^complex(1, 1)", "integer exponent"},
	})
}

// With no search, the rank of F is only known to lie between the point that is given and 3.
func TestRankIntervalsServeAsNumbers(t *testing.T) {
	checkScripts(t, "r = rank(curve([0, 0, 1, -1, 0])); F = curve([0, 0, 1, -7, 6]); s = rank(F, [point(F, 1, 0)], search: false)", [][2]string{
		{"[r + 1, 2*r, -r, r % 2, r + r, r > 0, r <= 1/2, 1 >= r, r == real(1), r == rank(curve([-25, 0]))]", "[2, 2, -1, 1, 2, true, false, true, true, true]"},
		{"[s > 0, s >= 1, s <= 3, 3 >= s, s < 1, s > 3, s == 4, s == 3/2, r <= s, s == s, s == nil]", "[true, true, true, true, false, false, false, false, true, true, false]"},
		{"[r, {a: s}]", "[rank = 1, {a: 1 <= rank <= 3}]"},
		{"s + 1", "only known that 1 <= rank <= 3; use .lower or .upper"},
		{"list(0..r)", "[0, 1]"}, {"1..s", "only known that 1 <= rank <= 3"},
		{"s > 1", "only known"}, {"s == 2", "only known"}, {"r < s", "only known"}, {"s == r", "only known"},
		{`s < "a"`, "no order"}, {"s > nil", "no order"},
	})
}

func TestMessagesNameWhatWouldWork(t *testing.T) {
	checkScripts(t, "E = curve([0, 1])", [][2]string{
		{"is_square(real(2))", "must be an exact number or a rational function, not a real number"},
		{`reduce("a", 5)`, "a plane cubic"},
		{"reduce(cubic(x^3 + y^3 + z^3), 5)", "fit no form of reduce"},
		{"2^(1/2)", "sqrt(a)"},
		{"1.5", `real("1.5")`},
		{"powmod(1/7, 1, 7)", "1/7 has no residue modulo 7"},
		{"twist(E, 5)", "quadratic_twist(E, d)"}, {"tamagawa(E)", "tamagawa_numbers(E)"}, {"lfun(E, 1)", "l_value(E, s)"},
		{"IntegralPoints(E)", "integral_points(E)"}, {"ellap(E, 5)", "ap(E, p)"}, {"E.cremona_label", "E.label"},
	})
}
