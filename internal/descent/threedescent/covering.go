package threedescent

import (
	"context"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/model/cubic"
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
	form, err := a.sumOfTriangles(ctx, c.H, images)
	if err != nil {
		return nil, err
	}
	model, err := cubic.New(form)
	if err != nil || !model.C4.Equal(e.C4) || !model.C6.Equal(e.C6) {
		return nil, fault.New(fault.Internal, "the covering %s of the class %s has not the invariants of %s", form, c, e)
	}
	return model, nil
}

// sumOfTriangles returns the sum over T of w det(v, Mv, M^-1 v)/3, where w = xi^2/(288 Y).
//
// Let b and d be the basis of an orbit and its dual, m the images of the basis, and n the matrices dual to
// them for the trace. Then M = sum d_i(T) m_i and M^-1 = 3 sum b_j(T) n_j, so the form is the sum of the
// Tr(w d_i b_j) det(v, m_i v, n_j v), in which the traces come from one matrix for each orbit.
func (a *Obstruction) sumOfTriangles(ctx context.Context, h *Cohomology, images []matrix.Matrix) (poly.Poly, error) {
	m := seq.Map(images, func(image matrix.Matrix) zmat.Vector {
		entries, _ := zmat.Integral(slices.Concat(image.Rows()...))
		return entries
	})
	n, scale, err := zmat.Inverse(ctx, zmat.Transpose(m)) // row j is the transpose of n_j
	if err != nil {
		return poly.Poly{}, err
	}
	var terms []poly.Poly
	start := 1
	for k, o := range h.Orbits {
		b, d, w, end := coordinatesOf(a.basis[k]), coordinatesOf(a.dual[k]), h.weightedTrace(o), start+len(a.basis[k])
		traces := zmat.Mul(zmat.Mul(d.rows, w.rows), zmat.Transpose(b.rows))
		tensor := zmat.Mul(zmat.Mul(zmat.Transpose(m[start:end]), traces), n[start:end])
		form := cubic.Determinant(func(i, j, r, s int) zmat.Int { return tensor[3*i+j][3*s+r] })
		terms, start = append(terms, form.Scale(nf.Integer(scale.Mul(b.den).Mul(d.den).Mul(w.den)).Inv())), end
	}
	return poly.Sum(terms...), nil
}

// coordinates is a list of elements of one field, on its basis and over one denominator.
type coordinates struct {
	rows zmat.Matrix
	den  zmat.Int
}

func coordinatesOf(elements []nf.Elem) coordinates {
	den := nf.CommonDenominator(elements...)
	return coordinates{seq.Map(elements, func(x nf.Elem) zmat.Vector {
		num, d := x.Coordinates()
		return zmat.Scale(num, den.Quo(d))
	}), den}
}

// weightedTrace returns the matrix of Tr(w x y) on the basis of the field.
func (h *Cohomology) weightedTrace(o *Orbit) coordinates {
	form, _ := o.traces.Get(func() (coordinates, error) {
		w, basis := h.xi(o).Square().Div(o.Y.Times(288)).In(o.Field()), o.Field().Basis()
		traces, den := zmat.Integral(seq.Map(basis, nf.Elem.AbsoluteTrace))
		var products []nf.Elem
		for _, x := range basis {
			products = append(products, seq.Map(basis, w.Mul(x).Mul)...)
		}
		c := coordinatesOf(products)
		return coordinates{slices.Collect(slices.Chunk(zmat.Apply(c.rows, traces), len(basis))), c.den.Mul(den)}, nil
	})
	return form
}

func (h *Cohomology) xi(o *Orbit) nf.Elem { return o.T.X.Times(12).Add(h.Curve().B2) }
