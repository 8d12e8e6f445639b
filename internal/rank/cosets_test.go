package rank

import (
	"math"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
)

func TestScatteredMeetsEveryNumber(t *testing.T) {
	for count := 1; count < 100; count++ {
		seen := make([]bool, count)
		for i := range count {
			seen[scattered(i, count)] = true
		}
		if slices.Contains(seen, false) {
			t.Errorf("missed one of %d", count)
		}
	}
}

// The known points are a cubic lattice in rank 3, and a missing point lies at a random place above it. Each known
// point is in the sample by chance. The nearest of those should be within the excess about six times in seven.
func TestTheExcessOfASample(t *testing.T) {
	const height, share, trials, side = 30.0, 0.01, 300, 13
	k := knownLattice{rank: 3, logVolume: 3 * math.Log(height) / 2}
	random, found := arith.NewRandom(1), 0
	for range trials {
		x, y, z, nearest := random.Float64(), random.Float64(), random.Float64(), math.Inf(1)
		for i := range side * side * side {
			if random.Float64() < share {
				a, b, c := float64(i%side-side/2)-x, float64(i/side%side-side/2)-y, float64(i/side/side-side/2)-z
				nearest = min(nearest, height*(a*a+b*b+c*c))
			}
		}
		if nearest <= k.excess(share) {
			found++
		}
	}
	if found < trials*3/4 || found > trials*19/20 {
		t.Errorf("found %d of %d", found, trials)
	}
}
