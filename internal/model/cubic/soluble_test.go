package cubic

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	. "desc/internal/curve/fixture"
)

func TestPublishedLocalSolubility(t *testing.T) {
	random := arith.NewRandom(6)
	for _, p := range published {
		for _, c := range []*Cubic{p.cubic, Must(p.cubic.Transform(randomChange(random, 40)))} {
			if got := fmt.Sprint(Must(c.InsolublePrimes(t.Context(), new(arith.Primes)))); got != p.insoluble {
				t.Errorf("%s is insoluble at %s, not %s", c, p.insoluble, got)
			}
		}
	}
}

func TestSolubilityAtALargePrime(t *testing.T) {
	const p = 1_000_000_009
	exponent := arith.Int((p - 1) / 3)
	for a := 2; a < 12; a++ {
		isCube := arith.Equals(arith.Int(0).Exp(arith.Int(a), exponent, arith.Int(p)), 1)
		// Modulo p these are three concurrent lines, and the triangle N(x + ty + t^2 z) with t^3 = a.
		for _, c := range []*Cubic{Must(fromInts(1, 0, 0, 0, 0, 0, a, 0, 0, p)), Must(fromInts(1, 0, 0, 0, p-3*a, 0, a, 0, 0, a*a))} {
			if slices.ContainsFunc(Must(c.InsolublePrimes(t.Context(), new(arith.Primes))), func(q *big.Int) bool { return arith.Equals(q, p) }) == isCube {
				t.Errorf("%s: %d is a cube: %t", c, a, isCube)
			}
		}
	}
}

// liftsTo reports whether v, with v[k] = 1, lifts from a solution modulo m to one that Hensel's lemma
// applies to.
func liftsTo(f *smallForm, v triple, k int, m, p int64) bool {
	if f.at(v)%m != 0 {
		return false
	}
	for _, d := range f.gradient(v) {
		power := int64(1)
		for d%(power*p) == 0 && power < m {
			power *= p
		}
		if power*power < m {
			return true
		}
	}
	for n := range p * p {
		w := v
		w[(k+1)%3] += m * (n % p)
		w[(k+2)%3] += m * (n / p)
		if liftsTo(f, w, k, m*p, p) {
			return true
		}
	}
	return false
}

func TestSolubilityAgainstLifting(t *testing.T) {
	random, insoluble := arith.NewRandom(7), 0
	for i := range 1200 {
		p := []int{2, 3, 5, 7}[i%4]
		c := randomCubic(random, p, false)
		if c.Disc().Valuation(arith.Int(p)) > 32/p+4 || !nf.Content(c.Form.Coeffs()...).IsOne() {
			continue
		}
		f := smallForm(seq.Map(Coeffs(c.Form), func(a nf.Elem) int64 { return a.Num().Int64() }))
		want := liftsTo(&f, triple{1, 0, 0}, 0, 1, int64(p)) || liftsTo(&f, triple{0, 1, 0}, 1, 1, int64(p)) || liftsTo(&f, triple{0, 0, 1}, 2, 1, int64(p))
		if !want {
			insoluble++
		}
		for _, d := range []*Cubic{c, Must(c.Transform(randomChange(random, 1)))} {
			if Must(d.IsSolubleAt(t.Context(), arith.Int(p))) != want {
				t.Errorf("%s at %d: want %t", d, p, want)
			}
		}
	}
	if insoluble < 10 {
		t.Errorf("only %d insoluble cases", insoluble)
	}
}

func (f *smallForm) gradient(v triple) (g triple) {
	for n, m := range monomials {
		for i := range 3 {
			g[m[i]] += f[n] * v[m[(i+1)%3]] * v[m[(i+2)%3]]
		}
	}
	return g
}
