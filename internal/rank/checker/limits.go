package checker

import (
	"context"
	"errors"
	"fmt"
)

// The limits on a certificate, which may come from anyone. None of the mathematics depends on them.
const (
	MaxBytes     = 4 << 20
	MaxDigits    = 30_000  // of an integer
	MaxPrimeBits = 1024    // of a prime
	MaxList      = 500     // points, characters, the primes of a descent, or the rows of one kind
	MaxPairings  = 40      // on one side of an isogeny; or quartics
	MaxDegree    = 13      // of a link
	MaxBase      = 20_000  // primes in the base of a cubic field; or its columns
	MaxBound     = 1 << 21 // on the norms of the generators of a class group
	MaxWork      = 2e10    // operations on machine words, as spend counts them
)

// ErrLimit marks the rejection of a certificate that is too large to check.
var ErrLimit = errors.New("past the limit")

// pastLimit describes a count that is too high.
func pastLimit(limit int64, what string) error {
	return fmt.Errorf("%w of %d %s", ErrLimit, limit, what)
}

// atMost rejects a count that is too high.
func (c *checker) atMost(limit, count int, what string) {
	if count > limit {
		c.fail(pastLimit(int64(limit), what))
	}
}

// spend counts work that is about to be done.
func (c *checker) spend(operations float64) {
	if c.work += operations; c.work > MaxWork {
		c.fail(pastLimit(MaxWork, "operations"))
	}
	select {
	case <-c.ctx.Done():
		panic(stop{context.Cause(c.ctx)})
	default:
	}
}

// spendProducts counts n products of integers that are no longer than the longest of those given.
func (c *checker) spendProducts(n int, lists ...[]Int) {
	longest := 0.0
	for _, list := range lists {
		for _, x := range list {
			longest = max(longest, x.words())
		}
	}
	c.spend(float64(n) * (overhead + longest*longest))
}

// overhead is the cost of the shortest operation on an Int.
const overhead = 100

// words returns the length of x.
func (x Int) words() float64 { return float64(1 + x.Big().BitLen()/64) }
