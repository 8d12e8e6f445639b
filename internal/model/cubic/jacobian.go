package cubic

import (
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
)

// Covariants returns the covariants H, Theta and J, of degrees 3, 6 and 9. On the cubic,
// J^2 = Theta^3 - 27 c4 Theta H^4 - 54 c6 H^6.
func (c *Cubic) Covariants() (h, theta, j poly.Poly) {
	h = Hessian(c.Form)
	df, dh := gradient(c.Form), gradient(h)
	ddf, ddh := nf.Each(df, gradient), nf.Each(dh, gradient)
	// Theta pairs the two gradients by the mixed adjugate of the two matrices of second derivatives.
	for i := range 3 {
		k, l := (i+1)%3, (i+2)%3
		theta = theta.Add(df[i].Mul(tripleProduct(dh, ddf[k], ddh[l]).Add(tripleProduct(dh, ddh[k], ddf[l]))))
	}
	return h, theta, tripleProduct(df, dh, gradient(theta)).Scale(nf.Frac(1, 3))
}

func gradient(f poly.Poly) []poly.Poly { return nf.Each(Vars, f.Derivative) }

// tripleProduct returns the determinant with the given rows.
func tripleProduct(u, v, w []poly.Poly) poly.Poly {
	return poly.Sum(zmat.Build(3, func(i int) poly.Poly {
		j, k := (i+1)%3, (i+2)%3
		return u[i].Mul(v[j].Mul(w[k]).Sub(v[k].Mul(w[j])))
	})...)
}

// Map is a map from a plane cubic to an elliptic curve, by three forms (X : Y : Z) of one degree that
// have no common zero on the cubic.
type Map struct {
	Curve *ec.Curve
	Forms [3]poly.Poly
}

// Apply returns the image of a point of the cubic.
func (m Map) Apply(point []nf.Elem) ec.Point {
	return affine(nf.Each(m.Forms[:], func(f poly.Poly) nf.Elem { return f.Eval(Vars, point) }))
}

func affine(v []nf.Elem) ec.Point {
	if v[2].IsZero() {
		return ec.Point{}
	}
	return ec.Point{X: v[0].Div(v[2]).Lowest(), Y: v[1].Div(v[2]).Lowest()}
}

// After returns the same map from the cubic that a change leads to.
func (m Map) After(t Change) Map {
	for i, f := range m.Forms {
		m.Forms[i] = substitute(f, t.Matrix)
	}
	return m
}

// Back follows a map to iso.To by the way back to iso.From.
func (m Map) Back(iso ec.Isomorphism) Map {
	x, y, z := m.Forms[0].Scale(iso.U.Square()), m.Forms[1].Scale(iso.U.Pow(3)), m.Forms[2]
	return Map{iso.From, [3]poly.Poly{x.Add(z.Scale(iso.R)), poly.Sum(y, x.Scale(iso.S), z.Scale(iso.T)), z}}
}

// MinimalJacobian returns the reduced minimal model of the Jacobian, which shares the known primes. Over a
// larger field than Q it returns c.Jacobian().
func (c *Cubic) MinimalJacobian(ctx context.Context, known *arith.Primes) (*ec.Curve, error) {
	if !c.isRational() {
		return c.Jacobian(), nil
	}
	minimal, _, err := c.Minimise(ctx, known)
	if err != nil {
		return nil, err
	}
	e := minimal.Jacobian()
	e.Primes = known
	iso, err := e.Minimal(ctx)
	return iso.To, err
}

// FromModel returns the isomorphism from e to c.Jacobian(). Over Q it is the one with u > 0.
func (c *Cubic) FromModel(ctx context.Context, e *ec.Curve) (ec.Isomorphism, error) {
	iso, ok, err := e.IsomorphismTo(ctx, c.Jacobian())
	if err == nil && !ok {
		return iso, fault.New(fault.Value, "%s is not the Jacobian of %s", e, c)
	}
	if err == nil && iso.U.IsRational() && iso.U.Lowest().Sign() < 0 {
		iso, _ = e.ScaledTo(iso.To, iso.U.Neg())
	}
	return iso, err
}

// CoveringMap returns the map of degree 9 to a model e of the Jacobian: a point P goes to the class of
// 3P less a line section. The form -F gives the negative of the map that F gives.
func (c *Cubic) CoveringMap(ctx context.Context, e *ec.Curve) (Map, error) {
	iso, err := c.FromModel(ctx, e)
	if err != nil {
		return Map{}, err
	}
	h, theta, j := c.Covariants()
	return Map{iso.To, [3]poly.Poly{theta.Mul(h), j, h.Pow(3)}}.Back(iso), nil
}

// CheckPoint returns an error unless the coordinates are those of a point of the cubic.
func (c *Cubic) CheckPoint(point []nf.Elem) error {
	if len(point) != 3 || !slices.ContainsFunc(point, nf.Elem.IsUnit) {
		return fault.New(fault.Value, "a point of the plane has three coordinates, not all 0")
	}
	if _, err := commonField(slices.Concat(point, c.Form.Coeffs())); err != nil {
		return err
	}
	if !c.Form.Eval(Vars, point).IsZero() {
		return fault.New(fault.Value, "(%s : %s : %s) is not on the cubic %s", point[0], point[1], point[2], c)
	}
	return nil
}

// Normalise scales a point so that its first nonzero coordinate is 1, or, over Q, so that the
// coordinates are coprime integers and the first nonzero one is positive.
func Normalise(point matrix.Vector) matrix.Vector {
	point = monic(point)
	if slices.ContainsFunc(point, func(x nf.Elem) bool { return !x.IsRational() }) {
		return point
	}
	return nf.Each(point, nf.Content(point...).Inv().Mul)
}

func monic(point matrix.Vector) matrix.Vector {
	return nf.Each(nf.Each(point, point[slices.IndexFunc(point, nf.Elem.IsUnit)].Inv().Mul), nf.Elem.Lowest)
}
