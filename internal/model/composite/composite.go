// Package composite makes the 6-covering of a quartic and a cubic, and the 12-coverings of a cubic and a pair
// of quadrics. A point of height h on the elliptic curve comes from one with coordinates near e^(h/12) or
// e^(h/24) on them, so they reach points that no other search does.
//
// Let the two models have degrees n and n + 1. Projection from a point of the upper one maps it onto a model
// of degree n. A point of the composite is an n x (n+1) matrix A, up to scaling, such that x -> Ax maps the
// upper model onto the lower one and respects their invariant differentials. That condition is a set of
// quadrics in the entries of A (equations.go), and the kernel of A is the centre of the projection.
package composite

import (
	"context"
	"fmt"
	"math/big"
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
	"desc/internal/model/latticesearch"
	"desc/internal/model/quadrics"
	"desc/internal/model/quartic"
)

// Covering is a curve of degree 6 or 12 with its map to an elliptic curve. The coordinates of a point are the
// entries of A, row after row. It satisfies model.Searchable.
type Covering struct {
	model.Invariants
	Lower, Upper model.Covering // the models of degrees n and n + 1
	Vars         []string       // a11, a12, ...
	Search       *latticesearch.Curve

	lower, upper *end
	equations    zmat.Matrix // their coefficients on the monomials of degree 2
}

// Six returns the 6-covering of a quartic and a cubic with one Jacobian. It covers the model of the Jacobian
// that the cubic has. Its points are smallest if both are minimal and reduced.
func Six(ctx context.Context, c2 *quartic.Quartic, c3 *cubic.Covering) (*Covering, error) {
	e, u, err := match(ctx, c2, c3)
	if err != nil {
		return nil, err
	}
	// The formulas need I = c4 and J = 2 c6, which is 4 times the quartic whose invariants are c4 and c6.
	g := poly.Form([]string{"x", "z"}, 4, c2.Coeffs()).Scale(u.Square().Times(4))
	c := newCovering(c3.Invariants, c2, c3.Over(e), quarticEnd(g), cubicEnd(c3.Form))
	equations, err := sixEquations(ctx, g, c3.Form, c.rows())
	return c.finish(equations), err
}

// Twelve returns the two 12-coverings of a cubic and a pair of quadrics with one Jacobian. Each of those
// models serves for two opposite classes, so there is one for their sum and one for their difference.
func Twelve(ctx context.Context, c3 *cubic.Covering, c4 *quadrics.Covering) ([]*Covering, error) {
	e, u, err := match(ctx, c4, c3)
	if err != nil {
		return nil, err
	}
	forms := c4.Forms()
	pair := newPencil(forms[0].Scale(u), forms[1])
	var coverings []*Covering
	for _, form := range []poly.Poly{c3.Form, c3.Form.Neg()} {
		c := newCovering(c3.Invariants, c3.Over(e), c4.Over(e), cubicEnd(form), pairEnd(pair.q))
		equations, err := twelveEquations(ctx, form, pair, c.rows())
		if err != nil {
			return nil, err
		}
		coverings = append(coverings, c.finish(equations))
	}
	return coverings, nil
}

// match returns the curve to cover, and the u > 0 by whose powers the invariants of m must be multiplied to
// become those of the cubic.
func match(ctx context.Context, m model.Model, c3 *cubic.Covering) (e *ec.Curve, u nf.Elem, err error) {
	if err := c3.OverQ(); err != nil {
		return nil, u, err
	}
	if m.Jacobian().Field() != nf.Q {
		return nil, u, fault.New(fault.Unsupported, "coverings are combined only over Q, and %.200s is over %s", m, m.Jacobian().Field())
	}
	iso, ok, err := c3.Jacobian().IsomorphismTo(ctx, m.Jacobian())
	if err != nil {
		return nil, u, err
	}
	if !ok {
		return nil, u, fault.New(fault.Value, "these are coverings of different curves: the Jacobians of %.200s and of %.200s are not isomorphic", m, c3)
	}
	e, err = c3.JacobianModel(ctx)
	return e, iso.U.Times(iso.U.Sign()), err
}

