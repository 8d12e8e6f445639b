package cubic

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model"
)

// Covariants returns the covariants H, Theta and J, of degrees 3, 6 and 9. On the cubic,
// J^2 = Theta^3 - 27 c4 Theta H^4 - 54 c6 H^6.
func (c *Cubic) Covariants() (h, theta, j poly.Poly) {
	h = Hessian(c.Form)
	df, dh := gradient(c.Form), gradient(h)
	ddf, ddh := seq.Map(df, gradient), seq.Map(dh, gradient)
	// Theta pairs the two gradients by the mixed adjugate of the two matrices of second derivatives.
	for i := range 3 {
		k, l := (i+1)%3, (i+2)%3
		theta = theta.Add(df[i].Mul(tripleProduct(dh, ddf[k], ddh[l]).Add(tripleProduct(dh, ddh[k], ddf[l]))))
	}
	return h, theta, tripleProduct(df, dh, gradient(theta)).Scale(nf.Frac(1, 3))
}

func gradient(f poly.Poly) []poly.Poly { return seq.Map(Vars, f.Derivative) }

// tripleProduct returns the determinant with the given rows.
func tripleProduct(u, v, w []poly.Poly) poly.Poly {
	return poly.Sum(zmat.Build(3, func(i int) poly.Poly {
		j, k := (i+1)%3, (i+2)%3
		return u[i].Mul(v[j].Mul(w[k]).Sub(v[k].Mul(w[j])))
	})...)
}

// CoveringMap returns the map of degree 9 to a model e of the Jacobian: a point P goes to the class of
// 3P less a line section. The form -F gives the negative of the map that F gives.
func (c *Cubic) CoveringMap(ctx context.Context, e *ec.Curve) (model.Map, error) {
	iso, err := model.ToJacobian(ctx, e, c)
	if err != nil {
		return model.Map{}, err
	}
	h, theta, j := c.Covariants()
	return model.Map{Curve: iso.To, Vars: Vars, Forms: [3]poly.Poly{theta.Mul(h), j, h.Pow(3)}}.Back(iso), nil
}
