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
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/selmer"
	"desc/internal/model/quartic"
	"desc/internal/numbers/conic"
	"desc/internal/numbers/quadnorm"
)

// The covering of the class of a is x - theta = a u^2/y^2, with u in L. The coefficient of theta^2 in a u^2 is
// a conic in u. Once that is parametrised, minus the coefficient of theta is the quartic (Cremona, Fisher,
// O'Neil, Simon and Stoll, section 3).

// A classConic is that of a class, on a basis of the u for which weight a u^2 is integral. On that basis
// its determinant has only bad primes, and those at which the class ramifies. So no new number is factored.
type classConic struct {
	conic.Conic
	primes   []*big.Int
	basis    [][]nf.Elem // by field
	weighted [][]nf.Elem // the products of the basis with weight a
	point    matrix.Vector
}

// conicOf returns the conic of x with a rational point. If it has none, the error is of kind Insoluble.
func (h group) conicOf(ctx context.Context, x selmer.Element) (_ *classConic, err error) {
	c := &classConic{primes: h.Primes}
	for i, k := range h.Factors {
		w := x[i].Mul(h.Weight(k, 2))
		var basis []nf.Elem
		primes, err := k.Order.WithSupport(ctx, h.Model.From.Primes, w, h.Primes, func(primes []*big.Int) (bool, error) {
			basis, err = multipliers(ctx, k.Order, w, primes)
			return len(basis) > 0, err
		})
		if err != nil {
			return nil, err
		}
		c.primes = arith.Union(c.primes, primes)
		c.basis, c.weighted = append(c.basis, basis), append(c.weighted, seq.Map(basis, w.Mul))
	}
	c.Conic = conic.OverQ(c.form(h, func(*cohom.Factor) nf.Elem { return nf.Int(1) }), c.primes)
	if c.point, err = c.Point(ctx); fault.Is(err, fault.Insoluble) {
		err = fault.New(fault.Insoluble, "the class of %.200s has no quartic: %v", h.Join(x), err)
	}
	return c, err
}

// multipliers returns a basis of the u in a field for which w u^2 is integral. It is empty if w has an odd
// valuation outside the primes.
func multipliers(ctx context.Context, o *nf.Order, w nf.Elem, primes []*big.Int) (basis []nf.Elem, err error) {
	if o.Field() != nf.Q {
		basis, _, err = o.Multipliers(ctx, w, 2, primes)
	} else if _, root, ok := quadnorm.Squarefree(w, primes); ok {
		basis = []nf.Elem{root.Inv()}
	}
	return basis, err
}

// form returns the matrix of the trace of weight a factor u^2. It has a block for each field.
func (c *classConic) form(h group, factor func(*cohom.Factor) nf.Elem) [][]nf.Elem {
	var rows [][]nf.Elem
	for i, k := range h.Factors {
		start := len(rows)
		for _, u := range c.weighted[i] {
			row, product := slices.Repeat([]nf.Elem{nf.Int(0)}, 3), u.Mul(factor(k))
			for j, v := range c.basis[i] {
				row[start+j] = k.Trace(product.Mul(v))
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// solution returns the u of the rational point.
func (c *classConic) solution() selmer.Element {
	var u selmer.Element
	rest := c.point
	for _, basis := range c.basis {
		u, rest = append(u, matrix.Dot(basis, rest[:len(basis)])), rest[len(basis):]
	}
	return u
}

// quarticOf returns the small quartic of the class of x, with its map to the curve.
func (h group) quarticOf(ctx context.Context, x selmer.Element) (*quartic.Quartic, error) {
	c, err := h.conicOf(ctx, x)
	if err != nil {
		return nil, err
	}
	u, err := c.Parametrise(ctx, c.point)
	if err != nil {
		return nil, err
	}
	// On the conic, the coefficient of theta in a u^2 is that of theta^2 in theta a u^2.
	var g nf.Poly
	for i, row := range c.form(h, func(k *cohom.Factor) nf.Elem { return k.S.X }) {
		g = g.Sub(u[i].Mul(u[0].Scale(row[0]).Add(u[1].Scale(row[1])).Add(u[2].Scale(row[2]))))
	}
	return quartic.SmallCovering(ctx, g, h.Model.From, c.primes)
}

var quarticSlot lazy.Slot[*quartic.Quartic]

func keptQuartic(ctx context.Context, c cohom.Class) (*quartic.Quartic, error) {
	return quarticSlot.Get(c.Memo, func() (*quartic.Quartic, error) {
		return group{c.Group}.quarticOf(ctx, c.Components())
	})
}

// Covering returns the 2-covering of a class as a minimised, reduced quartic with its map to the curve.
// Every Selmer class has one. For a class that has none, the error is of kind Insoluble.
func Covering(ctx context.Context, c cohom.Class) (*quartic.Quartic, error) {
	q, err := keptQuartic(ctx, c)
	if err != nil {
		return nil, err
	}
	if same, err := c.Equal(ctx, ClassOf(c.Group, q)); !same {
		return nil, cmp.Or(err, fault.New(fault.Internal, "the covering %s of %s does not have the class of %s",
			q, c.Group.Model.From, c))
	}
	return q, nil
}

// Covering returns the quartic of the class with the given coordinates. It is for searches through many
// classes: it checks only the Jacobian, and keeps only the quartics of the basis.
func (s *Selmer) Covering(ctx context.Context, coordinates fp.Vector) (*quartic.Quartic, error) {
	if i := slices.Index(coordinates, 1); i >= 0 && fp.IsZero(coordinates[i+1:]) {
		return keptQuartic(ctx, s.Basis[i])
	}
	return group{s.H}.quarticOf(ctx, s.Algebra().Product(seq.Map(s.Basis, cohom.Class.Components), coordinates))
}

// ClassOf returns the class of a quartic that is a 2-covering of the curve.
func ClassOf(h *cohom.Group, q *quartic.Quartic) cohom.Class { return h.Trusted(h.MarkOf(q).Class...) }
