package checker_test

import (
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model/cubic"
	"desc/internal/numbers/local"
	"desc/internal/rank"
	"desc/internal/rank/certificate"
	"desc/internal/rank/checker"
)

// honest returns the certificate that desc writes for a curve.
func honest(t *testing.T, a1, a2, a3, a4, a6 int) *checker.Certificate {
	t.Helper()
	e, err := ec.FromInts(a1, a2, a3, a4, a6)
	if err != nil {
		t.Fatal(err)
	}
	r, err := rank.Of(t.Context(), e, rank.Options{})
	if err != nil {
		t.Fatal(err)
	}
	c, err := certificate.Of(t.Context(), r, 0)
	if err != nil {
		t.Fatal(err)
	}
	return parse[checker.Certificate](t, "%s", c.Text)
}

func parse[T any](t *testing.T, format string, args ...any) *T {
	t.Helper()
	value := new(T)
	if err := json.Unmarshal(fmt.Appendf(nil, format, args...), value); err != nil {
		t.Fatal(err)
	}
	return value
}

func ints(list ...int) []checker.Int {
	return seq.Map(list, func(n int) checker.Int { return checker.IntOf(arith.Int(n)) })
}

// mustFool checks that a forgery is rejected by one requirement and no other, and would prove an empty interval
// without it.
func mustFool(t *testing.T, w *checker.Certificate, requirement string) {
	t.Helper()
	if _, err := checker.Prove(t.Context(), w); err == nil || !strings.Contains(err.Error(), requirement) {
		t.Fatalf("got %v, not a rejection with %q", err, requirement)
	}
	claim, failures := checker.ProveLeniently(t.Context(), w)
	for _, err := range failures {
		if !strings.Contains(err.Error(), requirement) {
			t.Fatalf("it is also rejected with %q", err)
		}
	}
	if claim.Lower <= *claim.Upper {
		t.Errorf("without %q the forgery proves only %s", requirement, claim.Interval())
	}
}

// This curve has rank 1, and a point of order 5 with m = 15.
func fifteen(t *testing.T) *checker.Certificate { return honest(t, -14, -15, -15, 0, 0) }

func TestForgedPrime(t *testing.T) {
	w := fifteen(t)
	w.FiveOrSeven.Primes = ints(15, 59)
	mustFool(t, w, "is not proved to be prime")
}

// Modulo 35 the point (0, 1) of y^2 = x^3 + 1 has order 3.
func TestForgedPrimalityStep(t *testing.T) {
	w := honest(t, -34, -35, -35, 0, 0)
	w.FiveOrSeven.Primes = ints(35, 839)
	w.Primality = *parse[[]checker.PrimeStep](t, `[{"n": 35, "q": 3, "a": 0, "point": [0, 1]}]`)
	mustFool(t, w, "is too small to prove 35 prime")
	w.Primality = *parse[[]checker.PrimeStep](t, `[{"n": 35, "q": 17, "a": 0, "point": [0, 1]}]`)
	mustFool(t, w, "does not have order 17")
}

func TestForgedPoints(t *testing.T) {
	w := fifteen(t)
	w.Points = parse[checker.Points](t, `{"x": [1, 2, 3, 4], "characters": [], "torsion_prime": %v}`, w.Points.TorsionPrime)
	for p := 7; p < 59; p++ {
		for e := range p {
			if arith.IsSmallPrime(p) && (4*e*e*e+136*e*e+420*e+225)%p == 0 {
				w.Points.Characters = append(w.Points.Characters, checker.Character{Prime: ints(p)[0], Root: ints(e)[0]})
			}
		}
	}
	mustFool(t, w, "is no rational point")
}

// The twist of y^2 = x^3 - x by 5 has rank 1.
func TestForgedLinkToATwist(t *testing.T) {
	w, flat := honest(t, 0, 0, 0, -25, 0), honest(t, 0, 0, 0, -1, 0)
	w.Links, w.TwoIsogeny = flat.Links, flat.TwoIsogeny
	w.Links[0].Denominator[0] = checker.IntOf(arith.Mul(w.Links[0].Denominator[0].Big(), arith.Int(5)))
	mustFool(t, w, "does not map one curve to the next")
}

var x, y, z = poly.Var("x"), poly.Var("y"), poly.Var("z")

func formOf(coefficients []checker.Int) poly.Poly {
	return poly.Form(cubic.Vars, 3, seq.Map(coefficients, func(n checker.Int) nf.Elem { return nf.Big(n.Big()) }))
}

