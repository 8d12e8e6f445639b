// Package local is the arithmetic of completions: classes modulo p-th powers and Hilbert symbols.
package local

import (
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// Powers is the group (L ⊗ K_v)* modulo p-th powers, for a place v of K and a number field L that contains K,
// as a vector space over F_p. Each prime ideal of L above v has a block of coordinates, the first being
// its valuation. At a real place there are no prime ideals, and for p = 2 the coordinates are the signs.
type Powers struct {
	Order  *nf.Order // of L, maximal at v
	Place  Place
	P      fp.Field
	Blocks []Block
	Dim    int

	whole   *Powers // if K is not Q, the classes above the place of Q below v
	columns []int   // and the positions of these coordinates among theirs

	generators lazy.Value[[]nf.Elem]
	filtration lazy.Value[[]*fp.Span]
	symbols    lazy.Value[fp.Matrix]
}

// Block is a prime ideal with its block of coordinates, Start to End-1.
type Block struct {
	nf.Prime
	Start, End int
	classes    classes
}

// classes gives the coordinates at one place; see pari.PowerClasses.
type classes interface {
	Logs(ctx context.Context, elements []pari.Vector) (logs [][]int, valuations []int, err error)
	RootIndex(ctx context.Context, zeta pari.Vector) (int, error)
}

func newClasses(ctx context.Context, w nf.Prime, p int) (c classes, dim int, err error) {
	if small := newSmallPlace(w, p); small != nil {
		return small, small.dim(), nil
	}
	general, err := w.Order.Pari.PowerClasses(ctx, w.Prime, p)
	if err != nil {
		return nil, 0, err
	}
	return general, general.Dim, nil
}

var wildSlot lazy.Slots[int, *Powers]

// NewPowers returns the classes modulo p-th powers above the place v. Those above p, which cost most
// and are needed for every curve, are kept with the order.
func NewPowers(ctx context.Context, order *nf.Order, v Place, p int) (*Powers, error) {
	if v.Field() != nf.Q {
		return newPart(ctx, order, v, p)
	}
	if !v.Divides(p) {
		return newPowers(ctx, order, v, p)
	}
	return wildSlot.Get(&order.Memo, p, func() (*Powers, error) { return newPowers(ctx, order, v, p) })
}

func newPowers(ctx context.Context, order *nf.Order, v Place, p int) (*Powers, error) {
	g := &Powers{Order: order, Place: v, P: fp.Field(p)}
	if v.IsReal() {
		if p == 2 {
			g.Dim = order.Pari.Real
		}
		return g, nil
	}
	ideals, err := order.PrimesAbove(ctx, v.Prime)
	if err != nil {
		return nil, err
	}
	for _, w := range ideals {
		classes, dim, err := newClasses(ctx, w, p)
		if err != nil {
			return nil, err
		}
		g.Blocks = append(g.Blocks, Block{w, g.Dim, g.Dim + dim, classes})
		g.Dim += dim
	}
	return g, nil
}

// Splits reports whether L ⊗ K_v is a product of copies of K_v.
func (g *Powers) Splits() bool {
	degree := g.Order.Field().Dim() / g.Place.Field().Dim()
	switch {
	case !g.Place.IsReal():
		return len(g.Blocks) == degree
	case g.whole != nil:
		return len(g.columns) == degree
	}
	return g.Order.Pari.Real == degree
}

// Logs returns the coordinates of nonzero elements.
func (g *Powers) Logs(ctx context.Context, elements ...nf.Elem) (fp.Matrix, error) {
	if slices.ContainsFunc(elements, nf.Elem.IsZero) {
		return nil, fault.New(fault.Value, "0 has no class modulo powers")
	}
	if g.Place.IsReal() && g.Dim > 0 {
		signs, err := g.Order.Pari.Negatives(ctx, seq.Map(elements, g.Order.Vector))
		if g.whole != nil {
			signs = g.part(signs)
		}
		return signs, err
	}
	logs, _, err := g.logs(ctx, elements)
	return logs, err
}

// AreTrivial reports whether the elements are all p-th powers.
func (g *Powers) AreTrivial(ctx context.Context, elements ...nf.Elem) (bool, error) {
	logs, err := g.Logs(ctx, elements...)
	return err == nil && g.P.Rank(logs) == 0, err
}

// logs also returns the least power of v that is as small as each element at every place.
func (g *Powers) logs(ctx context.Context, elements []nf.Elem) (logs fp.Matrix, depth int, err error) {
	logs, depth = make(fp.Matrix, len(elements)), -1<<30
	vectors := seq.Map(elements, g.Order.Vector)
	for _, w := range g.Blocks {
		block, valuations, err := w.classes.Logs(ctx, vectors)
		if err != nil {
			return nil, 0, err
		}
		fp.Beside(logs, block)
		for _, v := range valuations {
			depth = max(depth, (v+w.E-1)/w.E)
		}
	}
	return logs, depth, nil
}

// Approximation is a global element near a local one: the difference lies in v^Digits times the integers.
type Approximation struct {
	Value  nf.Elem
	Digits int
}

// Exact stands for the digits of a value that is not approximate.
const Exact = 1 << 30

const maxDigits = 1 << 14

// LogOf returns the coordinates of a nonzero local element. It asks for ever better approximations,
// the argument being a hint for the digits to work with, until one settles the class.
func (g *Powers) LogOf(ctx context.Context, approximate func(digits int) (Approximation, error)) (fp.Vector, error) {
	margin := 1
	if g.Place.Divides(int(g.P)) {
		margin = 3 // whatever is 1 modulo p^3 is a p-th power
	}
	for digits := 4 * margin; digits <= maxDigits; digits *= 2 {
		x, err := approximate(digits)
		if err != nil {
			return nil, err
		}
		if x.Value.IsZero() || x.Value.Valuation(g.Place.Prime)+margin > x.Digits {
			continue
		}
		logs, depth, err := g.logs(ctx, []nf.Elem{x.Value})
		if err != nil {
			return nil, err
		}
		if depth+margin <= x.Digits {
			return logs[0], nil
		}
	}
	return nil, fault.New(fault.Limit, "%d digits at the prime %s do not tell a local value from 0", maxDigits, g.Place.Prime)
}

// LogOfSurd returns the coordinates of u + v sqrt(square), for the square root in Q_v that Sqrt gives.
func (g *Powers) LogOfSurd(ctx context.Context, u, v, square nf.Elem) (fp.Vector, error) {
	return g.LogOf(ctx, func(digits int) (Approximation, error) {
		if v.IsZero() {
			return Approximation{Value: u, Digits: Exact}, nil
		}
		root, err := Sqrt(ctx, square, g.Place.Prime, digits)
		if err != nil {
			return root, err
		}
		return Approximation{Value: u.Add(v.Mul(root.Value)), Digits: root.Digits + v.Valuation(g.Place.Prime)}, nil
	})
}

// Generators returns small integers of the field whose classes are a basis.
func (g *Powers) Generators(ctx context.Context) ([]nf.Elem, error) {
	return g.generators.Get(func() ([]nf.Elem, error) {
		random, basis := arith.NewRandom(0), g.Order.Basis()
		span := g.P.Span(nil)
		var generators []nf.Elem
		for try := 0; span.Dim() < g.Dim; try++ {
			x := nf.Int(0)
			for _, b := range basis {
				size := 2 + try/len(basis)
				x = x.Add(b.Times(random.IntN(2*size+1) - size))
			}
			// Every other candidate lies in one of the prime ideals.
			if try%2 == 1 && !g.Place.IsReal() {
				x = x.Mul(nf.Big(g.Place.Prime)).Add(g.Blocks[try/2%len(g.Blocks)].Generator())
			}
			// Rational ones come first, being the easiest to read.
			if try == 0 && g.Place.IsReal() {
				x = nf.Int(-1)
			} else if try == 0 {
				x = nf.Big(g.Place.Prime)
			} else if try < 6 {
				x = nf.Int([]int{2, 3, 5, 7, 11}[try-1])
			}
			if x.IsZero() {
				continue
			}
			logs, err := g.Logs(ctx, x)
			if err != nil {
				return nil, err
			}
			if span.Add(logs[0]) {
				generators = append(generators, x)
			}
		}
		return generators, nil
	})
}

// Representatives returns elements of the field that have the given coordinates.
func (g *Powers) Representatives(ctx context.Context, classes fp.Matrix) ([]nf.Elem, error) {
	exponents, generators, err := g.onGenerators(ctx, classes)
	return seq.Map(exponents, func(e fp.Vector) nf.Elem { return nf.PowerProduct(generators, e).In(g.Order.Field()) }), err
}

// onGenerators writes classes in terms of Generators.
func (g *Powers) onGenerators(ctx context.Context, classes fp.Matrix) (exponents fp.Matrix, generators []nf.Elem, err error) {
	if generators, err = g.Generators(ctx); err != nil {
		return nil, nil, err
	}
	logs, err := g.Logs(ctx, generators...)
	if err != nil {
		return nil, nil, err
	}
	return g.P.Span(logs).SolveAll(classes), generators, nil
}
