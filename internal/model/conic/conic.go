// Package conic decides whether a conic over Q has a rational point, and if so gives them all.
package conic

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model"
	"desc/internal/numbers/conic"
	"desc/internal/numbers/local"
)

// Vars are the coordinates of the plane, and Parameters those of the line that is mapped to a conic.
var (
	Vars       = []string{"x", "y", "z"}
	Parameters = []string{"s", "t"}
)

// Conic is a smooth conic over Q. It has either obstructions, or a point and a parametrisation.
type Conic struct {
	Form            poly.Poly
	Obstructions    []local.Place // the places at which it has no point, the real place first
	Point           model.Point   // in coprime integers
	Parametrisation []poly.Poly   // three quadratic forms, which take each rational (s : t) to a different point, and miss none
}

// Solve takes a quadratic form in x, y and z. It factors the determinant, with the help of the known primes.
func Solve(ctx context.Context, form poly.Poly, known *arith.Primes) (*Conic, error) {
	form = form.Map(nf.Elem.Lowest)
	switch {
	case form.Degree() != 2 || !form.IsHomogeneous() || slices.ContainsFunc(form.Vars(), func(v string) bool { return !slices.Contains(Vars, v) }):
		return nil, fault.New(fault.Value, "%.200s is not a quadratic form in x, y and z", form)
	case form.Field() != nf.Q:
		return nil, fault.New(fault.Unsupported, "conics are supported over Q only")
	}
	c, primitive := &Conic{Form: form}, form.Primitive()
	gram := seq.Map(Vars, func(v string) []nf.Elem { return primitive.Derivative(v).FormCoeffs(Vars, 1) })
	det, err := matrix.New(gram...).Det(ctx)
	if err != nil {
		return nil, err
	} else if det.IsZero() {
		return nil, fault.New(fault.Value, "the conic %.200s is %w: it is a pair of lines", c, fault.ErrSingular)
	}
	primes, err := known.Support(ctx, det.Num()) // it is even, as the diagonal is
	if err != nil {
		return nil, err
	}
	if c.Obstructions, err = obstructions(ctx, gram, primes); err != nil || len(c.Obstructions) > 0 {
		return c, err
	}
	return c, c.parametrise(ctx, conic.OverQ(gram, primes))
}

func obstructions(ctx context.Context, gram [][]nf.Elem, primes []*big.Int) ([]local.Place, error) {
	_, values := conic.Orthogonal(matrix.New(gram...), matrix.Identity(3).Rows())
	if slices.ContainsFunc(values, nf.Elem.IsZero) { // then a basis vector is a point
		return nil, nil
	}
	return conic.Obstructions(ctx, values, local.OfQ(primes))
}

func (c *Conic) parametrise(ctx context.Context, solver conic.Conic) error {
	point, err := solver.Point(ctx)
	if fault.Is(err, fault.Insoluble) {
		return fault.New(fault.Internal, "%s has a point at every place, but libpari says that %v", c, err)
	} else if err != nil {
		return err
	}
	quadratics, err := solver.Parametrise(ctx, point)
	if err != nil {
		return err
	}
	rows := seq.Map(quadratics, func(q nf.Poly) []nf.Elem { return zmat.Build(3, q.Coeff) })
	// Independent forms embed the line as a conic, so it is enough that they satisfy the equation.
	det, err := matrix.New(rows...).Det(ctx)
	if err != nil {
		return err
	}
	scale := nf.Content(slices.Concat(rows...)...).Inv()
	if rows[2][0].Sign() < 0 {
		scale = scale.Neg()
	}
	c.Point = model.Normalise(point)
	c.Parametrisation = seq.Map(rows, func(row []nf.Elem) poly.Poly { return poly.Form(Parameters, 2, row).Scale(scale) })
	if det.IsZero() || c.CheckPoint(c.Point) != nil || !c.Form.Substitute(Vars, c.Parametrisation).IsZero() {
		return fault.New(fault.Internal, "%v and %v do not solve %s", c.Point, c.Parametrisation, c)
	}
	return nil
}

// CheckPoint returns an error unless the coordinates are those of a point.
func (c *Conic) CheckPoint(p model.Point) error {
	return model.CheckZero(p, Vars, []poly.Poly{c.Form}, c.String)
}

func (c *Conic) String() string { return c.Form.String() + " = 0" }
