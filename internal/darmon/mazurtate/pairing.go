// Package mazurtate is the arithmetic side of Darmon's conjecture for a real quadratic field K: the group
// E(K), its subgroup E_f(K), and the pairing of Mazur and Tate on them (Seguin's thesis, sections 2 and 3).
//
// The pairing ignores the real places, so its values are wide classes of the order of conductor f.
package mazurtate

import (
	"context"
	"math"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/numbers/qform"
)

// Pairing is the pairing of E(K) with E_f(K), the points that reduce to zero at f and lie on the
// identity component at every bad place. Points are on the minimal model.
//
// Let t(R) be the idele that is -x/y where R reduces to zero, and 1 elsewhere, with t(O) = 1. Then
//
//	<P, Q> = d(P, Q) = t(P) t(Q) / t(P + Q),
//
// and Seguin's (2.4) and (2.5), with the auxiliary point P', are <P + P', Q> / <P', Q>. For any R and S,
// d(P, R + S) / (d(P, R) d(P, S)) is the quotient of t's in the theorem of the cube. Up to units it equals
// the principal idele of the cube function of P, R and S, except in two ways: at f the unit is the value of that
// function on the reduced curve, and at a bad place the heights of the components are missing. So a
// pairing with a huge sum of small points needs only those points, and an addition chain modulo f.
type Pairing struct {
	e          *ec.Curve
	field      qform.Order // the maximal order
	order      qform.Order // that of conductor f
	f          nf.Elem
	reductions []reduction
	fibres     []fibre
}

// newPairing takes a minimal model, whose bad primes are odd and split, and an odd prime f that is
// good and unramified.
func newPairing(ctx context.Context, e *ec.Curve, field qform.Order, f int) (*Pairing, error) {
	m := &Pairing{e: e, field: field, f: nf.Int(f), order: qform.Order{D: arith.Mul(field.D, arith.Int(f*f)), Root: field.Root.Times(f)}}
	above, err := placesAbove(ctx, field, arith.Int(f))
	if err != nil {
		return nil, err
	}
	for _, v := range above {
		c, err := newReduction(ctx, e, v)
		if err != nil {
			return nil, err
		}
		m.reductions = append(m.reductions, c)
	}
	bad, err := e.Reductions(ctx)
	for _, r := range bad {
		if r.Tamagawa == 1 {
			continue
		}
		if above, err = placesAbove(ctx, field, r.Prime); err != nil {
			return nil, err
		}
		for _, v := range above {
			m.fibres = append(m.fibres, fibre{v, e, r})
		}
	}
	return m, err
}

// ResiduePoints returns the number of points over O_K/f.
func (m *Pairing) ResiduePoints() int {
	n := 1
	for _, c := range m.reductions {
		n *= c.size
	}
	return n
}

// Components returns the order of E/E^0(K), the product of the Tamagawa numbers over K.
func (m *Pairing) Components() int {
	n := 1
	for _, c := range m.fibres {
		n *= c.Tamagawa
	}
	return n
}

// kernel returns the combinations of the points that lie in E_f(K).
func (m *Pairing) kernel(ctx context.Context, points []ec.Point) (lattice, error) {
	l := lattice(fp.Identity(len(points)))
	for _, c := range m.reductions {
		images, err := each(ctx, points, c.reduce)
		if err == nil {
			l, err = c.group().kernel(ctx, l, images, c.size)
		}
		if err != nil {
			return nil, err
		}
	}
	for _, c := range m.fibres {
		images, err := c.components(ctx, points)
		if err == nil {
			l, err = c.group().kernel(ctx, l, images, c.Tamagawa)
		}
		if err != nil {
			return nil, err
		}
	}
	return l, nil
}

func each[A, B any](ctx context.Context, items []A, f func(context.Context, A) (B, error)) ([]B, error) {
	return seq.Try(items, func(item A) (B, error) { return f(ctx, item) })
}

// class returns the class of the idele that generates the ideal (generators) of O_K, and above f is z.
// Modulo 1 + f there, its lattice for the order is f times the ideal, together with z.
func (m *Pairing) class(z nf.Elem, generators ...nf.Elem) (qform.Form, error) {
	span := []nf.Elem{z}
	for _, g := range generators {
		span = append(span, g.Mul(m.f), g.Mul(m.f).Mul(m.field.Gen()))
	}
	form, err := m.order.FormOf(span...)
	if fault.Is(err, fault.Value) {
		return form, fault.New(fault.Internal, "the idele %.200s of %.200v on %s: %s", z, generators, m.e, err)
	} else if err != nil {
		return form, err
	}
	return form.Reduce(), nil
}

