package squaresieve

import (
	"math/big"
	"math/bits"
	"slices"
	"sync"

	"desc/internal/algebra/word"
)

// A rowTest rules out whole rows. Modulo a prime that divides z the form is a*x^n, with a its leading
// coefficient, so a must be a square modulo each such prime. That leaves a quarter of the rows, or fewer.
type rowTest struct {
	leading *big.Int // nil if it is a square, which rules out nothing
	banned  []int    // the odd primes below primeLimit modulo which it is not a square
}

// primeLimit is where the list of primes ends. Rows past it are also tested by a Jacobi symbol.
const primeLimit = 1 << 14

var primes = sync.OnceValue(func() (list []int) {
	var composite [primeLimit]bool
	for p := 2; p < primeLimit; p++ {
		if !composite[p] {
			list = append(list, p)
			for n := p * p; n < primeLimit; n += p {
				composite[n] = true
			}
		}
	}
	return list
})

func newRowTest(f Form, rows int) (t rowTest) {
	if f.root(1, 0) != nil {
		return t
	}
	t.leading = f[len(f)-1]
	for _, p := range primes()[1:] {
		if p > rows {
			break
		}
		if t.symbol(uint64(p)) < 0 {
			t.banned = append(t.banned, p)
		}
	}
	return t
}

func (t *rowTest) symbol(n uint64) int { return word.Jacobi(word.Mod(t.leading, n), n) }

// share estimates the share of the rows that pass.
func (t *rowTest) share() float64 {
	share := 1.0
	for _, p := range t.banned {
		share *= 1 - 1/float64(p)
	}
	return share
}

// passing returns the rows from first to last that can hold points. A row's number has the primes of its z.
func (t *rowTest) passing(first, last int) []int {
	struck := make([]uint8, last-first+1)
	for _, p := range t.banned {
		start := p - 1
		if first > 1 {
			start -= (first - 1) % p
		}
		for i := start; i < len(struck); i += p {
			struck[i] = 1
		}
	}
	// The marks have no pattern that a processor could predict, so this loop does not branch on them.
	rows, count := make([]int, len(struck)), 0
	for i, mark := range struck {
		rows[count] = first + i
		count += 1 - int(mark)
	}
	if t.leading == nil || last < primeLimit {
		return rows[:count]
	}
	return slices.DeleteFunc(rows[:count], func(row int) bool {
		odd := uint64(row) >> bits.TrailingZeros(uint(row))
		return odd >= primeLimit && t.symbol(odd) < 0
	})
}
