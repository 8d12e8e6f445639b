package normeq

import (
	"context"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

func quadratic(d int) *nf.Field { return nf.Extend(nf.Q, nf.Ints(-d, 0, 1), "s") }

func integer(text string) nf.Elem {
	n, _ := new(big.Int).SetString(text, 10)
	return nf.Big(n)
}

// element returns a random nonzero element, often divisible by small primes or their inverses.
func element(random *rand.Rand, k *nf.Field, size int) nf.Elem {
	x := nf.Sum(seq.Map(k.Basis(), func(e nf.Elem) nf.Elem { return e.Times(random.IntN(2*size+1) - size) })...)
	if x.IsZero() {
		return element(random, k, size)
	}
	return x.Mul(nf.Int([]int{1, 1, 1, 2, 3, 3, 7}[random.IntN(7)]).Pow(random.IntN(6) - 1))
}

// mustSolve checks the norm by its closed formula.
func mustSolve(t *testing.T, a, b nf.Elem, method Method) nf.Elem {
	t.Helper()
	xi, err := Solve(t.Context(), a, b, Options{Method: method})
	if err != nil {
		t.Fatalf("%s: a = %s, b = %s over %s: %v", method, a, b, a.Field().Key(), err)
	}
	c := xi.Coeffs()
	norm := nf.Sum(c[0].Pow(3), a.Mul(c[1].Pow(3)), a.Square().Mul(c[2].Pow(3)), nf.Product(a, c[0], c[1], c[2]).Times(-3))
	if !norm.Equal(b) {
		t.Fatalf("%s: a = %s, b = %s: %s has norm %s", method, a, b, xi, norm)
	}
	return xi
}

// bases has 2 and 3 split, inert and ramified, with and without ζ3 in the completions above 3.
func bases() []*nf.Field {
	odd := nf.Extend(nf.Q, nf.Ints(7, 3, 9), "v") // another presentation of Q(ζ3)
	return append(seq.Map([]int{-1, 2, 3, 5, 6, -6, 7, 17, -23, 33, -39, 12, 229}, quadratic), nf.Q, nf.Cyclotomic(3), odd)
}

func TestNormsOfRandomElementsAreSolved(t *testing.T) {
	random := arith.NewRandom(1)
	for _, k := range bases() {
		for range 12 {
			a := element(random, k, 200)
			if b := element(random, nf.Radical(k, 3, a, "t"), 4).Norm(); !b.IsZero() {
				mustSolve(t, a, b, Lattice)
			}
		}
	}
}

// The explicit local solutions are compared with norms of generators of libpari's completions.
func TestLocalConditionsAgreeWithTheGeneralTest(t *testing.T) {
	random, soluble, insoluble := arith.NewRandom(2), 0, 0
	for _, k := range bases() {
		for range 14 {
			a, b := element(random, k, 5), element(random, k, 3)
			l := nf.Radical(k, 3, a, "t")
			if field, _ := l.IsField(t.Context()); !field {
				mustSolve(t, a, b, "")
				continue
			}
			_, general := newRelative(t.Context(), l, b, &arith.Primes{})
			got, err := IsNorm(t.Context(), l, b, nil)
			if err != nil || got != (general == nil) || !got && !fault.Is(general, fault.Insoluble) {
				t.Fatalf("a = %s, b = %s over %s: %v, %v against %v", a, b, k.Key(), got, err, general)
			}
			if got {
				soluble++
				mustSolve(t, a, b, Lattice)
			} else {
				insoluble++
			}
		}
	}
	if soluble < 30 || insoluble < 30 {
		t.Errorf("the sample is lopsided: %d soluble, %d insoluble", soluble, insoluble)
	}
}

func TestEquationsOfTheThesis(t *testing.T) {
	w, i := nf.Cyclotomic(3).Gen(), quadratic(-1).Gen()
	for _, c := range [][2]nf.Elem{
		{nf.Int(5115287721793), nf.Int(99954)},                                           // Example 4.2.4
		{nf.Int(475943754398), integer("14497437270391604137562043")},                    // 4.2.5
		{i.Times(4423).Add(nf.Int(18397)), i.Times(-8611600044).Add(nf.Int(4398890071))}, // 4.5.1
		{w.Times(5241592208466).Add(nf.Int(9258597461771)), w.Times(-1871).Add(nf.Int(2918))},
	} {
		if xi := mustSolve(t, c[0], c[1], ""); xi.Bits() > 200 {
			t.Errorf("a = %s: the solution has %d bits", c[0], xi.Bits())
		}
		mustSolve(t, c[0], c[1], Reduction)
	}
}

func TestLargerBases(t *testing.T) {
	for _, d := range []int{-1995, 1999} {
		s := quadratic(d).Gen()
		a := integer("1000000000000000000000000000057").In(s.Field())
		mustSolve(t, a, s.Add(nf.Int(2)).Pow(3).Mul(a.Add(nf.Int(1))), Lattice)
	}
	if !Quick(t.Context(), quadratic(1999)) || Quick(t.Context(), quadratic(1000003)) {
		t.Error("Quick does not follow the discriminant")
	}
	w := nf.Cyclotomic(5).Gen()
	mustSolve(t, nf.Int(2), w.Add(nf.Int(2)).Pow(3).Add(nf.Int(2)), "")
}

func TestRefusals(t *testing.T) {
	w, split := nf.Cyclotomic(3).Gen(), quadratic(4).Gen()
	for _, c := range []struct {
		a, b   nf.Elem
		method Method
		kind   fault.Kind
		text   string
	}{
		{nf.Int(2), nf.Int(7), "", fault.Insoluble, "the prime 7"}, // 2 is not a cube modulo 7
		{nf.Int(2), nf.Int(7), Reduction, fault.Insoluble, "the prime 7"},
		{nf.Int(2), nf.Int(7), SUnits, fault.Insoluble, "the prime 7"},
		{w, nf.Int(2), "", fault.Insoluble, "above 2"},
		{nf.Int(0), nf.Int(7), "", fault.Value, "nonzero a"},
		{nf.Int(2), nf.Int(0), "", fault.Value, "nonzero b"},
		{w, quadratic(2).Gen(), "", fault.Value, "unrelated"},
		{nf.Int(2), split.Add(nf.Int(1)), "", fault.Value, "product of fields"},
		{nf.Int(2), nf.Int(3), "guess", fault.Value, "no method"},
		{nf.Int(3), quadratic(2).Gen(), Reduction, fault.Unsupported, "Q(i)"},
		{nf.Int(3), nf.Cyclotomic(5).Gen(), Lattice, fault.Unsupported, "degree 4"},
		{nf.Cyclotomic(5).Int(1000003), nf.Int(1000004), "", fault.Limit, "sunits"},
	} {
		_, err := Solve(t.Context(), c.a, c.b, Options{Method: c.method})
		if !fault.Is(err, c.kind) || !strings.Contains(err.Error(), c.text) {
			t.Errorf("a = %s, b = %s, method %q: got %v, want %s with %q", c.a, c.b, c.method, err, c.kind, c.text)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range []Method{Lattice, Reduction, SUnits} {
		if _, err := Solve(ctx, nf.Int(2), nf.Int(3), Options{Method: method}); !fault.Is(err, fault.Interrupt) {
			t.Errorf("%s: %v", method, err)
		}
	}
}
