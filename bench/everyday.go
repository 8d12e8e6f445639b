package main

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
)

var seed = flag.Uint64("seed", 1, "draw the random inputs from this seed")

// A shape draws one input, as text that desc and gp both read.
type shape func(r drawer) string

type drawer struct{ *rand.Rand }

// within returns a nonzero integer of either sign, no larger than the bound.
func (r drawer) within(bound int) int { return (1 + r.IntN(bound)) * (1 - 2*r.IntN(2)) }

func list(entries ...int) string { return strings.ReplaceAll(fmt.Sprint(entries), " ", ",") }

func (s shape) draw(count int) []string {
	r, inputs := drawer{rand.New(rand.NewPCG(*seed, uint64(count)))}, make([]string, count)
	for i := range inputs {
		inputs[i] = s(r)
	}
	return inputs
}

func upTo(bound int) shape { return func(r drawer) string { return fmt.Sprint(2 + r.IntN(bound)) } }

func listsOf(length, bound int) shape {
	return func(r drawer) string {
		entries := make([]int, length)
		for i := range entries {
			entries[i] = r.within(bound)
		}
		return list(entries...)
	}
}

// The parities in these shapes keep the curves from being singular.
func generalCurves(a4, a6 int) shape {
	return func(r drawer) string { return list(0, r.IntN(3)-1, 1, r.within(a4), r.within(a6)) }
}

func curvesThroughOrigin(r drawer) string {
	return list(0, r.within(10), 2*r.IntN(40)+1, r.within(100), 0)
}
func curvesWithOrder2(r drawer) string { return list(0, 2*r.within(500)+1, 0, r.within(100_000), 0) }

// An everyday row adds up an integer function of each input a, in both languages. The sums must agree.
type everyday struct {
	name       string
	count      int
	inputs     shape
	ours, peer string
}

// The two languages read these alike.
const fieldOfDegree5 = "x^5 - 4*x^2 + x + 11"

var everydayRows = []everyday{
	{"conductors", 20000, generalCurves(1e4, 1e6), "curve(a).conductor", "ellglobalred(ellinit(a))[1]"},
	{"torsion groups", 40000, curvesWithOrder2, "curve(a).torsion.order", "elltors(ellinit(a))[1]"},
	{"root numbers", 20000, generalCurves(1e4, 1e6), "root_number(curve(a))", "ellrootno(ellinit(a))"},
	{"isogeny classes", 8000, curvesWithOrder2, "len(isogeny_class(curve(a)))", "#ellisomat(ellinit(a), , 1)[1]"},
	{"curves: a_p for p below 3000", 100, generalCurves(1e4, 1e6),
		"(E -> sum(ap(E, p) for p in primes(3000)))(curve(a))", "(E -> vecsum([ellap(E, p) | p <- primes([2, 3000])]))(ellinit(a))"},
	{"heights", 2000, curvesThroughOrigin,
		"round(10^6 * height(point(curve(a), 0, 0)))", "round(10^6 * ellheight(ellinit(a), [0, 0]))"},
	{"rational points times 101", 100, curvesThroughOrigin,
		"denominator((101 * point(curve(a), 0, 0)).x)", "denominator(ellmul(ellinit(a), [0, 0], 101)[1])"},
	{"points times 10^17 + 3, modulo a prime of 60 bits", 5000, curvesThroughOrigin,
		"((10^17 + 3) * reduce(point(curve(a), 0, 0), 10^18 + 9)).x.coeffs[1]", "lift(ellmul(ellinit(a, 10^18 + 9), [0, 0], 10^17 + 3)[1])"},
	{"factorisations of 13 digits", 40000, upTo(1e13), "len(prime_divisors(a))", "omega(a)"},
	{"gcds and decimal strings of 200000 digits", 4, upTo(1000),
		"len(str(11^(190000 + a) // gcd(3^(400000 + a) - 1, 7^(230000 + a) + 1)))",
		"#Str(11^(190000 + a) \\ gcd(3^(400000 + a) - 1, 7^(230000 + a) + 1))"},
	{"sums of 3000 fractions", 100, upTo(1000),
		"denominator(sum(1 / (2*n + a) for n in 1..3000))", "denominator(sum(n = 1, 3000, 1 / (2*n + a)))"},
	{"norms in a quintic field", 8000, listsOf(3, 1000),
		"numerator(norm((a[1]*t^3 + a[2])^4 / (t^2 + a[3])))", "numerator(norm((a[1]*t^3 + a[2])^4 / (t^2 + a[3])))"},
	{"powers of polynomials, and their values", 4000, listsOf(15, 1000),
		"substitute(polynomial(a)^10, x, 3)", "subst(Polrev(a)^10, x, 3)"},
	{"determinants of size 30", 200, listsOf(900, 1000),
		"det(matrix(30, 30, (i, j) -> a[30*(i - 1) + j]))", "matdet(matrix(30, 30, i, j, a[30*(i - 1) + j]))"},
	{"imaginary quadratic class groups", 250, upTo(5e6), "class_group(field(x^2 + a)).order", "bnfinit(x^2 + a, 1).no"},
}

func init() {
	for _, row := range everydayRows {
		benchmarks = append(benchmarks, benchmark{fmt.Sprintf("Everyday: %d %s", row.count, row.name), "gp",
			job{write: func() (job, error) {
				want, err := row.peerJob().output()
				return script(fmt.Sprintf("t = field(%s).gen\n%s\nprint(sum(%s for a in L) %% (10^30 + 57))",
					fieldOfDegree5, row.literal(), row.ours), want), err
			}},
			job{write: func() (job, error) { return row.peerJob(), nil }},
		})
	}
}

func (row everyday) literal() string {
	return "L = [" + strings.Join(row.inputs.draw(row.count), ",") + "];"
}

func (row everyday) peerJob() job {
	return gp(fmt.Sprintf("t = Mod(x, %s);\n%s\nprint(vecsum([%s | a <- L]) %% (10^30 + 57))",
		fieldOfDegree5, row.literal(), row.peer), "")
}
