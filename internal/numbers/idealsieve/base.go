package idealsieve

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	"desc/internal/numbers/relations"
	"desc/internal/pari"
)

// element is an integer of the field, by its coordinates on the order's basis.
type element struct {
	exact zmat.Vector
	small []int // the same, or nil if they are too long for sums of products in a word
}

func newElement(coordinates zmat.Vector) element {
	const maxBits = 32
	x := element{exact: coordinates}
	if zmat.Bits(coordinates) <= maxBits {
		x.small = seq.Map(coordinates, func(c zmat.Int) int { return int(c.Big().Int64()) })
	}
	return x
}

// ideal is a prime ideal.
type ideal struct {
	*pari.Prime
	bits float64 // the logarithm of its norm, to the base 2

	// If it has degree 1 and a small norm q, these are the residues of the order's basis. Only then is it sieved with.
	q        int
	residues []int
}

func newIdeal(w *pari.Prime) ideal {
	return ideal{Prime: w, bits: float64(w.F) * arith.LogAbs(w.P) / math.Ln2}
}

func (w *ideal) residue(x element) int {
	sum := 0
	if x.small != nil {
		for i, r := range w.residues {
			sum += r * x.small[i]
		}
	} else {
		for i, r := range w.residues {
			sum += r * arith.Residue(x.exact[i].Big(), w.q)
		}
	}
	if sum %= w.q; sum < 0 {
		return sum + w.q
	}
	return sum
}

// smallIdeals returns the ideals above q of norm at most the bound.
func smallIdeals(ctx context.Context, order *nf.Order, q, bound int) ([]ideal, error) {
	primes, err := order.Pari.PrimesOfSmallNorm(ctx, q, bound)
	ideals := seq.Map(primes, newIdeal)
	for i := 0; i < len(ideals) && err == nil; i++ {
		if w := &ideals[i]; w.F == 1 {
			w.q = q
			w.residues, err = order.Pari.BasisModulo(ctx, w.Prime)
		}
	}
	return ideals, err
}

// smoothBound balances the number of relations that are needed against the rarity of smooth norms, which are
// near the square root of the discriminant, and larger in a lower degree. The constants are fitted to times.
func smoothBound(order *nf.Order) int {
	below := float64(8 - order.Pari.Degree)
	size := arith.LogAbs(order.Disc())/2 + max(5*below, 1.5*below)
	return int(min(math.Exp(0.64*math.Sqrt(size*math.Log(size))), 60_000))
}

// factorBase returns the prime ideals of norm below a bound, and that bound. Under GRH they generate the class
// group. The largest come first, since they occur in the fewest relations.
func factorBase(ctx context.Context, order *nf.Order) (base []ideal, bound int, err error) {
	// Bach's bound for the generators, which is far above the one that the test finds.
	size := arith.LogAbs(order.Disc())
	bach := int(12 * size * size)
	test := relations.NewGenerators(size, order.Pari.Degree, order.Pari.Real)
	bound = smoothBound(order)
primes:
	for q := range arith.SmallPrimes {
		for ; q >= bound; bound += bound / 16 {
			if test.Suffice(bound) {
				break primes
			}
		}
		ideals, err := smallIdeals(ctx, order, q, max(bach, bound))
		if err != nil {
			return nil, 0, err
		}
		for _, w := range ideals {
			test.Add(math.Pow(float64(q), float64(w.F)))
		}
		base = append(base, ideals...)
	}
	norm := func(w ideal) int { return int(arith.Pow(w.P, w.F).Int64()) }
	base = slices.DeleteFunc(base, func(w ideal) bool { return norm(w) >= bound })
	slices.SortStableFunc(base, func(v, w ideal) int { return cmp.Compare(norm(w), norm(v)) })
	return base, bound, nil
}

// character is the p-th power residue character at an ideal of degree 1, for p = 2 or 3.
type character struct {
	ideal
	exponent uint64 // (q - 1)/p
}

// at returns the value at an element outside the ideal. Of two cube roots of unity, the smaller is the generator.
func (c *character) at(x element) int {
	q := uint64(c.q)
	switch root := word.PowMod(uint64(c.residue(x)), c.exponent, q); {
	case root == 1:
		return 0
	case root == q-1 || 2*root < q: // the two cube roots add up to q - 1
		return 1
	}
	return 2
}

// characters returns at least count characters, at primes from the bound up that are not in a sorted list to avoid.
func characters(ctx context.Context, order *nf.Order, p fp.Field, count, bound int, avoid []*big.Int) (all []character, err error) {
	for q := bound; len(all) < count; q++ {
		if q%int(p) != 1 || !arith.IsSmallPrime(q) || arith.Contains(avoid, arith.Int(q)) {
			continue
		}
		ideals, err := smallIdeals(ctx, order, q, q)
		if err != nil {
			return nil, err
		}
		for _, w := range ideals {
			all = append(all, character{w, uint64((q - 1) / int(p))})
		}
	}
	return all, nil
}
