package rank

import (
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
	"desc/internal/descent/selmer"
	"desc/internal/model/divisorsearch"
)

// offerDivisors offers to judge whether the curve has a high rank, and then to search it by divisors. Neither needs
// the primes of the discriminant. On a small curve a plain search finds the same points.
func offerDivisors(j *job) {
	if !j.minimal || selmer.Digits(j.curve().Disc.Num()) <= quickDigits {
		return
	}
	j.offer(task{method: methodDivisors, what: "scoring E", aim: search, turn: scoreTurn, run: func(ctx context.Context) error {
		if hasRecordScore(j.curve()) {
			torsion, err := j.curve().Torsion(ctx)
			if err != nil {
				return err
			}
			j.scoresHigh, j.looksRecord = true, len(torsion.Points) == 1
		}
		if divisorsearch.Suits(j.curve()) {
			offerDivisorHunt(j)
		}
		return nil
	}})
}

// hasRecordScore looks at the smallest primes first, which rule out nearly every curve in microseconds.
func hasRecordScore(e *ec.Curve) bool {
	const firstPrimes, allPrimes = 128, 1000
	sum := mordell.NagaoSum(e, 0, firstPrimes)
	return sum > recordScore/3 && sum+mordell.NagaoSum(e, firstPrimes, allPrimes) > recordScore
}

func offerDivisorHunt(j *job) {
	t := task{method: methodDivisors, what: "a search by divisors", aim: search, cost: divisorsRound,
		longShot: j.divisorsAreLongShot, useful: j.divisorsMayHelp}
	if !j.looksRecord {
		t.turn = divisorsTurn
	}
	var s *divisorsearch.Search
	j.offerHunt(&hunt{task: t, round: func(ctx context.Context, seconds float64, take collector) (err error) {
		if s == nil {
			findRepeatedPrimes(j.curve())
			if s, err = divisorsearch.New(ctx, j.curve(), repeatedPrimes(j.curve())); err != nil {
				return err
			}
		}
		// A new point ends the round, so that its coverings have their turn.
		rank := len(j.points)
		return s.Run(ctx, seconds, func(points []ec.Point) bool { return take(j.home(), points) && len(j.points) == rank })
	}})
}

// findRepeatedPrimes divides further than repeatedPrimes does, and tells the curve what it finds. Each such prime
// speeds a long search by about its square root.
func findRepeatedPrimes(e *ec.Curve) {
	const trialBound = 1 << 16
	disc := e.Disc.Num()
	for p := range word.Primes(2, trialBound) {
		if word.Mod(disc, p*p) == 0 {
			e.Primes.Trust(arith.Int(int(p)))
		}
	}
}
