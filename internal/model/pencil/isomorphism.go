package pencil

import (
	"context"
	"slices"

	"desc/internal/algebra/poly"
	"desc/internal/algebra/ratfunc"
	"desc/internal/base/fault"
	"desc/internal/curve/grouplaw"
	"desc/internal/curve/surface"
)

// Isomorphism takes a model to its Jacobian, and a chosen point to O. A cubic is first projected from that point,
// which makes it a quartic. Then the point is moved to infinity. No step changes the invariants.
type Isomorphism struct {
	Model *Model
	Curve *surface.Curve

	plane   *projection // nil for a quartic
	moved   shift
	quartic pointed
	minimal surface.Isomorphism
}

// At returns the isomorphism that takes a point of the model to O.
func (m *Model) At(ctx context.Context, p Point) (*Isomorphism, error) {
	minimal, err := m.classical.Minimal(ctx)
	if err != nil {
		return nil, err
	}
	iso, g := &Isomorphism{Model: m, Curve: minimal.To, minimal: minimal}, form(m.Coeffs)
	if !m.IsQuartic() {
		iso.plane = project(m.Coeffs, p)
		g, p = iso.plane.quartic(), iso.plane.apply(p)
	}
	iso.moved = shiftOf(p)
	p = iso.moved.apply(p)
	iso.quartic = pointed{iso.moved.form(g), p[1].Div(p[0].Square())}
	return iso, nil
}

// Apply maps a point of the model to the Jacobian.
func (m *Isomorphism) Apply(p Point) (surface.Section, error) {
	if m.plane != nil {
		p = m.plane.apply(p)
	}
	image := m.minimal.Apply(m.quartic.apply(m.moved.apply(p)))
	if !m.Curve.Contains(image) {
		return image, fault.New(fault.Internal, "a point of %.300s does not map to its Jacobian", m.Model)
	}
	return image, nil
}

// Back is the inverse of Apply.
func (m *Isomorphism) Back(image surface.Section) (Point, error) {
	p := m.moved.back(m.quartic.back(m.minimal.Back(image)))
	if m.plane != nil {
		p = m.plane.back(p)
	}
	if !m.Model.Contains(p) {
		return p, fault.New(fault.Internal, "a point of the Jacobian does not map to %.300s", m.Model)
	}
	return m.Model.normalised(p), nil
}

// pointed is y^2 = q^2 x^4 + b x^3 + c x^2 + dx + e with its point (1 : q : 0), where q may be 0.
//
// The function X = 2q(y + qx^2) + bx has a double pole there and no other. With Y = q g'(x) + (4q^2 x + b)y, which
// is its derivative along the invariant vector field, (9X + 3c, 27Y) lies on y^2 = x^3 - 27Ix - 27J. In the other
// direction, x is a root of Ax^2 + Bx + C, where A = b^2 - 4q^2 (X + c), B = -2bX - 4q^2 d and C = X^2 - 4q^2 e,
// and 2Ax + B = -4qY.
type pointed struct {
	g form
	q ratfunc.Func
}

func (f pointed) apply(p Point) surface.Section {
	b, c, d, q := f.g[1], f.g[2], f.g[3], f.q
	var bigX, bigY ratfunc.Func
	switch {
	case !p[2].IsZero():
		x, y := p[0].Div(p[2]), p[1].Div(p[2].Square())
		slope := form{f.g[0].Times(4), b.Times(3), c.Times(2), d}.at(x, ratfunc.Int(1))
		bigX = q.Times(2).Mul(y.Add(q.Mul(x.Square()))).Add(b.Mul(x))
		bigY = q.Mul(slope).Add(f.g[0].Times(4).Mul(x).Add(b).Mul(y))
	case p[1].Equal(q.Mul(p[0].Square())):
		return surface.Section{}
	default: // the other point at infinity, where A = 0
		bigX = b.Square().Div(f.g[0].Times(4)).Sub(c)
		bigY = f.middle(bigX).Div(q.Times(4))
	}
	return grouplaw.Affine(bigX.Times(9).Add(c.Times(3)), bigY.Times(27))
}

// middle returns B.
func (f pointed) middle(bigX ratfunc.Func) ratfunc.Func {
	return f.g[1].Mul(bigX).Times(-2).Sub(f.g[0].Mul(f.g[3]).Times(4))
}

