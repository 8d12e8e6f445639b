package rank

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/curve/ec"
	"desc/internal/model/coversearch"
)

// offerKnownCoverings starts a hunt on the 2-coverings of the points that are known now, in place of any earlier one.
func offerKnownCoverings(j *job) {
	rank := len(j.points)
	if rank == 0 || j.lattice == nil || !j.minimal {
		return
	}
	j.echoes = 0
	var campaign *coversearch.Campaign
	j.offerHunt(&hunt{
		task: task{method: methodKnownCoverings, what: "a search on the 2-coverings of known points", aim: search, cost: knownRound,
			useful: func() bool { return len(j.points) == rank },
			// The covering of a missing class holds the same point with a quarter of the height.
			longShot: func() bool { return len(j.twoCoverings.groups) > 0 }},
		round: func(ctx context.Context, seconds float64, take collector) error {
			if campaign == nil {
				known, err := j.knownCoverings(ctx)
				if err != nil {
					return err
				}
				campaign = &coversearch.Campaign{Family: known.Family()}
			}
			return campaign.Run(ctx, seconds, func(_ int, points []ec.Point) bool {
				j.echoes += len(points)
				return take(j.home(), points)
			})
		}})
}

func (j *job) knownCoverings(ctx context.Context) (coversearch.Known, error) {
	e := j.curve()
	known := coversearch.Known{Curve: e, Basis: j.points, Gram: j.gram, Primes: repeatedPrimes(e)}
	torsion, err := e.Torsion(ctx)
	if err != nil {
		return known, err
	}
	for i, order := range torsion.Invariants {
		if order%2 == 0 {
			known.Torsion = append(known.Torsion, torsion.Generators[i])
		}
	}
	return known, nil
}

// repeatedPrimes returns 2 and the primes whose squares divide the discriminant, as far as they are small or
// known. A large prime seldom divides it twice unless the curve has torsion, and then it is soon factored.
func repeatedPrimes(e *ec.Curve) []*big.Int {
	const trialBound = 1 << 12
	disc, candidates := e.Disc.Num(), slices.Clone(e.Primes.Known())
	for p := range word.Primes(2, trialBound) {
		if word.Mod(disc, p) == 0 {
			candidates = append(candidates, arith.Int(int(p)))
		}
	}
	primes := []*big.Int{arith.Int(2)}
	for _, p := range candidates {
		if e.Disc.Valuation(p) >= 2 {
			primes = append(primes, p)
		}
	}
	return arith.Union(primes)
}
