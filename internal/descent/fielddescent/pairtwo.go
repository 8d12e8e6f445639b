package fielddescent

import (
	"cmp"
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/selmer"
	"desc/internal/model/fieldquartic"
	"desc/internal/model/quartic"
	"desc/internal/numbers/conic"
	"desc/internal/numbers/geometry"
	"desc/internal/numbers/local"
)

// A mark is the quartic of a class, with a base point.
type mark struct {
	*fieldquartic.Quartic
	cohom.Mark
	primes []*big.Int // outside which the quartic is smooth
}

var markSlot lazy.Slot[mark]

func markOf(ctx context.Context, c cohom.Class) (mark, error) {
	return markSlot.Get(c.Memo, func() (m mark, err error) {
		if m.Quartic, err = Quartic(ctx, c); err != nil {
			return m, err
		}
		m.Mark = c.Group.MarkOf(m.Equation)
		m.primes, err = m.Order.SupportOf(ctx, c.Group.Curve().Primes, m.Equation.Disc())
		return m, err
	})
}

// pairByQuartics is Fisher's formula for the pairing on the 2-Selmer group, from the quartics of two classes and of their
// product. A pair that occurs both ways round shares those, though its two values are computed separately.
func (h group) pairByQuartics(ctx context.Context, rows, columns []cohom.Class) (fp.Matrix, error) {
	table := fp.Zero(len(rows), len(columns))
	roots := map[[2]*lazy.Memo]selmer.Element{}
	for i, c := range rows {
		for j, d := range columns {
			first, errFirst := markOf(ctx, c)
			second, errSecond := markOf(ctx, d)
			err := cmp.Or(errFirst, errSecond)
			root := roots[[2]*lazy.Memo{d.Memo, c.Memo}]
			if root == nil && err == nil {
				root, err = h.rootOfTriple(ctx, c, d, first, second)
				roots[[2]*lazy.Memo{c.Memo, d.Memo}] = root
			}
			if err == nil {
				table[i][j], err = h.fisher(ctx, first, second.Value, root)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return table, nil
}

var trivialSlot lazy.Slot[cohom.Class]

// rootOfTriple returns a square root of the product of the marked classes of c, d and their product.
func (h group) rootOfTriple(ctx context.Context, c, d cohom.Class, first, second mark) (selmer.Element, error) {
	product, err := trivialSlot.Get(&h.Memo, func() (cohom.Class, error) { return h.Product(ctx, nil, nil) })
	if c.Memo != d.Memo {
		product, err = h.Product(ctx, []cohom.Class{c, d}, fp.Vector{1, 1})
	}
	if err != nil {
		return nil, err
	}
	third, err := markOf(ctx, product)
	if err != nil {
		return nil, err
	}
	root := make(selmer.Element, len(h.Factors))
	for i, l := range h.Factors {
		found, err := l.Order.NthRoots(ctx, nf.Product(first.Class[i], second.Class[i], third.Class[i]), 2)
		if len(found) == 0 {
			return nil, cmp.Or(err, fault.New(fault.Internal, "the quartics of %s and %s on %s do not have those classes", c, d, h.Model.From))
		}
		root[i] = found[0]
	}
	return root, nil
}

// fisher returns one value of the pairing. The coefficient gamma of t^2 in root times the quadratic of the first class is a
// quadratic over K. The pairing is the sum of the Hilbert symbols of the second quartic's value with gamma at a local
// point of the first.
//
// Modulo a good prime above 7 the curve has more than 4 points, so at one of them a primitive gamma is a unit.
func (h group) fisher(ctx context.Context, first mark, value nf.Elem, root selmer.Element) (sum int, err error) {
	parts := make([]nf.Poly, len(root))
	for i := range parts {
		parts[i] = first.Roots[i].Scale(root[i])
	}
	gamma := h.Coefficient(parts, 2)
	content, left, err := h.Base.Content(ctx, gamma...)
	if err != nil {
		return 0, err
	}
	gamma = gamma.Scale(content.Inv())
	primes, err := h.Base.SupportOf(ctx, h.Curve().Primes, value, nf.Big(left), nf.Int(2*3*5*7))
	if err != nil {
		return 0, err
	}
	places, err := local.Of(ctx, h.Base, arith.Union(primes, first.primes))
	for _, v := range places {
		squares, err := v.Squares(ctx)
		if err != nil {
			return 0, err
		}
		if trivial, err := squares.AreTrivial(ctx, value); err != nil {
			return 0, err
		} else if trivial {
			continue
		}
		x, err := pointAt(ctx, first.Quartic, v, gamma)
		if err != nil {
			return 0, err
		}
		symbol, err := squares.Symbol(ctx, value, gamma.Eval(x))
		if err != nil {
			return 0, err
		}
		sum ^= symbol
	}
	return sum, err
}

// pointAt returns the x of a local point of the covering of a Selmer class.
func pointAt(ctx context.Context, q *fieldquartic.Quartic, v local.Place, avoid nf.Poly) (nf.Elem, error) {
	x, ok, err := q.LocalPoint(ctx, v, avoid)
	if !ok && err == nil {
		err = fault.New(fault.Insoluble, "the covering %.300s has no point at %s, so its class is not in the Selmer group", q, v)
	}
	return x, err
}

// pairByTangents is the pairing for an isogeny of degree 2.
//
// The covering y^2 = d x^4 + a x^2 + b/d of the class d is a double cover of the conic y^2 = d X^2 + a XZ + (b/d) Z^2.
// A tangent to the conic has twice a divisor on the covering, whose sum generates the kernel. The pairing of d with e
// is the sum of the Hilbert symbols of e with that tangent at a local point. Where the conic is smooth, a primitive
// tangent has even valuation at every primitive point, and the symbol with an unramified e vanishes.
func (h group) pairByTangents(ctx context.Context, rows, columns []cohom.Class) (fp.Matrix, error) {
	table, reps := fp.Zero(len(rows), len(columns)), seq.Map(columns, cohom.Class.Rep)
	for i, c := range rows {
		q, err := fieldquartic.Of(ctx, c.Quartic())
		if err != nil {
			return nil, err
		}
		tangent, primes, err := h.tangent(ctx, q.Equation)
		if err != nil {
			return nil, err
		}
		places, err := local.Of(ctx, h.Base, primes)
		if err != nil {
			return nil, err
		}
		for _, v := range places {
			term, err := tangentTerm(ctx, q, tangent, v, reps)
			if err != nil {
				return nil, err
			}
			h.P.AddTo(table[i], 1, term)
		}
	}
	return table, nil
}

// tangent returns the coefficients of X, Z and y in a tangent, and primes outside which it is primitive and the conic is smooth.
func (h group) tangent(ctx context.Context, q *quartic.Quartic) (matrix.Vector, []*big.Int, error) {
	g, zero := q.G, nf.Int(0)
	form := conic.Conic{Order: h.Base, Primes: h.Curve().Primes, Gram: matrix.New(
		matrix.Vector{g[4], g[2].Over(2), zero}, matrix.Vector{g[2].Over(2), g[0], zero}, matrix.Vector{zero, zero, nf.Int(-1)})}
	form.Lattice = geometry.Integers(h.Base, 3)
	point, err := form.Point(ctx)
	if err != nil {
		return nil, nil, err
	}
	line := form.Gram.Apply(point)
	content, left, err := h.Base.Content(ctx, line...)
	if err != nil {
		return nil, nil, err
	}
	primes, err := h.Base.SupportOf(ctx, h.Curve().Primes, g[4], nf.Big(left))
	return seq.Map(line, content.Inv().Mul), arith.Union(primes, h.Primes), err
}

// tangentTerm returns the Hilbert symbols at v of the tangent, at a local point, with each of the elements.
func tangentTerm(ctx context.Context, q *fieldquartic.Quartic, tangent matrix.Vector, v local.Place, elements []nf.Elem) (fp.Vector, error) {
	squares, err := v.Squares(ctx)
	if err != nil {
		return nil, err
	}
	if trivial, err := squares.AreTrivial(ctx, elements...); trivial || err != nil {
		return make(fp.Vector, len(elements)), err
	}
	// Above one x the tangent has the two values mean ± a square root. Their product is norm.
	mean, square := nf.Poly{tangent[1], nf.Int(0), tangent[0]}, q.Equation.G.Scale(tangent[2].Square())
	norm := mean.Mul(mean).Sub(square)
	x, err := pointAt(ctx, q, v, norm.Mul(mean))
	if err != nil {
		return nil, err
	}
	// At a real place, one of the two values has the sign of the mean.
	value := mean.Eval(x)
	if !v.IsReal() && !tangent[2].IsZero() {
		valuations, err := v.Valuations(ctx, norm.Eval(x), square.Eval(x))
		if err != nil {
			return nil, err
		}
		root, _, err := v.NthRoot(ctx, square.Eval(x), 2, v.Margin(2)+max(0, valuations[0]-valuations[1]))
		if err != nil {
			return nil, err
		}
		value = value.Add(root)
	}
	symbols, err := squares.Table(ctx, []nf.Elem{value}, elements)
	if err != nil {
		return nil, err
	}
	return symbols[0], nil
}
