package divisorsearch

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/model/divisors"
)

// A disc is the x that have one residue modulo a power of a bad prime.
type disc struct {
	residue, modulus *big.Int
	logModulus       float64
	logShare         float64 // of the integral points that lie in it, and in no smaller disc of the list
}

// merit is the logarithm of s sqrt(D), which says how early a disc takes part.
func (d *disc) merit() float64 { return d.logShare + d.logModulus/2 }

// A branch is a disc with all the discs inside it. Points are spread by the measure dx/|W|, where W^2 = F(x).
type branch struct {
	residue *big.Int
	level   int
	measure float64 // of the part that is not listed yet
	inside  []*branch
}

const (
	// leastShare is the share of the points below which a disc is not listed.
	leastShare = 0.001
	// A disc one level deeper is worth sqrt(p) times as much for each point that it holds. The discount favours
	// few large discs, since each choice of discs has to reach the threshold by itself.
	discount = 0.93
	// For a prime above this, a residue at which F is a unit is never worth a disc of its own.
	maxSplitPrime = 7
)

// discsAt lists discs at a prime p <= divisors.MaxPrime that hold nearly all the integral points, by falling merit.
// It returns nil if no disc is better than the whole line.
func discsAt(cubic []*big.Int, p int) (discs []disc) {
	t := tree{p, arith.Int(p)}
	content := word.Infinite
	for _, c := range cubic {
		v, _ := word.Split(c, uint64(p), uint64(p))
		content = min(content, v)
	}
	primitive := make([]*big.Int, len(cubic))
	for i, c := range cubic {
		primitive[i] = arith.Quo(c, arith.Pow(t.prime, content))
	}
	root := t.grow(primitive, content, new(big.Int), 0)
	for total := root.measure; ; {
		path, _ := root.best(math.Log(discount*math.Sqrt(float64(p))), leastShare*total)
		if path == nil {
			break
		}
		b, measure := path[0], path[0].measure
		discs = append(discs, disc{b.residue, arith.Pow(t.prime, b.level),
			float64(b.level) * math.Log(float64(p)), math.Log(measure / total)})
		b.inside = nil
		for _, around := range path {
			around.measure -= measure
		}
	}
	if !slices.ContainsFunc(discs, func(d disc) bool { return d.logModulus > 0 }) {
		return nil
	}
	slices.SortStableFunc(discs, func(a, b disc) int { return cmp.Compare(b.merit(), a.merit()) })
	return discs
}

// best returns the most valuable disc in a branch whose measure is above the least, followed by those around it.
func (b *branch) best(perLevel, least float64) (path []*branch, value float64) {
	if b.measure <= least {
		return nil, math.Inf(-1)
	}
	value = math.Log(b.measure) + float64(perLevel*float64(b.level))
	for _, c := range b.inside {
		const tie = 1e-9 // so that rounding decides nothing
		if inner, v := c.best(perLevel, least); v > value+tie {
			path, value = inner, v
		}
	}
	return append(path, b), value
}

type tree struct {
	p     int
	prime *big.Int
}

// grow measures the disc of the x = residue + p^level t, on which F is p^v g(t) for a primitive g.
func (t tree) grow(g []*big.Int, v int, residue *big.Int, level int) *branch {
	b := &branch{residue: residue, level: level}
	whole := math.Pow(float64(t.p), float64(v/2-level)) // the measure if g is always a square unit
	if t.p == 2 && isConstantModulo8(g) {
		if v%2 == 0 && arith.Residue(g[0], 8) == 1 {
			b.measure = whole
		}
		return b
	}
	inner := func(r int) *big.Int { return arith.Add(residue, arith.Mul(arith.Int(r), arith.Pow(t.prime, level))) }
	add := func(c *branch) { b.inside, b.measure = append(b.inside, c), b.measure+c.measure }
	undecided := []uint64{0, 1}
	if t.p > 2 {
		undecided = divisors.Roots(g, t.p)
	}
	if t.p > 2 && v%2 == 0 {
		squares, tried := unitSquares(g, t.p)
		if t.p > maxSplitPrime {
			b.measure, squares = whole*float64(len(squares))/float64(tried), nil
		}
		for _, r := range squares {
			add(&branch{residue: inner(r), level: level + 1, measure: whole / float64(t.p)})
		}
	}
	// F has at most three roots, so the tree is narrow. Deep in it, little measure is left.
	const negligible = 1e-4
	for _, r := range undecided {
		if whole > negligible {
			next, k := arith.Zoom(g, t.prime, arith.Int(int(r)))
			add(t.grow(next, v+k, inner(int(r)), level+1))
		}
	}
	return b
}

// isConstantModulo8 reports whether a polynomial of degree at most 3 has one value modulo 8. Four values decide that.
func isConstantModulo8(g []*big.Int) bool {
	values := residues(g, 8, 4)
	return slices.Min(values) == slices.Max(values)
}

// unitSquares lists the residues at which g is a square and not 0. For a large prime it tries only a sample.
func unitSquares(g []*big.Int, p int) (squares []int, tried int) {
	const sample = 256
	values := residues(g, p, min(p, sample))
	for r, value := range values {
		if word.Jacobi(uint64(value), uint64(p)) > 0 {
			squares = append(squares, r)
		}
	}
	return squares, len(values)
}

// residues returns the values of g modulo m at 0, 1, ..., count - 1.
func residues(g []*big.Int, m, count int) []int {
	values := make([]int, count)
	for _, c := range slices.Backward(g) {
		term := arith.Residue(c, m)
		for r := range values {
			values[r] = (values[r]*r + term) % m
		}
	}
	return values
}