func listOf(f poly.Poly, degree int) []checker.Int {
	return seq.Map(f.FormCoeffs(cubic.Vars, degree), func(a nf.Elem) checker.Int { return checker.IntOf(a.Num()) })
}

// The norm of (A + wB)(A + w^2 B)^2 is a cube, but the form does not cut three times a divisor.
func TestForgedFormWithCommonZeros(t *testing.T) {
	w := honest(t, 0, 0, 0, 0, 9)
	descent := w.ThreeIsogeny
	a1, a3 := nf.Big(descent.A1.Big()), nf.Big(descent.A3.Big())
	m := x.Scale(a1.Times(3)).Sub(z.Scale(a1.Pow(3).Sub(a3.Times(27)).Times(12)))
	curve := poly.Sum(y.Pow(2).Mul(z), x.Pow(3).Neg(), m.Pow(2).Mul(z).Scale(nf.Int(3)))
	a, b := x.Add(y.Scale(nf.Int(4))), y
	h := poly.Sum(a.Pow(2), a.Mul(b).Neg(), b.Pow(2))
	descent.Curve.Pairings = []checker.Pushout{{
		C: listOf(curve, 3), Scale: checker.RatOf(big.NewRat(1, 1)), Prime: 101,
		P: listOf(h.Mul(a.Sub(b)), 3), Q: listOf(h.Mul(b).Neg(), 3), K: ints(1)[0], H: listOf(h, 2), G: listOf(poly.Poly{}, 3),
		Local: slices.Repeat([][3]checker.Int{[3]checker.Int(ints(0, 1, 0))}, len(descent.Primes)),
	}}
	mustFool(t, w, "have a common zero")
}

// 3 + w has norm 7, and (3 + w)(P + wQ) = (3P - Q) + w(P + 2Q).
func TestForgedFormTimesANewPrime(t *testing.T) {
	w := honest(t, 0, 0, 0, 0, 900)
	side := &w.ThreeIsogeny.Curve
	forged := side.Pairings[0]
	p, q := formOf(forged.P), formOf(forged.Q)
	forged.P, forged.Q = listOf(p.Scale(nf.Int(3)).Sub(q), 3), listOf(p.Add(q.Scale(nf.Int(2))), 3)
	forged.K, forged.G = checker.IntOf(arith.Mul(forged.K.Big(), arith.Int(7))), listOf(formOf(forged.G).Scale(nf.Int(7)), 3)
	side.Pairings = append(side.Pairings, forged)
	mustFool(t, w, "has the factor 7 outside the listed primes")
}

func TestForgedLocalPoints(t *testing.T) {
	w := honest(t, 0, 0, 0, 0, 9)
	side := &w.ThreeIsogeny.Curve
	for n := 1; n <= 4; n++ { // y - sqrt(-3) M then runs through several classes
		point := [3]checker.Int(ints(1, n*1944, 1))
		side.Local = append(side.Local, checker.LocalPoint{Prime: ints(3)[0], Point: point})
	}
	mustFool(t, w, "is not near enough to a point")

	w = honest(t, 0, 0, 0, -25, 0)
	w.TwoIsogeny.Curve.Local = *parse[[]checker.LocalX](t, `[{"place": 5, "x": 2}, {"place": 2, "x": 3}, {"place": 2, "x": 2},
		{"place": 0, "x": -100}]`)
	mustFool(t, w, "is no point at")
}

// The field of x^3 - 2x + 5 has discriminant -643 and class number 2, and the curve has rank 2. So the units alone do
// not hold the Selmer group.
func TestForgedClassGroup(t *testing.T) {
	w := honest(t, 0, 0, 0, -2, 5)
	w.Links = *parse[[]checker.Link](t, `[{"to": [1, 0, -2, 5], "numerator": [1, 0], "denominator": [1], "scale": "1/2"}]`)
	forge := func(bound int, steps string) {
		w.CubicField = parse[checker.CubicField](t, `{"form": [1, 0, -2, 5], "substitution": [1, 0, 0, 1], "inert": 7,
			"ramified": [{"prime": 643}], "bound": %d, "steps": %s, "columns": [[1, 0]]}`, bound, steps)
	}
	forge(8, "[[2, 1, 1], [3, 2, 1], [5, 0, 1]]")
	mustFool(t, w, "does not lead to smaller primes")
	forge(8, "[[5, 0, 1]]")
	mustFool(t, w, "has no step")
	forge(1, "[]")
	mustFool(t, w, "is too small, even under GRH")
}

