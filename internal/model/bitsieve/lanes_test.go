package bitsieve

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

type kernel = func([]byte, []Lane, int, *Block) (int, uint32)

func randomLanes(random *rand.Rand, count int) (bits []byte, lanes []Lane) {
	for range count {
		period := 3 + 2*random.IntN(100)
		lanes = append(lanes, Lane{len(bits), random.IntN(period), BlockBytes % period, period})
		for range period + BlockBytes {
			bits = append(bits, byte(random.Uint32()))
		}
	}
	return bits, lanes
}

func TestBothWaysToIntersectLanesAgree(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	for range 300 {
		bits, lanes := randomLanes(random, random.IntN(16))
		outcome := func(next kernel) string {
			var out Block
			own := slices.Clone(lanes)
			done, nonzero := next(bits, own, 6, &out)
			for j := range out {
				out[j] *= uint64(nonzero >> j & 1)
			}
			return fmt.Sprint(done, nonzero, out, own)
		}
		if got, want := outcome(Next), outcome(nextPortable); got != want {
			t.Fatalf("got\n%s, not\n%s", got, want)
		}
	}
}
