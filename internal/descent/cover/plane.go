package cover

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
	"desc/internal/model"
	"desc/internal/model/cubic"
)

// Plane is the covering of a class a, for a 3-isogeny.
//
// On y^2 = x^3 + Delta (Eps x + Eta)^2 the covering is y - s(Eps x + Eta) = a u^3, with u in the algebra
// Q[s]/(s^2 - Delta). If a has norm C^3, then x = C N(u) and y = Re(a u^3), which leaves the cubic
// Im(a u^3) + Eps C N(u) Z + Eta Z^3 = 0 in Z and the coordinates X, Y of u (van Beek, (2.13) and (2.15)).
type Plane struct {
	H      *cohom.Group
	Form   poly.Poly // primitive
	normal lift.Normal
	a      nf.Elem
	c      nf.Elem
	basis  [2]nf.Elem
}

var planeSlot lazy.Slot[*Plane]

// PlaneOf returns the covering of a class for a 3-isogeny.
func PlaneOf(ctx context.Context, class cohom.Class) (*Plane, error) {
	return planeSlot.Get(class.Memo, func() (*Plane, error) {
		h := class.Group
		if h.P != 3 {
			return nil, fault.New(fault.Unsupported, "the covering of a class is a plane cubic only for an isogeny of degree 3, not %d", h.P)
		}
		p := &Plane{H: h, normal: lift.NormalOf(h)}
		if err := p.setClass(ctx, class.Rep()); err != nil {
			return nil, err
		}
		cube, norm := p.cubeAndNorm()
		z := poly.Var("z")
		p.Form = poly.Sum(cube.Map(imaginary), norm.Mul(z).Scale(p.normal.Eps), z.Pow(3).Scale(p.normal.Eta)).Primitive()
		if p.Form.Coeffs()[0].Sign() < 0 {
			p.Form = p.Form.Neg()
		}
		return p, nil
	})
}

// setClass moves the class to the algebra, and chooses an integral basis for u.
func (p *Plane) setClass(ctx context.Context, a nf.Elem) error {
	algebra := nf.Radical(nf.Q, 2, p.normal.Delta, "s")
	s := algebra.Gen()
	if p.H.Field() != nf.Q {
		convert := func(x nf.Elem) nf.Elem {
			return algebra.FromCoeffs(x.Trace().Over(2), x.Div(p.normal.Sqrt).Trace().Over(2))
		}
		p.a, p.basis = convert(a), [2]nf.Elem(seq.Map(p.H.Order.Basis(), convert))
		var err error
		p.c, _, err = nf.Q.Root(ctx, a.Norm(), 3)
		return err
	}
	// The algebra is Q x Q. For a = m n^2 the second component m^2 n is the smallest there is.
	powers, err := p.H.Curve().Primes.FactorRat(ctx, a.Rat())
	p.c = nf.Int(1)
	for _, power := range powers {
		p.c = p.c.Mul(nf.Big(power.Base).Pow((2*power.Exponent + 1) / 3))
	}
	p.basis = [2]nf.Elem{s.Add(nf.Int(1)).Over(2), s.Sub(nf.Int(1)).Over(2)}
	p.a = p.basis[0].Mul(a).Sub(p.basis[1].Mul(p.c.Pow(3).Div(a)))
	return err
}

func component(x nf.Elem, i int) nf.Elem { return nf.Poly(x.Coeffs()).Coeff(i) }
func imaginary(x nf.Elem) nf.Elem        { return component(x, 1) }

// u returns the linear form u, with a map applied to its coefficients.
func (p *Plane) u(f func(nf.Elem) nf.Elem) poly.Poly {
	return poly.Form(cubic.Vars[:2], 1, seq.Map(p.basis[:], f))
}

// cubeAndNorm returns a u^3 and C N(u).
func (p *Plane) cubeAndNorm() (cube, norm poly.Poly) {
	u := p.u(func(x nf.Elem) nf.Elem { return x })
	return u.Pow(3).Scale(p.a), u.Mul(p.u(nf.Elem.Conj)).Scale(p.c).Map(nf.Elem.Lowest)
}

// planeCovering returns the plane cubic, with its map of degree 3 to the codomain.
func planeCovering(ctx context.Context, class cohom.Class) (model.Covering, error) {
	p, err := PlaneOf(ctx, class)
	if err != nil {
		return nil, err
	}
	c, err := cubic.New(p.Form)
	if err != nil {
		return nil, err
	}
	cube, norm := p.cubeAndNorm()
	y, z := cube.Map(func(x nf.Elem) nf.Elem { return component(x, 0) }), poly.Var("z")
	m := model.Map{Vars: cubic.Vars, Forms: [3]poly.Poly{norm.Mul(z), y, z.Pow(3)}}
	return c.OverIsogeny(p.H.Isogeny.Domain, m.Back(p.normal.Shift).Back(p.H.Model)), nil
}
