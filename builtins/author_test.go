package builtins

import (
	"encoding/xml"
	"os"
	"strings"
	"testing"
)

// checkMentions requires each script to print some text among the rest.
func checkMentions(t *testing.T, wanted map[string]string) {
	t.Helper()
	for script, want := range wanted {
		if got := evaluate(t.Context(), Predeclared(), script); !strings.Contains(got, want) {
			t.Errorf("%s\ngives %.400s, not %s", script, got, want)
		}
	}
}

func TestFormatsAndRawStrings(t *testing.T) {
	checkMentions(t, map[string]string{
		`print(r"$10^{12}$ \n" + r"")`:             `$10^{12}$ \n`,
		`r = 1; n = 3; print("x^{n} {r}{[r][1]}")`: "x^3 11",
		`"$10^{12}$"`: "use a raw string",
		`print("{2/3:7.3}|{12:<4}|{"ab":4}|{"ab":>4}|{-7:.1f}")`:   "  0.667|12  |ab  |  ab|-7.0",
		`print("{pi():8.4}|{complex(1/8, -2):.1}|{pi()/10^9:.3}")`: "  3.1416|0.1 - 2.0*I|0.000",
		`print("{pi(5):.4}", decimal(100*pi(5), 2))`:               "3.1416 314.16",
		`"{pi(5):.5}"`: "not known to 5 decimal places",
		`"{x:.2}"`:     "need a rational or a real",
		`"{x:q}"`:      "starts a format",
		`print("{len({a: 1}):3}{pad(1, width: 2)}")`: "  1 1",
		`r"abc`: "not closed",
	})
}

func TestLongRuns(t *testing.T) {
	const spin = "fn spin() { while true { try { 1/0 } catch { } } }; "
	checkMentions(t, map[string]string{
		spin + `try { time_limit(1/50, spin) } catch e { print(e.kind, e.message) }; time_limit(9, () -> 5)`:       "timeout timeout: the limit of 20ms has passed\n5",
		spin + `try { time_limit(1/50, fn() { try { time_limit(99, spin) } catch { 1 } }) } catch e { e.message }`: "limit of 20ms",
		`try { time_limit(real("0.05"), () -> factor(next_prime(10^34) * next_prime(10^35))) } catch e { e.kind }`: "timeout",
		`try { exit(3) } catch { print("caught") }`:                                                                "exit(3)",
		`try { pmap(n -> 6/n, [1, 2, 0, 3]) } catch e { print(e.results, e.message) }`:                             "[6, 3] division by zero",
		`try { pmap(abs, [-1, "a"]) } catch e { print(e.results, e.column) }`:                                      "[1] 7",
		`[v.kind if type(v) == "error" else v for v in pmap(n -> 6/n, [0, 2], keep_errors: true)]`:                 `["value", 3]`,
		`L = pmap(abs, ["a"], keep_errors: true); print(L[1].line); error(L[1])`:                                   "abs: argument 1",
		spin + `pmap(n -> time_limit(1/50, spin), 1..2, keep_errors: true)[2].kind`:                                "timeout",
		`rank = 3; rank(curve([0, 1]))`: `rank = builtin("rank")`,
	})
}

// Each form is held to its definition, on seeded matrices of every shape and rank.
func TestNormalFormsOfMatrices(t *testing.T) {
	checkMentions(t, map[string]string{`
		fn draw(m, n) { matrix(m, n, (i, j) -> random(-9, 9)) }
		fn start(row) { position([a != 0 for a in row], true) }
		for trial in 1..150 {
			[m, n, r] = [random(1, 5) for k in 1..3]; M = draw(m, r) * draw(r, n) * [0, 1, 1, 1, 10^30][random(1, 5)]
			[D, U, V] = smith_form(M); d = [D[i][i] for i in 1..min(m, n)]
			assert U*M*V == D and abs(det(U) * det(V)) == 1 and D == matrix(m, n, (i, j) -> abs(d[i]) if i == j else 0)
			assert all(gcd(d[i], d[i + 1]) == d[i] for i in 1..len(d) - 1)
			H = hermite_form(M); starts = map(start, H.rows)
			assert H.nrows == M.rank and starts == unique(sort(starts))
			assert all(0 <= H[k][j] < H[i][j] for i, j in enumerate(starts) for k in 1..i - 1)
			if M.rank > 0 {
				B = lll(M)
				assert B.nrows == M.rank and hermite_form(B) == H and [smith_form(H)[1][i][i] for i in 1..M.rank] == d[1..M.rank]
				G = H * transpose(H); W = lll_gram(G); R = W * G * transpose(W)
				assert abs(det(W)) == 1 and R[1][1]^M.rank <= 2^(M.rank^2) * det(G)
			}
		}
		"done"`: "done",
		"lll_gram(matrix([[1, 2], [2, 1]]))": "positive definite",
		"smith_form(matrix([[1/2]]))":        "must be integers",
	})
}

