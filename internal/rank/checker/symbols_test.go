package checker

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// primesOf returns 2, 3 and the primes of a small nonzero integer.
func primesOf(n int) []int {
	primes := []int{2, 3}
	n = max(n, -n)
	for p := 2; n > 1; p++ {
		if p*p > n {
			p = n
		}
		for ; n%p == 0; n /= p {
			if !slices.Contains(primes, p) {
				primes = append(primes, p)
			}
		}
	}
	return primes
}

func nonzero(random *rand.Rand, bound int) int {
	return (1 + random.IntN(bound)) * (1 - 2*random.IntN(2))
}

func TestHilbertSymbolsAddUpToZero(t *testing.T) {
	c, random, nontrivial := newChecker(t.Context(), halt), rand.New(rand.NewPCG(1, 1)), 0
	for range 2000 {
		a, b := nonzero(random, 500), nonzero(random, 500)
		total := c.hilbert(integer(a), integer(b), zero)
		for _, p := range primesOf(a * b) {
			symbol := c.hilbert(integer(a), integer(b), integer(p))
			total, nontrivial = total^symbol, nontrivial+symbol
		}
		if total != 0 {
			t.Fatalf("the symbols of %d and %d do not add up to 0", a, b)
		}
	}
	if nontrivial < 1000 {
		t.Errorf("only %d symbols were not 0", nontrivial)
	}
}

// The symbol at 3 depends on b modulo 9 and powers of sqrt(-3), and on d modulo 9 and powers of 3. This box meets every
// such class, so the product formula and the tame symbols prove the formula at 3.
func TestCubicSymbolsAddUpToZero(t *testing.T) {
	c, wild := newChecker(t.Context(), halt), 0
	for u := -13; u <= 13; u++ {
		for v := 1; v <= 27; v++ {
			for _, d := range []int{2, 3, -4, 5, 6, 7, 9, 13, 14, 17, 19, 21, 63} {
				b, total := Eisenstein{integer(u), integer(v)}, 0
				for _, p := range primesOf((u*u - u*v + v*v) * d) {
					root := 2
					for p%3 == 1 && (root*root+root+1)%p != 0 {
						root++
					}
					total += c.cubicSymbol(b, integer(d), integer(p), integer(root))
				}
				if wild += c.cubicSymbol(b, integer(d), three, zero); total%3 != 0 {
					t.Fatalf("the symbols of %v and %d do not add up to 0", b, d)
				}
			}
		}
	}
	if wild < 1000 {
		t.Errorf("the symbols at 3 add up to only %d", wild)
	}
}

func TestFactorDegreesCountTheRoots(t *testing.T) {
	c, random := newChecker(t.Context(), halt), rand.New(rand.NewPCG(2, 2))
	for range 3000 {
		p := []int{2, 3, 5, 7, 11, 13}[random.IntN(6)]
		var f cubic
		for i := range f {
			f[i] = integer(nonzero(random, 30))
		}
		if integer(p).divides(content(f[:])) {
			continue
		}
		roots := 0
		for x := range p + 1 {
			if integer(p).divides(c.evaluate(f[:], integer(x+x/p), integer(1-x/p))) { // x = p stands for infinity
				roots++
			}
		}
		degrees := c.factorDegrees(f, f.disc(), integer(p))
		if len(slices.DeleteFunc(slices.Clone(degrees), func(n int) bool { return n > 1 })) != roots {
			t.Fatalf("%v has %d roots modulo %d, and the degrees %v", f, roots, p, degrees)
		}
	}
}
