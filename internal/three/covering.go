package three

import (
	"context"

	"desc/internal/arith"
	"desc/internal/cubic"
	"desc/internal/fault"
	"desc/internal/lazy"
	"desc/internal/matrix"
	"desc/internal/nf"
	"desc/internal/poly"
	"desc/internal/zmat"
)

var coveringSlot lazy.Slot[*cubic.Cubic]

// Covering returns a minimised and reduced plane cubic whose class is c. If there is none, the error is
// of kind Insoluble and names the primes at which the obstruction algebra ramifies.
func (c Class) Covering(ctx context.Context) (*cubic.Cubic, error) {
	return coveringSlot.Get(c.Memo, func() (*cubic.Cubic, error) {
		raw, err := c.invariantCubic(ctx)
		if err != nil {
			return nil, err
		}
		small, _, err := raw.MinimiseAndReduce(ctx, c.H.Curve().Primes)
		return small, err
	})
}

// invariantCubic returns a cubic F of class c that has the invariants of the minimal model.
//
// A trivialisation sends the function that is 1 at T alone to a matrix M with M^3 = alpha(T), which
// translates the cubic by T. The three lines that M fixes are a singular member of the pencil of F and
// its Hessian H: with xi = 12x + b2 and Y = 2y + a1 x + a3 at T,
//
//	4Y det(v, Mv, M^2 v)/det M = H(v) + xi F(v).
//
// Both sides are covariant, so it is enough to check this on a Weierstrass equation. Lagrange's
// interpolation over the four xi, whose polynomial has derivative 1728 Y^2, gives F. This takes the place
// of the elimination in the Segre embedding method.
func (c Class) invariantCubic(ctx context.Context) (*cubic.Cubic, error) {
	a, err := c.Obstruction(ctx)
	if err != nil {
		return nil, err
	}
	e := c.H.Curve()
	if places, err := a.Ramified(ctx, e.Primes); err != nil {
		return nil, err
	} else if len(places.Primes) > 0 {
		return nil, fault.New(fault.Insoluble, "no plane cubic over Q has this class: its obstruction algebra is ramified at %s", places)
	}
	images, err := a.Trivialise(ctx, e.Primes)
	if err != nil {
		return nil, err
	}
	var form poly.Poly
	images = images[1:]
	for k, o := range c.H.Orbits {
		m, den := translationOf(o.Field(), a.dual[k], images[:len(a.dual[k])])
		images = images[len(a.dual[k]):]
		weight := c.H.xi(o).Square().Div(o.Y.Mul(a.values[k])).Div(den.Pow(3).Times(864))
		form = form.Add(triangle(m).Map(func(x nf.Elem) nf.Elem { return o.trace(x.Mul(weight)) }))
	}
	model, err := cubic.New(form)
	if err != nil || !model.C4.Equal(e.C4) || !model.C6.Equal(e.C6) {
		return nil, fault.New(fault.Internal, "the covering %s of the class %s has not the invariants of %s", form, c, e)
	}
	return model, nil
}

// translationOf returns the sum of dual[i]*images[i] as m/den, with no denominators in m.
func translationOf(k *nf.Field, dual []nf.Elem, images []matrix.Matrix) (m matrix.Matrix, den nf.Elem) {
	den = nf.Big(nf.Denominator(dual...))
	coordinates := nf.Each(dual, func(d nf.Elem) zmat.Vector {
		num, _ := d.Mul(den).Ints()
		return nf.Each(num, zmat.Big)
	})
	return matrix.Build(3, 3, func(i, j int) nf.Elem {
		entries := nf.Each(images, func(image matrix.Matrix) zmat.Int { return zmat.Big(image.At(i, j).Num()) })
		return k.FromInts(zmat.Bigs(zmat.Combine(entries, coordinates)), arith.Int(1))
	}), den
}

func (h *Cohomology) xi(o *Orbit) nf.Elem { return o.T.X.Times(12).Add(h.Curve().B2) }

// linearForms returns Mv, for v = (x, y, z).
func linearForms(m matrix.Matrix) []poly.Poly {
	return nf.Each(m.Rows(), func(row matrix.Vector) poly.Poly { return poly.Form(cubic.Vars, 1, row) })
}

// triangle returns det(v, Mv, M^2 v).
func triangle(m matrix.Matrix) poly.Poly {
	once, twice := linearForms(m), linearForms(m.Mul(m))
	var det poly.Poly
	for i, name := range cubic.Vars {
		j, k := (i+1)%3, (i+2)%3
		det = det.Add(poly.Var(name).Mul(once[j].Mul(twice[k]).Sub(once[k].Mul(twice[j]))))
	}
	return det
}