// parameter returns the class of t(R), without factoring: t^-2 generates (1, x), and t^-3 generates (1, x, y).
func (m *Pairing) parameter(ctx context.Context, r ec.Point) (qform.Form, error) {
	if r.IsZero() {
		return qform.Principal(m.order.D), nil
	}
	one, pole := nf.Int(1), nf.Int(0) // pole is 1 at the places above f where R is zero, and 0 at the others
	for _, c := range m.reductions {
		if image, err := c.reduce(ctx, r); err != nil {
			return qform.Form{}, err
		} else if !image.Affine {
			pole = pole.Add(c.k.lift(c.k.small(1)))
		}
	}
	square, err := m.class(one.Sub(pole).Add(pole.Mul(r.X)), one, r.X)
	if err != nil {
		return square, err
	}
	cube, err := m.class(one.Sub(pole).Sub(pole.Mul(r.Y)), one, r.X, r.Y)
	if err != nil {
		return cube, err
	}
	return square.Mul(cube.Inverse()), nil
}

// decorated is a point R of a reduction, with the unit by which d(P, R) differs there from the
// product of the d(P, .) of its summands.
type decorated struct {
	point residuePoint
	unit  scalar
}

// unitAtF returns the class that the places above f contribute to <P, sum of n[j] points[j]>.
func (m *Pairing) unitAtF(ctx context.Context, p ec.Point, points []ec.Point, n []int) (qform.Form, error) {
	unit := nf.Int(0)
	for _, c := range m.reductions {
		images, err := each(ctx, append([]ec.Point{p}, points...), c.reduce)
		if err != nil {
			return qform.Form{}, err
		}
		one := c.k.small(1)
		extension := group[decorated]{decorated{unit: one}, func(r, s decorated) decorated {
			return decorated{c.Add(r.point, s.point), c.k.Div(c.k.Mul(r.unit, s.unit), c.cube(images[0], r.point, s.point))}
		}}
		sum := extension.combine(n, seq.Map(images[1:], func(r residuePoint) decorated { return decorated{r, one} }))
		if sum.point.Affine {
			return qform.Form{}, fault.New(fault.Value, "the second point is not in E_f(K): it does not reduce to zero modulo %s", m.f)
		}
		unit = unit.Add(c.k.lift(sum.unit))
	}
	return m.class(unit, nf.Int(1))
}

// idealAt returns the class that a bad place contributes to <P, sum of n[j] points[j]>.
func (m *Pairing) idealAt(ctx context.Context, c fibre, p ec.Point, points []ec.Point, n []int) (qform.Form, error) {
	images, err := c.components(ctx, points)
	if err != nil {
		return qform.Form{}, err
	} else if c.group().combine(n, images) != 0 {
		return qform.Form{}, fault.New(fault.Value, "the second point is not in E_f(K): it has singular reduction above %s", c.Prime)
	}
	exponent := nf.Int(0)
	for j, q := range points {
		for i, r := range []ec.Point{p, q, m.e.Add(p, q)} {
			h, _, err := c.height(ctx, r)
			if err != nil {
				return qform.Form{}, err
			}
			exponent = exponent.Add(h.Times(n[j]).Times([]int{1, 1, -1}[i]))
		}
	}
	if !exponent.IsInt() {
		return qform.Form{}, fault.New(fault.Internal, "on %s the pairing of %s with %v times %v has valuation %s above %s", m.e, p, n, points, exponent, c.Prime)
	}
	prime, err := m.class(nf.Big(c.Prime), c.v.ideal()...)
	if err != nil {
		return prime, err
	}
	return prime.Pow(ctx, exponent.Num())
}

// Pair returns a form in the wide class <P, Q>, for Q the sum of n[j] times points[j], which must lie in E_f(K).
func (m *Pairing) Pair(ctx context.Context, p ec.Point, points []ec.Point, n []int) (qform.Form, error) {
	points, n = slices.Clone(points), slices.Clone(n)
	for j := range n {
		if n[j] == math.MinInt {
			return qform.Form{}, fault.New(fault.Limit, "the coefficient %d is too large", n[j])
		} else if n[j] < 0 {
			points[j], n[j] = m.e.Neg(points[j]), -n[j]
		}
	}
	value, err := m.unitAtF(ctx, p, points, n)
	if err != nil {
		return value, err
	}
	for _, c := range m.fibres {
		ideal, err := m.idealAt(ctx, c, p, points, n)
		if err != nil {
			return value, err
		}
		value = value.Mul(ideal)
	}
	for j, q := range points {
		t, err := each(ctx, []ec.Point{p, q, m.e.Add(p, q)}, m.parameter)
		if err != nil {
			return value, err
		}
		power, err := t[0].Mul(t[1]).Mul(t[2].Inverse()).Pow(ctx, arith.Int(n[j]))
		if err != nil {
			return value, err
		}
		value = value.Mul(power)
	}
	return value, nil
}