func newCovering(invariants model.Invariants, lowerModel, upperModel model.Covering, lower, upper *end) *Covering {
	c := &Covering{Invariants: invariants, Lower: lowerModel, Upper: upperModel, lower: lower, upper: upper}
	for i := range lower.degree {
		for j := range upper.degree {
			c.Vars = append(c.Vars, fmt.Sprintf("a%d%d", i+1, j+1))
		}
	}
	return c
}

func (c *Covering) finish(equations zmat.Matrix) *Covering {
	if c.equations = equations; equations != nil {
		c.Search = latticesearch.OfCoefficients(c.Degree(), equations, c.pointsMod)
	}
	return c
}

// rows returns the matrix A of variables.
func (c *Covering) rows() [][]poly.Poly {
	return slices.Collect(slices.Chunk(seq.Map(c.Vars, poly.Var), c.upper.degree))
}

// Degree returns 6 or 12.
func (c *Covering) Degree() int { return len(c.Vars) }

// Quadrics returns the 9 or 54 equations, with coprime integer coefficients.
func (c *Covering) Quadrics() []poly.Poly {
	return seq.Map(c.equations, func(f zmat.Vector) poly.Poly { return poly.Form(c.Vars, 2, zmat.Elems(f)).Primitive() })
}

func (c *Covering) String() string {
	return fmt.Sprintf("a %d-covering in P^%d, above (%s) and (%s)", c.Degree(), c.Degree()-1, c.Lower, c.Upper)
}

// MinimalJacobian returns the reduced minimal model of the Jacobian.
func (c *Covering) MinimalJacobian(ctx context.Context) (*ec.Curve, error) {
	return c.Upper.MinimalJacobian(ctx)
}

// CheckPoint returns an error unless the coordinates are those of a point.
func (c *Covering) CheckPoint(p model.Point) error {
	return model.CheckZero(p, c.Vars, c.Quadrics(), func() string { return fmt.Sprintf("the %d-covering", c.Degree()) })
}

// Target returns the curve that it covers.
func (c *Covering) Target(ctx context.Context) (*ec.Curve, error) { return c.Upper.Target(ctx) }

// Image maps a point to that curve, through the upper model.
func (c *Covering) Image(ctx context.Context, p model.Point) (ec.Point, error) {
	centre := c.OnUpper(p)
	if err := c.Upper.CheckPoint(centre); err != nil {
		return ec.Point{}, fault.New(fault.Internal, "the point %v of %s does not map down: %v", p, c, err)
	}
	return c.Upper.Image(ctx, centre)
}

// OnUpper maps a point to the upper model. It is the kernel of A, whose coordinates are the signed minors.
func (c *Covering) OnUpper(p model.Point) model.Point {
	return model.Normalise(seq.Map(signedMinors(slices.Collect(slices.Chunk(seq.Map(p, poly.Const), c.upper.degree))), constant))
}

// OnLower maps a point to the lower model. The projection takes its own centre to the image of the tangent there.
func (c *Covering) OnLower(ctx context.Context, p model.Point) (model.Point, error) {
	centre := c.OnUpper(p)
	chart := slices.IndexFunc(centre, nf.Elem.IsUnit)
	tangent := seq.Map(c.upper.flows[chart], func(f poly.Poly) nf.Elem { return f.Eval(c.upper.vars, centre) })
	image := model.Normalise(matrix.New(slices.Collect(slices.Chunk(p, c.upper.degree))...).Apply(tangent))
	if q, ok := c.Lower.(*quartic.Quartic); ok {
		// Projection gives x and z. Either y has the same image on the curve, up to sign.
		square := poly.Form([]string{"x", "z"}, 4, q.Coeffs()).Eval([]string{"x", "z"}, image)
		y, _, err := square.Field().Root(ctx, square, 2)
		if err != nil {
			return nil, err
		}
		if y.Field() != nil {
			image = model.Point{image[0], y, image[1]}
		}
	}
	if err := c.Lower.CheckPoint(image); err != nil {
		return nil, fault.New(fault.Internal, "the point %v of %s does not map down: %v", p, c, err)
	}
	return image, nil
}

// FindPoints returns all the points with coordinates up to the bound, smallest first, or just the smallest.
func (c *Covering) FindPoints(ctx context.Context, bound *big.Int, first bool) ([]model.Point, error) {
	return c.Search.Points(ctx, bound, first)
}
