// Package divisorsearch finds the first points of a curve of high rank, from its equation alone.
//
// Write the curve as W^2 = F(x), where W = 2y + a1 x + a3. A record curve has about a thousand integer x, each of
// 20 or 30 digits. Three things make some of them easy to find.
//   - At a bad prime the points crowd into a few small p-adic discs (discs.go). A choice of a disc at each small
//     bad prime puts x in a progression with a long step D (choices.go).
//   - If q divides W, then x is a root of F modulo q^2 (package divisors). That lengthens the step to D q^2.
//   - The real points crowd where W is small, in windows beside the roots of F (rays.go).
//
// The search sieves progressions across windows (sieve.go), in the order of the points that they promise for their
// cost (plan.go). It needs no large prime of the discriminant. It misses most points, since W must have a divisor of
// the right size, but the coverings of a few points give the others.
package divisorsearch

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/parallel"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model/divisors"
)

// Search is a search in progress on one curve.
type Search struct {
	*sieve
	e       *ec.Curve
	plan    *planner
	waiting []part          // planned, and not done
	batch   int             // the parts that were last planned at once
	seen    map[string]bool // the x that have been passed on
}

// Suits reports whether the coefficients of a curve are short enough for a search.
func Suits(e *ec.Curve) bool { return rootBits(e) <= maxRootBits }

// New prepares a search on an integral model, which is best minimal. The primes are those at which to choose
// discs: 2, and the small ones whose squares divide the discriminant.
func New(ctx context.Context, e *ec.Curve, primes []*big.Int) (*Search, error) {
	if !Suits(e) {
		return nil, fault.New(fault.Limit, "the roots of the cubic have more than %d bits", maxRootBits)
	}
	cubic := seq.Map(e.Cubic(), nf.Elem.Num)
	rays, err := raysOf(ctx, e, cubic)
	if err != nil {
		return nil, err
	}
	var lists [][]disc
	var chosen []*big.Int
	for _, p := range primes {
		if p.Cmp(arith.Int(divisors.MaxPrime)) > 0 {
			continue
		}
		if discs := discsAt(cubic, int(p.Int64())); discs != nil {
			lists, chosen = append(lists, discs), append(chosen, p)
		}
	}
	plan := newPlanner(newPlaces(lists), rays, divisors.New(cubic, chosen))
	return &Search{sieve: newSieve(e), e: e, plan: plan, seen: map[string]bool{}}, nil
}

// maxBatch is the most parts that are planned at once. Planning makes the table grow, so the first batches are small.
const maxBatch = 512

// Run goes on with the search until it has done the work predicted for so many seconds, or take returns false.
// It passes the new integral points that it finds to take, which sees the same lists on any number of cores.
func (s *Search) Run(ctx context.Context, seconds float64, take func([]ec.Point) bool) error {
	for more := true; more; {
		if len(s.waiting) == 0 {
			s.batch = min(s.batch+s.batch/2+1, maxBatch)
			for planned := 0.0; len(s.waiting) == 0 || len(s.waiting) < s.batch && planned < seconds; {
				part := s.plan.nextPart()
				s.waiting, planned = append(s.waiting, part), planned+part.seconds
			}
		}
		parts := s.waiting
		err := parallel.Each(ctx, len(parts), func(ctx context.Context, i int) (*worker, error) {
			w := s.newWorker()
			for k := range parts[i].spans {
				w.span(ctx, &parts[i].spans[k])
			}
			return w, context.Cause(ctx)
		}, func(i int, w *worker) bool {
			s.waiting = parts[i+1:]
			seconds -= parts[i].seconds + w.seconds
			found := slices.DeleteFunc(w.found, s.isSeen)
			more = (len(found) == 0 || take(found)) && seconds > 0
			return more
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// isSeen reports whether it has been asked about this x before.
func (s *Search) isSeen(p ec.Point) bool {
	key := p.X.String()
	seen := s.seen[key]
	s.seen[key] = true
	return seen
}

// pointAt returns a point with the given x, if there is one.
func (s *Search) pointAt(x *big.Int) (ec.Point, bool) {
	square := s.e.Cubic().Eval(nf.Big(x)).Num()
	if square.Sign() <= 0 {
		return ec.Point{}, false
	}
	root := new(big.Int).Sqrt(square)
	if arith.Mul(root, root).Cmp(square) != 0 {
		return ec.Point{}, false
	}
	return s.e.WithOrdinate(nf.Big(x), nf.Big(root)), true
}
