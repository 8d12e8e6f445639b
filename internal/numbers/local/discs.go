package local

import (
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// This file finds roots in a completion K_v, a digit at a time, by reducing a polynomial on ever smaller discs.

var residuesSlot lazy.Slots[string, *pari.Residues]

// Residues returns the map to the residue field, with the prime ideal.
func (v Place) Residues(ctx context.Context) (*pari.Residues, nf.Prime, error) {
	w, err := v.Ideal(ctx)
	if err != nil {
		return nil, w, err
	}
	r, err := residuesSlot.Get(&w.Order.Memo, v.Key(), func() (*pari.Residues, error) { return w.Order.Pari.Residues(ctx, w.Prime) })
	return r, w, err
}

// Reduction describes a polynomial modulo a place, once the power of the place in it is divided out.
type Reduction struct {
	Content  int // the exponent of that power
	Degree   int
	Roots    []ResidueRoot
	IsSquare bool // up to a constant
}

// ResidueRoot is a root in the residue field, by an integer of K.
type ResidueRoot struct {
	X            nf.Elem
	Multiplicity int
}

// Reduce returns the reduction of a nonzero polynomial over K.
func (v Place) Reduce(ctx context.Context, f nf.Poly) (Reduction, error) {
	residues, w, err := v.Residues(ctx)
	if err != nil {
		return Reduction{}, err
	}
	factors, content, err := residues.Factor(ctx, seq.Map(f, w.Order.Vector))
	r := Reduction{Content: content, IsSquare: true}
	for _, factor := range factors {
		r.Degree += factor.Degree * factor.Exponent
		r.IsSquare = r.IsSquare && factor.Exponent%2 == 0
		if factor.Degree == 1 {
			r.Roots = append(r.Roots, ResidueRoot{w.Order.Elem(factor.Root), factor.Exponent})
		}
	}
	return r, err
}

// AllResidues returns an integer of K for each element of the residue field, which must be small.
func (v Place) AllResidues(ctx context.Context) ([]nf.Elem, error) {
	const most = 1 << 10
	if v.Norm().Cmp(arith.Int(most)) > 0 {
		return nil, fault.New(fault.Limit, "the residue field at %s has %s elements to try, and the limit is %d", v, v.Norm(), most)
	}
	r, err := v.Reduce(ctx, nf.Monomial(nf.Int(1), int(v.Norm().Int64())).Sub(nf.Ints(0, 1)))
	return seq.Map(r.Roots, func(root ResidueRoot) nf.Elem { return root.X }), err
}

// Disc is the elements Centre + Radius t of K_v, for integral t. The radius has valuation Depth.
type Disc struct {
	Centre, Radius nf.Elem
	Depth          int
}

// DiscAt returns the elements of at least the given valuation.
func (v Place) DiscAt(depth int) Disc { return Disc{nf.Int(0), v.Uniformiser().Pow(depth), depth} }

// At returns the element for t.
func (d Disc) At(t nf.Elem) nf.Elem { return d.Centre.Add(d.Radius.Mul(t)) }

// Restrict returns f as a polynomial in t.
func (d Disc) Restrict(f nf.Poly) nf.Poly { return f.Compose(nf.Poly{d.Centre, d.Radius}) }

// Inside returns the part of a disc on which t has the given residue.
func (v Place) Inside(d Disc, residue nf.Elem) Disc {
	return Disc{d.At(residue), d.Radius.Mul(v.Uniformiser()), d.Depth + 1}
}

// DiscsToRoots returns the discs on the way from the given one to the roots of a squarefree f, outermost
// first. Past the disc at which a root in K_v stands alone, it goes the given number of digits further.
// Outside the next discs, f has one valuation all over a disc.
func (v Place) DiscsToRoots(ctx context.Context, f nf.Poly, from Disc, further int) ([]Disc, error) {
	discs, left := []Disc{from}, []int{further}
	for i := 0; i < len(discs); i++ {
		if left[i] < 0 {
			continue
		}
		r, err := v.Reduce(ctx, discs[i].Restrict(f))
		if err != nil {
			return nil, err
		}
		for _, root := range r.Roots {
			discs, left = append(discs, v.Inside(discs[i], root.X)), append(left, left[i])
			if root.Multiplicity == 1 {
				left[len(left)-1]--
			}
		}
	}
	return discs, nil
}

// SimpleRoot returns a disc of at least the given depth that holds one root in K_v of a squarefree f, and whether
// the first disc holds any. Every depth gives the same root.
//
// It finds a digit at a time. A disc that holds a simple root of the reduction holds a root, by Hensel's lemma.
func (v Place) SimpleRoot(ctx context.Context, f nf.Poly, from Disc, depth int) (Disc, bool, error) {
	for stack := []Disc{from}; len(stack) > 0; {
		d := stack[len(stack)-1]
		r, err := v.Reduce(ctx, d.Restrict(f))
		if err != nil {
			return from, false, err
		}
		stack = stack[:len(stack)-1]
		for _, root := range r.Roots {
			inner := v.Inside(d, root.X)
			if root.Multiplicity > 1 {
				stack = append(stack, inner)
				continue
			}
			if inner.Depth >= depth {
				return inner, true, nil
			}
			stack = []Disc{inner}
			break
		}
	}
	return from, false, nil
}

// Refine approximates the root in a disc from SimpleRoot by Newton's method, where v is alone above its prime.
// In that disc the distance to the root is the size of Newton's step.
func (v Place) Refine(ctx context.Context, f nf.Poly, d Disc, digits int) (Approximation, error) {
	digits = max(digits, d.Depth)
	for x, slope := d.Centre, f.Derivative(); ; {
		step := f.Eval(x).Div(slope.Eval(x))
		valuation, err := v.Valuation(ctx, step)
		if err != nil || valuation >= digits*v.Ramification() {
			return Approximation{x, digits}, err
		}
		x = Balls{Prime: v.Prime}.shorten(x.Sub(step), min(digits, 2*max(valuation, 1))).Value
	}
}

// NthRoot returns an n-th root of a nonzero x in K_v, to the given number of significant digits, and whether
// there is one. Every precision gives the same root.
func (v Place) NthRoot(ctx context.Context, x nf.Elem, n, digits int) (nf.Elem, bool, error) {
	valuation, err := v.Valuation(ctx, x)
	if err != nil || valuation%n != 0 {
		return x, false, err
	}
	d, ok, err := v.SimpleRoot(ctx, nf.Monomial(nf.Int(1), n).Sub(nf.Poly{x}), v.DiscAt(valuation/n), valuation/n+digits)
	return d.Centre, ok, err
}
