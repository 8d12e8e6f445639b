// Package componentsearch finds points of small canonical height on a curve with large Tamagawa numbers,
// such as one with a rational point of order 3, 5 or 7. The x of such a point is far too long for a plain search.
//
// At a bad prime p, a point on component m of the special fibre has x = S modulo p^m, where S is the
// abscissa of the singular point (primes.go). So a choice of components at all the bad primes puts x = a/d^2
// in one progression, whose step D is often longer than the whole real range of x (real.go). A sieve tests
// a few hundred terms of a progression at once (sieve.go).
//
// The choices make a tree, with a level for each prime, the largest first. A branch ends as soon as D is
// large enough, so the small primes are seldom chosen at all. The leaves are visited in the order of the
// points that they promise for their cost, and a search can be resumed.
package componentsearch

import (
	"context"
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/base/parallel"
	"desc/internal/curve/ec"
)

// Search is a search in progress on one curve.
type Search struct {
	e          *ec.Curve
	reductions []ec.Reduction
	primes     []prime
	singular   *big.Int   // S
	patterns   []uint64   // those of the guide, if there is one
	torsion    []ec.Point // the affine ones, which lie in many progressions
	ranges     []interval
	sieve      *sieve

	// The leaves whose promise is at least floor*bandRatio have been visited. Those down to floor are done
	// for the denominators before d, and for d itself they lie under the nodes on the stack.
	floor float64
	d     int
	stack []node
}

// bandRatio is the ratio of the best promise to the worst in one pass over the tree.
const bandRatio = 4

// New prepares a search on a minimal model whose discriminant can be factored.
func New(ctx context.Context, e *ec.Curve) (*Search, error) {
	reductions, err := e.Reductions(ctx)
	if err != nil {
		return nil, err
	}
	s := &Search{e: e, reductions: reductions, primes: foresee(primesOf(reductions)), ranges: rangesOf(e), sieve: newSieve(e), floor: 1.0 / bandRatio}
	torsion, err := e.Torsion(ctx)
	if err != nil {
		return nil, err
	}
	s.torsion = torsion.Points[1:]
	if s.singular, err = singularAbscissa(ctx, e, s.primes); err != nil {
		return nil, err
	}
	return s, nil
}

// Follow starts the search again under a guide, unless the guide rules out too little.
func (s *Search) Follow(guide Guide) {
	primes := primesOf(s.reductions)
	if patterns := guide.patterns(primes); patterns != nil {
		s.primes, s.patterns = foresee(primes), patterns
		s.floor, s.d, s.stack = 1.0/bandRatio, 0, nil
	}
}

// A node is a choice of a denominator, a real range, and the components at the first primes.
type node struct {
	d, within int // the denominator, and the position of the range
	depth     int
	step      *big.Int // D; nil while a walker has it on its own stack
	excess    float64  // the logarithm of the number of blocks that the progression needs to cross the range
	share     float64  // the expected share of the points that belong here
	low, high int      // the patterns of the guide that agree with the choice
	done      int      // for a leaf, the blocks that belong to earlier parts
	cut       bool     // whether it has been made a part
}

// blocks returns the number of blocks of a leaf.
func (n *node) blocks() int { return int(math.Ceil(math.Exp(min(max(n.excess, 0), math.Log(1<<50))))) }

// rootShare is the share of a denominator. In theory each d holds 1/d times as many points as d = 1.
func rootShare(d int) float64 { return 1 / float64(d) }

// isLeaf reports whether the choice is complete, or needs no refining.
func (s *Search) isLeaf(n *node) bool { return n.excess <= 0 || n.depth == len(s.primes) }

// mayReach reports whether a leaf under n can promise as much as floor. The promise of a leaf is its share,
// divided by its number of blocks.
func (s *Search) mayReach(n *node, floor float64) bool {
	return n.share >= floor && n.share*outlook(s.primes[n.depth:], n.excess) >= floor
}

