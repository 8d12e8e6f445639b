// Package pointed identifies a genus one model that has a point with its Jacobian.
//
// A quartic is embedded in P^3 as a pair of quadrics, and a pair is projected from the point to a plane
// cubic. Both steps keep the invariants and the differential.
package pointed

import (
	"context"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/cubic"
	"desc/internal/model/quadrics"
	"desc/internal/model/quartic"
)

// Isomorphism takes a point Q of a model to the class of Q - P, for a chosen point P. So the covering
// map of a model of degree n takes Q to n times its image, plus what it takes P to.
type Isomorphism struct {
	Model model.Model
	Point model.Point // P
	Curve *ec.Curve

	steps []step
	plane *cubic.Isomorphism
}

// A step is an isomorphism from one model to another. It has no exceptional points.
type step interface {
	apply(model.Point) model.Point
	back(model.Point) model.Point
}

// At returns the isomorphism from a quartic, a plane cubic or a pair of quadrics to a model e of its
// Jacobian that takes a point to O. The coordinates must lie in a field.
func At(ctx context.Context, m model.Model, point model.Point, e *ec.Curve) (*Isomorphism, error) {
	err := m.CheckPoint(point)
	if err != nil {
		return nil, err
	}
	iso := &Isomorphism{Model: m, Point: point, Curve: e}
	var plane *cubic.Cubic
	switch m := m.(type) {
	case *cubic.Covering:
		plane = m.Cubic
	case *quadrics.Covering:
		plane, err = iso.project(m.Pair)
	case *quartic.Quartic:
		plane, err = iso.embed(m)
	default:
		err = fault.New(fault.Unsupported, "an isomorphism to the Jacobian is supported for models of degree 2, 3 and 4 only")
	}
	if err != nil {
		return nil, err
	}
	iso.plane, err = plane.IsomorphismAt(ctx, iso.follow(point), e)
	return iso, err
}

// follow takes a point through the steps that there are so far.
func (m *Isomorphism) follow(point model.Point) model.Point {
	for _, s := range m.steps {
		point = s.apply(point)
	}
	return point
}

// Apply maps a point of the model to the curve.
func (m *Isomorphism) Apply(point model.Point) ec.Point { return m.plane.Apply(m.follow(point)) }

// Back maps a point of the curve to the model. A rational point gets coprime integer coordinates.
func (m *Isomorphism) Back(p ec.Point) model.Point {
	point := m.plane.Back(p)
	for _, s := range slices.Backward(m.steps) {
		point = s.back(point)
	}
	return point
}

// embedding takes (x : y : z) on a quartic to (x^2 : xz : z^2 : y).
type embedding struct{}

func (m *Isomorphism) embed(q *quartic.Quartic) (*cubic.Cubic, error) {
	c, zero, one := q.Coeffs(), nf.Int(0), nf.Int(1)
	pair, err := quadrics.New(
		[]nf.Elem{zero, zero, one.Neg(), zero, one, zero, zero, zero, zero, zero},
		[]nf.Elem{c[0], c[1], zero, zero, c[2], c[3], zero, c[4], zero, one.Neg()})
	if err != nil {
		return nil, err
	}
	m.steps = append(m.steps, embedding{})
	return m.project(pair)
}

func (embedding) apply(p model.Point) model.Point {
	return model.Point{p[0].Square(), p[0].Mul(p[2]), p[2].Square(), p[1]}
}

// back makes z positive, or else x.
func (embedding) back(p model.Point) model.Point {
	if p[2].IsZero() {
		return model.Point{nf.Int(1), p[3].Div(p[0]).Lowest(), nf.Int(0)}
	}
	zx := model.Normalise(model.Point{p[2], p[1]})
	return model.Point{zx[1], p[3].Mul(zx[0].Square()).Div(p[2]).Lowest(), zx[0]}
}

// projection is that from a point P of a pair onto the plane where coordinate k is 0.
//
// At sP + v, for v in that plane, the form Q_i is s L_i(v) + q_i(v), with L_i linear. So the image is the
// cubic L_1 q_2 = L_2 q_1, on which P becomes the point L_1 = L_2 = 0.
type projection struct {
	centre            model.Point // P, with 1 for coordinate k
	k                 int
	linear, quadratic []poly.Poly
}

func (m *Isomorphism) project(pair *quadrics.Pair) (*cubic.Cubic, error) {
	p := projection{centre: model.Monic(m.follow(m.Point))}
	p.k = slices.IndexFunc(p.centre, nf.Elem.IsUnit)
	plane := slices.Insert(seq.Map(cubic.Vars, poly.Var), p.k, poly.Poly{})
	for i, f := range pair.Forms() {
		p.quadratic = append(p.quadratic, f.Substitute(quadrics.Vars, plane))
		p.linear = append(p.linear, poly.Form(cubic.Vars, 1, p.without(pair.Matrices()[i].Apply(p.centre))))
	}
	m.steps = append(m.steps, p)
	// The sign is that of the permutation that puts coordinate k first.
	form := p.linear[1].Mul(p.quadratic[0]).Sub(p.linear[0].Mul(p.quadratic[1])).Scale(nf.Int(-1).Pow(p.k))
	return cubic.New(form.Map(nf.Elem.Lowest))
}

func (p projection) without(v model.Point) model.Point { return slices.Concat(v[:p.k], v[p.k+1:]) }

// along returns v + sP.
func (p projection) along(v model.Point, s nf.Elem) model.Point {
	return zmat.Build(4, func(i int) nf.Elem { return v[i].Add(p.centre[i].Mul(s)) })
}

func (p projection) apply(v model.Point) model.Point {
	if image := p.without(p.along(v, v[p.k].Neg())); slices.ContainsFunc(image, nf.Elem.IsUnit) {
		return image
	}
	return matrix.Cross(p.linear[0].FormCoeffs(cubic.Vars, 1), p.linear[1].FormCoeffs(cubic.Vars, 1))
}

func (p projection) back(v model.Point) model.Point {
	for i, l := range p.linear {
		if value := l.Eval(cubic.Vars, v); value.IsUnit() {
			s := p.quadratic[i].Eval(cubic.Vars, v).Div(value).Neg()
			return model.Normalise(p.along(slices.Insert(slices.Clone(v), p.k, nf.Int(0)), s))
		}
	}
	return model.Normalise(p.centre)
}