func TestRealMatricesAgreeWithExactOnes(t *testing.T) {
	checkMentions(t, map[string]string{`
		for trial in 1..60 {
			n = random(1, 6); M = matrix(n, n, (i, j) -> random(-3, 3) / random(1, 3)); S = M * transpose(M)
			[A, B] = [matrix([[real(a) for a in row] for row in N.rows]) for N in [M, S]]
			assert det(A) == det(M) and A * transpose(A) == S and 2*A - M == A and A * list(1..n) == M * list(1..n)
			assert product(eigenvalues(B)) == det(S) and sum(eigenvalues(B)) == trace(S)
			try { assert inverse(A) == inverse(M) } catch e { assert det(M) == 0 and e.kind == "undecided" }
		}
		"done"`: "done",
	})
}

func TestFractionsAndFactors(t *testing.T) {
	checkMentions(t, map[string]string{`
		for trial in 1..200 {
			q = random(-10^6, 10^6) / random(1, 10^6)
			assert convergents(continued_fraction(q))[-1] == q and recognise(real(q)) == q
			p = [2, 3, 101][random(1, 3)]; f = x^6 + polynomial([random(-9, 9) for i in 1..6]); F = factor_mod(f, p)
			assert all(c % p == 0 for c in (f - product([g^e for [g, e] in F])).coeffs)
			assert sort([-g(0) % p for g in F.factors if degree(g) == 1]) == roots_mod(f, p)
			d = random(2, 10^4) * (-1)^trial
			assert is_square(d) or fundamental_discriminant(d) == discriminant(field(x^2 - d))
		}
		"done"`: "done",
		"continued_fraction(sqrt(real(7)))[1..9]":                           "[2, 1, 1, 1, 4, 1, 1, 1, 4]",
		"try { recognise(pi()) } catch e { e.kind }":                        "undecided",
		"[recognise(real(0)), recognise(real(-3)), recognise(pi() - pi())]": "[0, -3, 0]",
		"factor_mod(5*y^2 + y/2, 5)":                                        "3 * y",
	})
}

// The thirteen orders of class number 1 are classical. The class polynomials of -15, -20 and -235 are from gp.
func TestTwistsAndComplexMultiplication(t *testing.T) {
	checkMentions(t, map[string]string{
		`[cm_discriminant(curve_from_j(j)) for j in [0, 1728, -3375, 8000, -32768, 54000, 287496, -884736, -12288000, 16581375,
			-884736000, -147197952000, -640320^3, 1 - 640320^3, 1/2]]`: "[-3, -4, -7, -8, -11, -12, -16, -19, -27, -28, -43, -67, -163, 0, 0]",
		`[cm_discriminant(curve_from_j(field(f).gen)) for f in [x^2 + 191025*x - 121287375, x^2 - 1264000*x - 681472000,
			x^2 + 823177419449425920000*x + 11946621170462723407872000, x^2 - 2]]`: "[-15, -20, -235, 0]",
		`K = field(x^3 - 5); E = curve([0, 0, 1, 0, 0]); F = cubic_twist(E, 5)
			[is_isomorphic(E, F), is_isomorphic(base_change(E, K), base_change(F, K))]`: "[false, true]",
		`E = curve([3, 0]); is_isomorphic(quartic_twist(E, 25), quadratic_twist(E, 5))`: "true",
		`E = curve([0, 3]); is_isomorphic(sextic_twist(E, 125), quadratic_twist(E, 5))`: "true",
		"cubic_twist(curve([1, 1]), 2)": "needs j = 0",
		`curve(-2*(y^2 + x*y + 3*y - x^3 - 2*x^2 - 4*x - 5)).ainvs + curve(z^3 + 1).ainvs`: "[1, 2, 3, 4, 5, 0, 0, 0, 0, 1]",
		"curve(x^4 + 1)": "neither a monic cubic", "curve(y^2 - x^3 + x^2*y)": "neither a monic cubic",
	})
}

func TestPicturesOfDataKeepTextAsText(t *testing.T) {
	t.Chdir(t.TempDir())
	for script, marks := range map[string]string{
		`histogram("a.svg", [0, 1, 1, 1, 3], title: "<&>", x: "</svg>")`: "<title>1</title>|<title>3</title>|<title>0</title>",
		`histogram("a.svg", [n/7 for n in 0..99], bins: 4)`:              "<title>25</title>",
		`histogram("a.svg", [5, 5])`:                                     "<title>2</title>",
		`histogram("a.svg", [10^40, -10^40, pi()])`:                      "3 values",
		`scatter("a.svg", [[1, 1]], x: "<", y: "&")`:                     `cx="390.0" cy="264.0"`,
	} {
		if got := evaluate(t.Context(), Predeclared(), script); got != "" {
			t.Fatalf("%s gives %s", script, got)
		}
		svg, _ := os.ReadFile("a.svg")
		if err := xml.Unmarshal(svg, new(struct{})); err != nil {
			t.Errorf("%s: %v", script, err)
		}
		for mark := range strings.SplitSeq(marks, "|") {
			if !strings.Contains(string(svg), mark) {
				t.Errorf("%s lacks %s", script, mark)
			}
		}
	}
	checkMentions(t, map[string]string{
		`print(latex_table([["[a]_b", true, nil]]))`:                                   `{}[a]\_b & true &  \\`,
		`latex_table([{r: rank(curve([0, 0, 1, -1234567, 7654321]), search: false)}])`: "assuming GRH",
	})
}