// isOld reports whether an earlier pass has visited a leaf.
func (s *Search) isOld(n *node) bool {
	return s.floor*bandRatio < 1 && s.mayReach(n, s.floor*bandRatio)
}

// descend sets next to the node below n for one disc of its prime. It leaves the step, d and the range alone.
func (s *Search) descend(next, n *node, c *disc) {
	p := &s.primes[n.depth]
	next.depth, next.excess, next.share, next.low, next.high = n.depth+1, n.excess-c.log, n.share*c.share, n.low, n.high
	if p.digit != nil {
		next.low, next.high = p.digit.narrow(s.patterns, n.low, n.high, c.residue)
		next.share *= float64(next.high-next.low) / float64(n.high-n.low)
	}
	if c.log > 0 && p.divides(n.d) { // the point reduces to O
		next.share = 0
	}
}

// A part has at most this many blocks. Cores share the parts, and a search stops between them.
const partBlocks = 1 << 13

// nextPart returns the next subtree to search, or false at the end of a pass.
func (s *Search) nextPart() (node, bool) {
	for {
		if len(s.stack) == 0 && !s.nextDenominator() {
			return node{}, false
		}
		n := s.stack[len(s.stack)-1]
		s.stack = s.stack[:len(s.stack)-1]
		if s.isLeaf(&n) && s.isOld(&n) {
			continue
		}
		if rest := n; s.isLeaf(&n) && n.done+partBlocks < n.blocks() && !n.cut {
			rest.done += partBlocks
			s.stack = append(s.stack, rest)
		}
		if s.isLeaf(&n) || n.share <= s.floor*partBlocks {
			n.cut = true
			return n, true
		}
		for _, c := range s.primes[n.depth].discs {
			next := n
			if s.descend(&next, &n, &c); s.mayReach(&next, s.floor) {
				next.step = arith.Mul(n.step, c.modulus)
				s.stack = append(s.stack, next)
			}
		}
	}
}

// nextDenominator puts the roots for the next d on the stack, and reports whether they promise enough.
func (s *Search) nextDenominator() bool {
	for i, r := range s.ranges {
		d := s.d + 1
		root := node{d: d, within: i, step: arith.Int(1), high: len(s.patterns), share: rootShare(d) / float64(len(s.ranges)),
			excess: r.logWidth + 2*math.Log(float64(d)) - math.Log(blockTerms)}
		if s.mayReach(&root, s.floor) {
			s.stack = append(s.stack, root)
		}
	}
	if len(s.stack) > 0 {
		s.d++
	}
	return len(s.stack) > 0
}

// batch is the number of parts that are listed at once.
const batch = 64

// Run goes on with the search until it has done the work predicted for so many seconds, or take returns
// false. It passes the points of infinite order that it finds to take, which sees the same lists on any number of cores.
func (s *Search) Run(ctx context.Context, seconds float64, take func([]ec.Point) bool) error {
	for more := true; more; {
		var parts []node
		for len(parts) < batch {
			part, ok := s.nextPart()
			if !ok {
				break
			}
			parts = append(parts, part)
		}
		if len(parts) == 0 && s.floor == 0 {
			return nil // no step comes near the length of the range
		} else if len(parts) == 0 {
			s.floor, s.d = s.floor/bandRatio, 0
			continue
		}
		taken := 0
		err := parallel.Each(ctx, len(parts), func(_ context.Context, i int) (*walker, error) {
			w := s.newWalker(parts[i])
			w.walk(&parts[i])
			return w, nil
		}, func(_ int, w *walker) bool {
			taken++
			seconds -= w.seconds * max(1, float64(s.singular.BitLen())/longBits)
			more = (len(w.found) == 0 || take(w.found)) && seconds > 0
			return more
		})
		if err != nil {
			return err
		}
		for i := len(parts) - 1; i >= taken; i-- {
			s.stack = append(s.stack, parts[i])
		}
	}
	return nil
}