func (f pointed) back(p surface.Section) Point {
	b, c, q, one := f.g[1], f.g[2], f.q, ratfunc.Int(1)
	if !p.Affine {
		return Point{one, q}
	}
	bigX, bigY := p.X.Sub(c.Times(3)).Over(9), p.Y.Over(27)
	if q.IsZero() {
		return Point{bigX.Div(b), bigY.Div(b), one}
	}
	bigA, bigB, root := b.Square().Sub(f.g[0].Times(4).Mul(bigX.Add(c))), f.middle(bigX), q.Mul(bigY).Times(4)
	var x ratfunc.Func
	switch {
	case !bigA.IsZero():
		x = root.Add(bigB).Div(bigA.Times(-2))
	case root.Equal(bigB):
		return Point{one, q.Neg()}
	default:
		x = f.g[0].Mul(f.g[4]).Times(4).Sub(bigX.Square()).Div(bigB)
	}
	return Point{x, bigX.Sub(b.Mul(x)).Div(q.Times(2)).Sub(q.Mul(x.Square())), one}
}

// shift is the substitution of (x0 x - z, x) for (x, z), which moves x0 to infinity; or none if x0 is there already.
type shift struct {
	x0     ratfunc.Func
	finite bool
}

func shiftOf(p Point) shift {
	if p[2].IsZero() {
		return shift{}
	}
	return shift{p[0].Div(p[2]), true}
}

func (s shift) apply(p Point) Point {
	if !s.finite {
		return p
	}
	return Point{p[2], p[1], s.x0.Mul(p[2]).Sub(p[0])}
}

func (s shift) back(p Point) Point {
	if !s.finite {
		return p
	}
	return Point{s.x0.Mul(p[0]).Sub(p[2]), p[1], p[0]}
}

func (s shift) form(g form) form {
	if !s.finite {
		return g
	}
	moved := form{g[0]}
	for _, c := range g[1:] {
		moved = moved.times(form{s.x0, ratfunc.Int(-1)})
		moved[0] = moved[0].Add(c)
	}
	return moved
}

// projection is that of a cubic from a point P, whose coordinate k is 1. At wP + (u, v), where u and v are the next
// two coordinates, the cubic is f1 w^2 + f2 w + f3 for binary forms in u and v. So y = 2 f1 w + f2 has the square
// f2^2 - 4 f1 f3.
type projection struct {
	centre     Point
	k          int
	f1, f2, f3 form
}

func project(coeffs []ratfunc.Func, p Point) *projection {
	k := slices.IndexFunc(p[:], isUnit)
	r := &projection{centre: Point{p[0].Div(p[k]), p[1].Div(p[k]), p[2].Div(p[k])}, k: k}
	parts := []form{make(form, 1), make(form, 2), make(form, 3), make(form, 4)} // by degree in u and v
	zero, one := ratfunc.Func{}, ratfunc.Int(1)
	directions := []form{{zero, zero}, {one, zero}, {zero, one}}
	for i, exponents := range poly.Monomials(3, 3) {
		var factors []int
		for variable, n := range exponents {
			factors = append(factors, slices.Repeat([]int{variable}, n)...)
		}
		// Each of the three factors gives either its term in w or its term in u and v.
		for choice := range 1 << 3 {
			term := form{one}
			for j, variable := range factors {
				if choice>>j&1 == 0 {
					term = term.times(form{r.centre[variable]})
				} else {
					term = term.times(directions[(variable+3-k)%3])
				}
			}
			parts[len(term)-1].add(coeffs[i], term)
		}
	}
	r.f1, r.f2, r.f3 = parts[1], parts[2], parts[3]
	return r
}

func (r *projection) quartic() form {
	g := r.f2.times(r.f2)
	g.add(ratfunc.Int(-4), r.f1.times(r.f3))
	return g
}

func (r *projection) apply(p Point) Point {
	i, j, w := (r.k+1)%3, (r.k+2)%3, p[r.k]
	u, v := p[i].Sub(w.Mul(r.centre[i])), p[j].Sub(w.Mul(r.centre[j]))
	if u.IsZero() && v.IsZero() { // P goes along its tangent, f1 = 0
		u, v = r.f1[1], r.f1[0].Neg()
		return Point{u, r.f2.at(u, v).Neg(), v}
	}
	return Point{u, r.f1.at(u, v).Mul(w).Times(2).Add(r.f2.at(u, v)), v}
}

func (r *projection) back(p Point) Point {
	u, y, v := p[0], p[1], p[2]
	var w ratfunc.Func
	switch f1, f2 := r.f1.at(u, v), r.f2.at(u, v); {
	case !f1.IsZero():
		w = y.Sub(f2).Div(f1.Times(2))
	case y.Add(f2).IsZero():
		return r.centre
	default:
		w = r.f3.at(u, v).Div(f2).Neg()
	}
	i, j := (r.k+1)%3, (r.k+2)%3
	p[r.k], p[i], p[j] = w, u.Add(w.Mul(r.centre[i])), v.Add(w.Mul(r.centre[j]))
	return p
}
