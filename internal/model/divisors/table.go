// Package divisors lists the residue classes on which a polynomial is divisible by a square.
//
// If y^2 = f(x) and q divides y, then x is a root of f modulo q^2. That happens to one point in q, but leaves
// only one x in q^2. So a search that tries many q costs about the square root of a plain one.
package divisors

import (
	"cmp"
	"math/big"
	"slices"
	"sort"

	"desc/internal/algebra/word"
)

// Max is the largest q that a table can hold. A full table has some millions of roots.
const Max = 1 << 25

// Table lists squarefree numbers q in order, from 1, each with the simple roots of a polynomial modulo q^2.
// It leaves out the q that have none.
type Table struct {
	Divisors []Divisor

	f        []*big.Int
	excluded []*big.Int
	limit    int       // up to which it is complete
	primes   []Divisor // the prime q
	roots    []uint64
}

// A Divisor is one q of a table.
type Divisor struct {
	Q          uint32
	largest    uint32 // of its prime factors
	start, end uint32 // of its roots
}

// New returns the table for q = 1 of an integer polynomial of degree at most 4, with its constant term first.
// No q will be divisible by one of the excluded primes, or by a prime above MaxPrime.
func New(f, excluded []*big.Int) *Table {
	return &Table{Divisors: []Divisor{{1, 1, 0, 1}}, f: f, excluded: excluded, limit: 1, roots: []uint64{0}}
}

// Roots returns the roots modulo q^2.
func (t *Table) Roots(d Divisor) []uint64 { return t.roots[d.start:d.end] }

// Limit returns the number up to which the table is complete.
func (t *Table) Limit() int { return t.limit }

// UpTo returns how many of the divisors are at most n.
func (t *Table) UpTo(n int) int {
	return sort.Search(len(t.Divisors), func(i int) bool { return int(t.Divisors[i].Q) > n })
}

// Double doubles the limit, which must be below Max. It returns the predicted seconds that this took.
func (t *Table) Double() (seconds float64) {
	const primeSeconds, divisorSeconds = 2.5e-6, 3e-7
	low, high := t.limit, 2*t.limit
	if high <= MaxPrime {
		for p := range word.Primes(uint64(low+1), uint64(high+1)) {
			t.addPrime(int(p))
			seconds += primeSeconds
		}
	}
	// Each new q is its largest prime times an old q.
	var added []Divisor
	for _, p := range t.primes {
		for _, m := range t.Divisors[t.UpTo(low/int(p.Q)):t.UpTo(high/int(p.Q))] {
			if m.largest < p.Q {
				added = append(added, t.product(m, p))
			}
		}
	}
	slices.SortFunc(added, func(a, b Divisor) int { return cmp.Compare(a.Q, b.Q) })
	// A search reads the roots in the order of q, so they are stored in that order.
	if len(added) > 0 {
		start := slices.MinFunc(added, func(a, b Divisor) int { return cmp.Compare(a.start, b.start) }).start
		unsorted := slices.Clone(t.roots[start:])
		t.roots = t.roots[:start]
		for i, d := range added {
			added[i].start = uint32(len(t.roots))
			t.roots = append(t.roots, unsorted[d.start-start:d.end-start]...)
			added[i].end = uint32(len(t.roots))
		}
	}
	t.Divisors, t.limit = append(t.Divisors, added...), high
	return seconds + divisorSeconds*float64(len(added))
}

// addPrime lifts the simple roots modulo p by one step of Newton's method.
func (t *Table) addPrime(p int) {
	q, square := uint64(p), uint64(p)*uint64(p)
	isP := func(n *big.Int) bool { return n.IsUint64() && n.Uint64() == q }
	isUnit := func(n *big.Int) bool { return word.Mod(n, q) != 0 }
	if slices.ContainsFunc(t.excluded, isP) || !slices.ContainsFunc(t.f, isUnit) {
		return
	}
	start := len(t.roots)
	for _, r := range Roots(t.f, p) {
		var value, slope uint64
		for _, c := range slices.Backward(t.f) {
			slope = (slope*r + value) % q
			value = (value*r + word.Mod(c, square)) % square
		}
		if slope != 0 {
			step := (q - value/q) * word.Inverse(slope, q) % q
			t.roots = append(t.roots, r+step*q)
		}
	}
	if len(t.roots) > start {
		t.primes = append(t.primes, Divisor{uint32(p), uint32(p), uint32(start), uint32(len(t.roots))})
	}
}

// product joins the roots of m and of a larger prime by the Chinese remainder theorem.
func (t *Table) product(m, p Divisor) Divisor {
	m2, p2 := uint64(m.Q)*uint64(m.Q), uint64(p.Q)*uint64(p.Q)
	inverse, start := word.Inverse(m2%p2, p2), len(t.roots)
	for _, a := range t.Roots(m) {
		for _, b := range t.Roots(p) {
			t.roots = append(t.roots, a+m2*word.MulMod((b+p2-a%p2)%p2, inverse, p2))
		}
	}
	return Divisor{m.Q * p.Q, p.Q, uint32(start), uint32(len(t.roots))}
}
