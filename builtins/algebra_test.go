package builtins

import (
	"strings"
	"testing"

	"desc/builtins/internal/algebra"
	"desc/internal/algebra/nf"
)

// evaluateAlgebra runs a script with Q(w), its extension by a cube root of 2, Q(i), a matrix, and u with u^3 = 8.
func evaluateAlgebra(t *testing.T, script string) string {
	names := Predeclared()
	names["u"] = algebra.ElemValue(nf.Radical(nf.Q, 3, nf.Int(8), "u").Gen())
	return evaluate(t.Context(), names, `K = field(x^2 + x + 1, "w"); w = K.gen; L = extension(K, x^3 - 2, "t"); t = L.gen
		i = field(x^2 + 1, "i").gen; M = matrix([[1, 2], [3, 4]]); `+script)
}

func TestAlgebraicIdentities(t *testing.T) {
	for _, claim := range []string{
		// Mixing, equality and keys.
		`type(w^3) == "field element" and w^3 == 1 and (w^3).coeffs == [1, 0] and type(norm(w)) == "integer"`,
		`x - x == 0 and 2 == K(2) and L(w) == w and i^2 == -w^3 and w != i and x + w^3 == x + 1`,
		`len(unique([2, K(2), L(2), x - x + 2, w, L(w), x + 1, x + K(1)])) == 3`,
		`K(L(w)).field == K and w in L and t not in K and L([w, 1]) == t + w and QQ(K(3)) == 3`,
		`w^(10^100) == w and (t + w)^-3 * (t + w)^3 == 1 and K == cyclotomic_field(3)`,
		// Polynomials.
		`[(x^2 + y)(1, 2), (x^2 + y)(y: 2), (y + z)(1, 2, 3), (x^2 + x + 1)(w), (x - x)(5)] == [3, x^2 + 2, 5, 0, 0]`,
		`(x^3 - y^3)/(x - w*y) == (x - y)*(x - w^2*y) and x^3 // (x^2 + 1) == x and x^3 % (x^2 + 1) == -x`,
		`len(factor(x^3 + y^3 + z^3 - 3*x*y*z, K)) == 3 and len(roots(x^3 - 2, L)) == 3 and roots(x^3 - 2, K) == []`,
		`sum(c*m for [c, m] in ((x - y)^3).terms) == (x - y)^3 and polynomial((x^3 - w).coeffs) == x^3 - w`,
		// Fields.
		`minpoly(t + w, QQ) == resultant(y^3 - 2, (x - y)^2 + (x - y) + 1, y) and minpoly(L(w)) == x - w`,
		`product(s(t + w) for s in automorphisms(L)) == norm(t + w) and norm(t, QQ) == 4`,
		`[discriminant(L), signature(L), len(roots_of_unity(L)), unit_group(L).rank] == [-2^4 * 3^7, [0, 3], 6, 2]`,
		`product(P.norm^e for [P, e] in factor((t + 5)/(3*w + 1))) == norm((t + 5)/(3*w + 1), QQ)`,
		`primes_above(K, 7) == primes_above(K, 7) and primes_above(K, 7)[1] != primes_above(K, 7)[2]`,
		`[d for d in 1..200 if is_squarefree(d) and class_group(field(x^2 + d)).order == 1] == [1, 2, 3, 7, 11, 19, 43, 67, 163]`,
		`(F -> [class_group(F).log(P) == [0] for P in primes_above(F, 2) + primes_above(F, 59)])(field(x^2 + 23)) == [false, false, true, true]`,
		`[class_group(field(x^2 + 10^10 + 19), certify: c).assumes for c in [true, false]] == [[], ["GRH"]]`,
		`norm(u + 1) == 9 and (u + 1)/(u + 1) == 1 and not u.field.is_field and minpoly(u^2 + 2*u) == (x - 8)*(x + 4)`,
		// Matrices.
		`M^2 - 5*M - 2 == 0*M and M/M == M^0 and M[2][1] == 3 and M[1] == [1, 2] and M*[1, 1] == [3, 7] and [1, 1]*M == [4, 6]`,
		`(matrix([[1, 1], [1, 0]])^50)[1][2] == 12586269025 and matrix([[1, 1], [0, 1]], 7)^(7^30) == identity_matrix(2, 7)`,
		`all((A -> A*A^-1 == A^0 and A*solve(A, [1, 1]) == [1, 1])(A) for A in [M, w*M + t, matrix(M.rows, 5)])`,
		`(A -> [A.rank, A.kernel, A.left_kernel, A.rows])(matrix([[1, 2, 0], [-1, 1, 3]], 3)) == [1, [[1, 1, 0], [0, 0, 1]], [[1, 1]], [[1, 2, 0], [2, 1, 0]]]`,
		`(A -> [A.rank, len(A.kernel), A.rows, A.transpose.nrows])(matrix(0, 3, (a, b) -> 1, 3)) == [0, 3, [], 3] and det(matrix([], 3)) == 1`,
		`M != matrix(M.rows, 5) and det(matrix(M.rows, 5)) == 3`,
		// Integers.
		`all(sum(euler_phi(d) for d in divisors(n)) == n and sum(moebius(d) for d in divisors(n)) == 0 for n in 2..100)`,
		`len(primes(10^5)) == 9592 and primes(-5) == [] and next_prime(-5) == 2 and not is_prime(-3)`,
		`all(len(roots_mod(x^2 - a, 23)) == 1 + kronecker(a, 23) for a in -30..30)`,
		`all(crt([n % 4, n % 6, n % 9], [4, 6, 9]) == n for n in 0..35)`,
		`factor(12) == [[2, 2], [3, 1]] and factor(12) != factor(-12) and is_square(K(-3)) and not is_square(-3)`,
		`factor((2^521 - 1)*(2^127 - 1), primes: [2^127 - 1]).factors == [2^127 - 1, 2^521 - 1]`,
		`json([w/2, M, x + 1, factor(-4), K]) == json([[0, 1/2], M.rows, "x + 1", {unit: -1, factors: [[2, 2]]}, {base: "Q", gen: "w", polynomial: [1, 1, 1]}])`,
	} {
		if got := evaluateAlgebra(t, claim); got != "true" {
			t.Errorf("%s\ngot %s", claim, got)
		}
	}
}

