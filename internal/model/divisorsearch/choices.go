package divisorsearch

import (
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
)

// A place is a bad prime with its discs.
type place struct {
	discs []disc
	// The most that this place and the later ones can add to the merit of a choice, and to the logarithm of its share.
	merit, logShare float64
}

// newPlaces takes the discs of each prime. It rewrites each residue to be 0 modulo the discs of the other primes,
// so that the residue of a choice is the sum of those of its discs.
func newPlaces(lists [][]disc) []place {
	places, moduli := make([]place, len(lists)), make([]*big.Int, len(lists))
	product := arith.Int(1)
	var merit, logShare float64
	for i, discs := range slices.Backward(lists) {
		largest := math.Inf(-1)
		moduli[i] = arith.Int(1)
		for _, d := range discs {
			largest, moduli[i] = max(largest, d.logShare), arith.LCM(moduli[i], d.modulus)
		}
		merit, logShare = merit+discs[0].merit(), logShare+largest
		places[i], product = place{discs, merit, logShare}, arith.Mul(product, moduli[i])
	}
	for i, p := range places {
		others := arith.Quo(product, moduli[i])
		one := arith.Mul(others, new(big.Int).ModInverse(others, moduli[i]))
		for k, d := range p.discs {
			p.discs[k].residue = arith.Mod(arith.Mul(d.residue, one), product)
		}
	}
	return places
}

// A choice takes one disc at each place. It has a modulus D and a share s.
type choice struct {
	discs                []*disc
	logModulus, logShare float64
}

// progression returns the residue and the modulus of the x that lie in all the discs.
func (c *choice) progression() (residue, modulus *big.Int) {
	residue, modulus = new(big.Int), arith.Int(1)
	for _, d := range c.discs {
		residue.Add(residue, d.residue)
		modulus.Mul(modulus, d.modulus)
	}
	return residue.Mod(residue, modulus), modulus
}

// A chooser goes through the choices that have at least a given merit and share, like an odometer.
type chooser struct {
	places          []place
	merit, logShare float64

	depth   int    // the place whose disc changes next; -1 at the end
	turn    []int  // at each place, the next disc to try
	partial []disc // for each depth, the sums over the discs before it
}

func newChooser(places []place, merit, logShare float64) *chooser {
	n := len(places) + 1
	return &chooser{places: places, merit: merit, logShare: logShare, turn: make([]int, n), partial: make([]disc, n)}
}

// step makes one move, and returns a choice if that completes one.
func (c *chooser) step() *choice {
	here := &c.partial[c.depth]
	if c.depth == len(c.places) {
		complete := &choice{make([]*disc, len(c.places)), here.logModulus, here.logShare}
		for i, p := range c.places {
			complete.discs[i] = &p.discs[c.turn[i]-1]
		}
		c.depth--
		return complete
	}
	discs := c.places[c.depth].discs
	if c.turn[c.depth] == len(discs) {
		c.depth--
		return nil
	}
	d := &discs[c.turn[c.depth]]
	c.turn[c.depth]++
	next := disc{logModulus: here.logModulus + d.logModulus, logShare: here.logShare + d.logShare}
	var rest place
	if c.depth+1 < len(c.places) {
		rest = c.places[c.depth+1]
	}
	switch {
	case next.merit()+rest.merit < c.merit: // and the later discs have less
		c.depth--
	case next.logShare+rest.logShare >= c.logShare:
		c.depth++
		c.partial[c.depth], c.turn[c.depth] = next, 0
	}
	return nil
}
