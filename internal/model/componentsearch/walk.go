package componentsearch

import (
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
)

// The measured seconds of each kind of work, which is how a search knows when to stop without a clock.
const (
	partSeconds  = 1e-5
	nodeSeconds  = 2e-8
	leafSeconds  = 1e-7
	blockSeconds = 2e-7
	exactSeconds = 3e-6
)

// Those times hold while S has at most longBits, and then grow with its length.
const longBits = 750

// A walker searches the leaves under one node.
//
// Let the range start at L, and let U = (S - L) d^2. The numerators a = S d^2 modulo D in the range are
// S d^2 + (k - W) D for k = 0, 1, 2, ..., where W is the quotient of U by D.
type walker struct {
	*Search
	squared *big.Int // d^2
	scale   scale

	// For each depth: the node, the disc chosen there, and D and W. Most nodes lead to no leaf, so D and W are
	// computed only when one does. They are up to date as far as the depth known.
	path             []node
	chosen           []*big.Int
	steps, quotients []big.Int
	known            int
	rest             big.Int

	found   []ec.Point
	seconds float64
}

func (s *Search) newWalker(top node) *walker {
	depths := len(s.primes) + 1
	w := &walker{Search: s, squared: arith.Pow(arith.Int(top.d), 2), scale: s.sieve.scaleFor(top.d, s.singular), known: top.depth,
		path: make([]node, depths), chosen: make([]*big.Int, depths), steps: make([]big.Int, depths), quotients: make([]big.Int, depths), seconds: partSeconds}
	w.steps[top.depth].Set(top.step)
	w.quotients[top.depth].Quo(arith.Mul(arith.Sub(s.singular, s.ranges[top.within].start), w.squared), top.step)
	return w
}

func (w *walker) walk(n *node) {
	if w.isLeaf(n) {
		if !w.isOld(n) {
			w.leaf(n)
		}
		return
	}
	discs, next := w.primes[n.depth].discs, &w.path[n.depth+1]
	next.d = n.d
	for i := range discs {
		w.seconds += nodeSeconds
		if w.descend(next, n, &discs[i]); w.mayReach(next, w.floor) {
			w.chosen[n.depth], w.known = discs[i].modulus, min(w.known, n.depth)
			w.walk(next)
		}
	}
}

// leaf sieves the progression of a leaf across its range.
func (w *walker) leaf(n *node) {
	for i := w.known; i < n.depth; i++ {
		w.steps[i+1].Mul(&w.steps[i], w.chosen[i])
		w.quotients[i+1].QuoRem(&w.quotients[i], w.chosen[i], &w.rest)
	}
	w.known = n.depth
	step, quotient := &w.steps[n.depth], &w.quotients[n.depth]
	blocks := min(n.blocks()-n.done, partBlocks)
	w.seconds += leafSeconds + blockSeconds*float64(blocks)
	for block := range blocks {
		w.sieve.survivors(&w.scale, step, quotient, (n.done+block)*blockTerms, func(k int) {
			w.test(arith.Add(arith.Mul(w.singular, w.squared), arith.Mul(arith.Sub(arith.Int(k), quotient), step)), n.d)
		})
	}
}

// test decides whether a/d^2 is in lowest terms and is the abscissa of a point of infinite order.
func (w *walker) test(a *big.Int, d int) {
	w.seconds += exactSeconds
	x := nf.Big(a).Div(nf.Big(w.squared))
	if x.Den().Cmp(w.squared) != 0 || slices.ContainsFunc(w.torsion, func(t ec.Point) bool { return t.X.Equal(x) }) {
		return
	}
	cube := nf.Int(d).Pow(3)
	square := w.e.Cubic().Eval(x).Mul(cube.Square()).Num()
	if square.Sign() < 0 {
		return
	}
	if root := new(big.Int).Sqrt(square); arith.Mul(root, root).Cmp(square) == 0 {
		w.found = append(w.found, w.e.WithOrdinate(x, nf.Big(root).Div(cube)))
	}
}