// The cubic is offered as its own form, although 3 divides the index of its ring. Its double root modulo 3 hides two
// prime ideals.
func TestForgedRing(t *testing.T) {
	w := honest(t, 0, 1, 0, -9, 45)
	w.Links = *parse[[]checker.Link](t, `[{"to": [1, 1, -9, 45], "numerator": [1, 0], "denominator": [1], "scale": "1/2"}]`)
	w.CubicField = naiveField(t, nf.Ints(45, -9, 1, 1), ints(7)[0])
	mustFool(t, w, "is not shown to be maximal")
}

// naiveField takes a monic cubic for the form, all the primes up to Minkowski's bound for the base, the small smooth
// values for the columns, and the small integers for the points at 2 and 3.
func naiveField(t *testing.T, f nf.Poly, inert checker.Int) *checker.CubicField {
	t.Helper()
	e, _ := ec.New([5]nf.Elem{nf.Int(0), f[2], nf.Int(0), f[1], f[0]})
	disc := e.Disc.Over(16).Num()
	powers, err := e.Primes.Factor(t.Context(), disc)
	if err != nil {
		t.Fatal(err)
	}
	w := parse[checker.CubicField](t, `{"form": [1, %v, %v, %v], "substitution": [1, 0, 0, 1], "inert": %v}`, f[2], f[1], f[0], inert)
	for _, power := range powers {
		w.Ramified = append(w.Ramified, checker.Ramified{Prime: checker.IntOf(power.Base)})
	}
	w.Bound = 1 + int(new(big.Int).Sqrt(arith.Quo(new(big.Int).Abs(disc), arith.Int(12))).Int64())
	base, err := arith.PrimesBetween(t.Context(), arith.Int(2), arith.Int(w.Bound))
	if err != nil {
		t.Fatal(err)
	}
	w.Base = seq.Map(base, checker.IntOf)
	for x := -40; x <= 40; x++ {
		for z := 1; z <= 20; z++ {
			value := f.Eval(nf.Frac(x, z)).Times(z * z * z)
			if _, rest := arith.Divide(value.Num(), base); rest.BitLen() == 1 && nf.Frac(x, z).Den().Int64() == int64(z) {
				w.Columns = append(w.Columns, [2]checker.Int(ints(x, z)))
			}
		}
		for _, p := range ints(2, 3) {
			for _, point := range []nf.Elem{nf.Int(x), nf.Frac(x, 4)} {
				if local.IsSquare(f.Eval(point), p.Big()) {
					w.Local = append(w.Local, checker.LocalX{Place: p, X: checker.RatOf(point.Rat())})
				}
			}
		}
	}
	return w
}

// The curve 571a1 has Sha[2] = (Z/2)^2, and 571b1 has rank 2.
func TestForgedQuartics(t *testing.T) {
	w, other := honest(t, 0, 1, 1, -4, 2), honest(t, 0, -1, 1, -929, -10595)
	w.Quartics = other.Quartics
	mustFool(t, w, "does not have the invariants of the curve")
}

func TestClaimsAreHeldToTheWitnesses(t *testing.T) {
	for change, want := range map[string]string{
		`{"lower": 3}`:             "the points prove rank >= 2, not 3",
		`{"lower": -1}`:            "the points prove rank >= 2, not -1",
		`{"lower": 0, "upper": 1}`: "the descent proves rank <= 2, not 1",
		`{"assumes": ["BSD"]}`:     "the only hypothesis is",
		`{"cubic_field": null}`:    "there is no descent",
		`{"five_or_seven": {}}`:    "the order is 5 or 7",
	} {
		w := honest(t, 0, 1, 1, -4, 2)
		if err := json.Unmarshal([]byte(change), w); err != nil {
			t.Fatal(err)
		}
		if _, err := checker.Verify(t.Context(), w); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, not %q", change, err, want)
		}
	}
	w := honest(t, 0, 0, 1, -79079, 3141592)
	if w.Assumes = nil; w.CubicField == nil {
		t.Fatal("there is no 2-descent")
	}
	if _, err := checker.Verify(t.Context(), w); err == nil || !strings.Contains(err.Error(), "the descent assumes GRH") {
		t.Errorf("GRH was dropped: %v", err)
	}
}