func TestAlgebraicRefusals(t *testing.T) {
	for script, want := range map[string]string{
		"w + i":                         "type cannot mix Q(w)",
		"x*w + i":                       "type cannot mix",
		"(x + w)(i)":                    "type cannot mix",
		"matrix([[w, i]])":              "type cannot mix",
		"matrix([[w]]) * i":             "type cannot mix",
		"field(x^2 - 1)":                "value x^2 - 1 is reducible over Q",
		"field(x^2)":                    "value x^2 has a repeated factor",
		"field(x*y)":                    "value this needs a polynomial in one variable",
		"field(x^2 + w)":                "value the coefficients do not lie in Q",
		`field(x^2 + 1, "a b")`:         `value "a b" cannot be a name`,
		"field(x^500 - 2)":              "limit the field would have degree 500",
		`extension(K, x^2 + 3, "s")`:    "value x^2 + 3 is reducible over Q(w)",
		`extension(K, x^2 + 2, "w")`:    "value w already names",
		"K(t)":                          "value t does not lie in Q(w)",
		"1/(w - w)":                     "value division by zero",
		"1/(u - 2)":                     "value cannot divide by u - 2: it is a zero divisor",
		"class_group(u.field)":          "value Q(u) with u^3 - 8 = 0 is a product of fields",
		"1/x":                           "unsupported x does not divide 1, and only function_field has rational functions",
		`gcd(x, "a")`:                   "type gcd: g must be a polynomial, not a string",
		"x^(1/2)":                       "value the exponent must be an integer",
		"(x + y + z)^(10^6)":            "limit",
		"(1 + 2*w)^(10^12)":             "limit",
		"M^(10^12)":                     "limit",
		"(x^2 + y)(1)":                  "type a polynomial in x, y takes a value for each",
		"derivative(x*y)":               "value there are several variables",
		"M[1][2] = 5":                   "type a row of a matrix cannot be changed",
		"M * [1]":                       "value cannot apply * to shapes 2 x 2 and 1 x 1",
		"matrix([[1, 2], [3]])":         "value row 2 has length 1",
		"matrix([[1/3]], 3)":            "value 1/3 has no residue modulo 3",
		"matrix([[1]], 4)":              "value 4 is not a prime",
		"matrix([], 3) + matrix([], 5)": "type cannot mix matrices",
		"matrix([[1, 2], [2, 4]])^-1":   "value the matrix is singular",
		"solve(matrix([[0]], 3), [1])":  "insoluble",
		"identity_matrix(10^6)":         "limit",
		"crt([1, 2], [4, 6])":           "insoluble",
		"root(2)":                       "insoluble",
		"factor(0)":                     "value 0 has no factorisation",
		"factor(15, primes: [15])":      "value 15 is not a prime",
		"primes(10^12)":                 "limit",
		"divisors(factorial(100))":      "limit",
		"is_prime(2^4423 - 1)":          "limit",
		"class_group(field(x^2 + 10^30 + 57), certify: true)": "limit",
	} {
		if got := evaluateAlgebra(t, "try { "+script+" } catch e { print(e.kind, e.message) }"); !strings.HasPrefix(got, want) {
			t.Errorf("%s\ngot  %s\nwant %s", script, got, want)
		}
	}
}
