package latticesearch

import (
	"context"
	"math"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/base/lazy"
)

// The costs of the steps in degree n, in nanoseconds, fitted to the benchmarks of this package. They choose the
// primes, so they change the speed of a search but never its points.

// vectorCost is for listing and testing one vector.
func vectorCost(n int) float64 { return 0.9 * float64(n*n) }

// refineCost is for making and reducing one lattice.
func refineCost(n, p int) float64 {
	size := float64(n)
	return (150 + size*size*size*(1+0.12*size)) * (2.5 + math.Log(float64(p)))
}

// commitCost is for making a lattice ready to be divided, and liftCost for one disc.
func commitCost(n int) float64 { return 1000 + 40*float64(n*n*n) }
func liftCost(n int) float64   { return 20_000 + 100*float64(n*n*n*n) }

// vectorsIn estimates how many vectors are tried in a lattice for the modulus q.
func vectorsIn(n int, logRadius, logQ float64) float64 {
	return ballVolume(n) * math.Exp(float64(n)*(logRadius-float64(n-1)/2*logQ))
}

// idealLogQ returns the logarithm of the best modulus. The time is q lattices plus q^(1 - m) times a constant
// for their vectors, where m = n(n - 1)/2. That is least when the vectors take 1/(m - 1) of the time of the lattices.
func idealLogQ(n int, logRadius float64) float64 {
	m := float64(n * (n - 1) / 2)
	return max(0, (math.Log(ballVolume(n)*vectorCost(n)*(m-1)/refineCost(n, 13))+float64(n)*logRadius)/m)
}

// Seconds predicts the time on one core of a search of a ball, on a curve of degree n.
func Seconds(n int, radius float64) float64 {
	logQ := idealLogQ(n, math.Log(radius))
	return 1e-9 * (math.Exp(logQ)*refineCost(n, 13) + 8*(1+logQ)*liftCost(n))
}

// A plan is the order in which a search uses the primes.
type plan struct {
	curve  *Curve
	chosen []*reduction // their product suits a typical lattice
	shared int          // how many of them divide the search into parts
	parts  int
	spare  lazy.Map[int, *reduction] // by depth, the other primes from the smallest up
}

// maxPrime is where the supply of primes ends. It keeps the entries in impose below 2^32.
const maxPrime = 1000

// partCost is about the cost of a part, which is what cores share.
const partCost = 2e7

// An option is a prime that a search can use.
type option struct {
	p, discs int
	fits     bool // in machine words
}

// optionsFor lists the primes from which a search chooses, the largest first, since the last prime is the one that
// is used for every lattice. It asks at each prime, which may end the list.
func optionsFor(n int, logRadius float64, ask func(p int) (o option, isUsable, isLast bool)) (options []option) {
	ideal := idealLogQ(n, logRadius)
	// A longer search repays a wider choice.
	const mostOptions = 20
	supply := 0.0
	for p := range arith.SmallPrimes {
		if p > maxPrime || supply >= 3*ideal && float64(p) > 4*ideal || len(options) >= mostOptions && supply > ideal {
			break
		}
		o, isUsable, isLast := ask(p)
		if isLast {
			break
		}
		if isUsable {
			options, supply = append(options, o), supply+math.Log(float64(p))
		}
	}
	slices.Reverse(options)
	return options
}

// cheapest returns the options whose predicted cost is least, and that cost. It favours those with few points.
func cheapest(n int, logRadius float64, options []option) (best []option, least float64) {
	least = math.Inf(1)
	var try func(chosen, rest []option, logQ, lattices, cost float64)
	try = func(chosen, rest []option, logQ, lattices, cost float64) {
		if total := cost + lattices*vectorsIn(n, logRadius, logQ)*vectorCost(n); total < least {
			best, least = slices.Clone(chosen), total
		}
		for i, o := range rest {
			discs, each := float64(o.discs), refineCost(n, o.p)
			if !o.fits {
				each += 3 * commitCost(n)
			}
			if more := cost + discs*liftCost(n) + lattices*(commitCost(n)+discs*each); more < least {
				try(append(chosen, o), rest[i+1:], logQ+math.Log(float64(o.p)), lattices*discs, more)
			}
		}
	}
	try(nil, options, 0, 1, 0)
	return best, least
}

// SecondsOver is Seconds for the coverings of a given elliptic curve. It is slower, but much nearer the truth if the
// small primes are bad or have many points. It takes the number of points modulo p, which is 0 for a bad prime.
func SecondsOver(n int, radius float64, count func(p int) int) float64 {
	options := optionsFor(n, math.Log(radius), func(p int) (option, bool, bool) {
		o := option{p, count(p), math.Pow(float64(p), float64(n-1)) <= wordLimit}
		return o, o.discs > 0, false
	})
	_, least := cheapest(n, math.Log(radius), options)
	return 1e-9 * least
}

// plan chooses the primes of a search.
func (c *Curve) plan(ctx context.Context, logRadius float64) (_ *plan, err error) {
	reductions, isSoluble := map[int]*reduction{}, true
	options := optionsFor(c.n, logRadius, func(p int) (option, bool, bool) {
		if err = context.Cause(ctx); err == nil {
			reductions[p], err = c.reductionAt(p)
		}
		r := reductions[p]
		if r == nil {
			return option{}, false, err != nil
		}
		isSoluble = len(r.points) > 0
		return option{p, len(r.points), r.fits()}, true, !isSoluble
	})
	if err != nil || !isSoluble { // with no p-adic point there is no part to search
		return &plan{curve: c}, err
	}
	chosen, least := cheapest(c.n, logRadius, options)
	p := &plan{curve: c, parts: 1}
	for _, o := range chosen {
		p.chosen = append(p.chosen, reductions[o.p])
	}
	for ; p.shared < len(p.chosen)-1 && least/float64(p.parts) > partCost; p.shared++ {
		p.parts *= len(p.chosen[p.shared].points)
	}
	for _, r := range p.chosen {
		if _, err := r.discs(ctx); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// reduction returns the prime to use at a depth, or nil if none is left.
func (p *plan) reduction(ctx context.Context, depth int) (*reduction, error) {
	if depth < len(p.chosen) {
		return p.chosen[depth], nil
	}
	return p.spare.Get(depth, func() (*reduction, error) {
		skip := depth - len(p.chosen)
		for prime := range arith.SmallPrimes {
			if err := context.Cause(ctx); err != nil || prime > maxPrime {
				return nil, err
			}
			if r, err := p.curve.reductionAt(prime); err != nil {
				return nil, err
			} else if r != nil && !slices.Contains(p.chosen, r) {
				if skip--; skip < 0 {
					return r, nil
				}
			}
		}
		return nil, nil
	})
}
