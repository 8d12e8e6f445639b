package twodescent

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/descent/selmer"
	"desc/internal/model/quartic"
	"desc/internal/numbers/local"
	"desc/internal/numbers/quadnorm"
	"desc/internal/pari"
)

// The covering of the class of a is x - theta = a u^2/y^2, with u in L. The coefficient of theta^2 in a u^2 is
// a conic in u. Once that is parametrised, minus the coefficient of theta is the quartic (Cremona, Fisher,
// O'Neil, Simon and Stoll, section 3).

// A conic is that of a class, on a basis of the u for which weight a u^2 is integral. On that basis its
// determinant has only bad primes, and those at which the class ramifies. So no new number is factored.
type conic struct {
	pari.Conic
	basis    [][]nf.Elem // by field
	weighted [][]nf.Elem // the products of the basis with weight a
	point    []*big.Int
}

// conicOf returns the conic of x with a rational point. If it has none, the error is of kind Insoluble.
func (h *Cohomology) conicOf(ctx context.Context, x selmer.Element) (*conic, error) {
	c := &conic{Conic: pari.Conic{Primes: h.Primes}}
	for i, k := range h.fields {
		w := x[i].Mul(k.weight)
		basis, err := h.multipliers(ctx, k, w, nil)
		if err == nil && basis == nil { // not a Selmer class
			var others []*big.Int
			if others, err = k.SupportOf(ctx, h.Curve.Primes, w); err == nil {
				c.Primes = arith.Union(c.Primes, others)
				basis, err = h.multipliers(ctx, k, w, others)
			}
		}
		if err != nil {
			return nil, err
		}
		c.basis, c.weighted = append(c.basis, basis), append(c.weighted, nf.Each(basis, w.Mul))
	}
	c.Gram = nf.Each(c.form(h, func(field) nf.Elem { return nf.Int(1) }), func(row []nf.Elem) []*big.Int { return nf.Each(row, nf.Elem.Num) })
	point, place, err := c.Point(ctx)
	if err != nil {
		return nil, err
	}
	if point == nil {
		return nil, fault.New(fault.Insoluble, "the class of %.200s has no quartic: its conic has no point over %s", h.L.Combine(x), local.Numbered(place).Completion())
	}
	c.point = point
	return c, nil
}

// multipliers returns a basis of the u in a field for which w u^2 is integral. It is nil if w has an odd
// valuation outside Primes and the others.
func (h *Cohomology) multipliers(ctx context.Context, k field, w nf.Elem, others []*big.Int) ([]nf.Elem, error) {
	if k.Field() == nf.Q {
		if _, root, ok := quadnorm.Squarefree(w, arith.Union(h.Primes, others)); ok {
			return []nf.Elem{root.Inv()}, nil
		}
		return nil, nil
	}
	support, err := h.ideals(ctx, k, others)
	if err != nil {
		return nil, err
	}
	basis, _, err := k.Multipliers(ctx, w, 2, support)
	if len(basis) == 0 {
		return nil, err
	}
	return basis, err
}

// form returns the matrix of the trace of weight a factor u^2. It has a block for each field.
func (c *conic) form(h *Cohomology, factor func(field) nf.Elem) [][]nf.Elem {
	var rows [][]nf.Elem
	for i, k := range h.fields {
		start := len(rows)
		for _, u := range c.weighted[i] {
			row, product := slices.Repeat([]nf.Elem{nf.Int(0)}, 3), u.Mul(factor(k))
			for j, v := range c.basis[i] {
				row[start+j] = k.trace(product.Mul(v))
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// solution returns the u of the rational point.
func (c *conic) solution() selmer.Element {
	var u selmer.Element
	rest := nf.Each(c.point, nf.Big)
	for _, basis := range c.basis {
		u, rest = append(u, matrix.Dot(basis, rest[:len(basis)])), rest[len(basis):]
	}
	return u
}

// quarticOf returns the small quartic of the class of x, with its map to the curve.
func (h *Cohomology) quarticOf(ctx context.Context, x selmer.Element) (*quartic.Quartic, error) {
	c, err := h.conicOf(ctx, x)
	if err != nil {
		return nil, err
	}
	quadratics, err := c.Parametrise(ctx, c.point)
	if err != nil {
		return nil, err
	}
	// On the conic, the coefficient of theta in a u^2 is that of theta^2 in theta a u^2.
	u := nf.Each(quadratics, nf.PolyOf)
	var g nf.Poly
	for i, row := range c.form(h, func(k field) nf.Elem { return k.theta }) {
		g = g.Sub(u[i].Mul(u[0].Scale(row[0]).Add(u[1].Scale(row[1])).Add(u[2].Scale(row[2]))))
	}
	return quartic.SmallCovering(ctx, g, h.Curve, c.Primes)
}

var quarticSlot lazy.Slot[*quartic.Quartic]

func (c Class) quartic(ctx context.Context) (*quartic.Quartic, error) {
	return quarticSlot.Get(c.memo, func() (*quartic.Quartic, error) { return c.H.quarticOf(ctx, c.parts) })
}

// Covering returns the 2-covering of a class as a minimised, reduced quartic with its map to the curve.
// Every Selmer class has one. For a class that has none, the error is of kind Insoluble.
func (c Class) Covering(ctx context.Context) (*quartic.Quartic, error) {
	q, err := c.quartic(ctx)
	if err != nil {
		return nil, err
	}
	if same, err := c.Equal(ctx, c.H.ClassOf(q)); !same {
		return nil, cmp.Or(err, fault.New(fault.Internal, "the covering %s of %s does not have the class of %s", q, c.H.Curve, c))
	}
	return q, nil
}

// Covering returns the quartic of the class with the given coordinates. It is for searches through many
// classes: it checks only the Jacobian, and keeps only the quartics of the basis.
func (s *Selmer) Covering(ctx context.Context, coordinates fp.Vector) (*quartic.Quartic, error) {
	if i := slices.Index(coordinates, 1); i >= 0 && fp.IsZero(coordinates[i+1:]) {
		return s.Basis[i].quartic(ctx)
	}
	return s.H.quarticOf(ctx, s.Algebra().Product(nf.Each(s.Basis, Class.Components), coordinates))
}

// ClassOf returns the class of a quartic that is a 2-covering of the curve.
func (h *Cohomology) ClassOf(q *quartic.Quartic) Class { return h.trusted(h.markOf(q).class) }

// A mark is a 2-covering y^2 = g with a base point x on its line. If the covering maps to X/g, then the
// form X - t g over L is the class of the covering times the square of a quadratic.
type mark struct {
	*quartic.Quartic
	x     nf.Elem
	forms []nf.Poly      // X - t g, by field
	class selmer.Element // its value at x, which is invertible, like that of g
}

func (h *Cohomology) markOf(q *quartic.Quartic) mark {
	m, ratio, n := mark{Quartic: q}, q.Map.X, q.G.Degree()
	numerator := ratio.Num.Scale(q.G[n].Div(ratio.Den[n]))
	m.forms = nf.Each(h.fields, func(k field) nf.Poly { return numerator.Sub(q.G.Scale(k.t)) })
	for x := 0; ; x++ {
		m.x = nf.Int(x)
		m.class = nf.Each(m.forms, func(f nf.Poly) nf.Elem { return f.Eval(m.x) })
		if !slices.ContainsFunc(m.class, nf.Elem.IsZero) && !q.G.Eval(m.x).IsZero() {
			return m
		}
	}
}
