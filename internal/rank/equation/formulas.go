package equation

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/seq"
	"desc/internal/model/pointed"
)

// general returns the general point of the equation, in the order of Model.Vars and with its last coordinate.
func (r *Report) general() []poly.Poly {
	p := seq.Map(r.Model.Vars, poly.Var)
	if !r.Model.Projective {
		p = append(p, poly.Const(nf.Int(1)))
	}
	return p
}

// setInverse takes coordinates in the order of Model.Vars, with the last one.
func (r *Report) setInverse(coordinates []poly.Ratio) {
	r.Inverse = reordered(coordinates[:len(r.Model.Vars)], r.Model.Vars, r.Model.Variables())
}

// scaledFormulas gives those of (x, y) -> (dx, dy).
func (r *Report) scaledFormulas(d nf.Elem) {
	p := r.general()
	r.Formulas = seq.Map(p[:2], func(f poly.Poly) poly.Ratio { return poly.Ratio{Num: f.Scale(d), Den: p[2]}.Tidy() })
	inverse := []poly.Poly{poly.Var("x").Scale(d.Inv()), poly.Var("y").Scale(d.Inv()), poly.Const(nf.Int(1))}
	r.setInverse(seq.Map(inverse, poly.Whole))
}

// findFormulas composes the isomorphism with the chart.
func (r *Report) findFormulas(ctx context.Context, ch chart) (err error) {
	iso := r.Isomorphism
	inverse, err := iso.Inverse(ctx)
	if err != nil {
		return err
	}
	if r.Formulas, err = iso.Formulas(ctx); err != nil {
		return err
	}
	onModel := ch.toModelFormulas(r.general())
	for i, f := range r.Formulas {
		if r.Formulas[i], err = f.Substitute(iso.Vars(), onModel).Lowest(ctx); err != nil {
			return err
		}
	}
	if r.Model.Projective && ch == (plainChart{}) {
		r.setInverse(seq.Map(inverse, poly.Whole))
		return nil
	}
	coordinates := ch.fromModelFormulas(inverse)
	for i, f := range coordinates {
		if coordinates[i], err = r.shortest(ctx, f); err != nil {
			return err
		}
	}
	r.setInverse(coordinates)
	return nil
}

// shortest returns a function on the Jacobian in lowest terms, or with terms of least degree if that is much shorter.
// Those terms may vanish together at a further point.
func (r *Report) shortest(ctx context.Context, f poly.Ratio) (poly.Ratio, error) {
	f, err := f.Lowest(ctx)
	if err != nil {
		return f, err
	}
	g, err := pointed.Simplify(ctx, r.curve, f)
	if err == nil && 2*len(g.String()) < len(f.String()) {
		f = g
	}
	return f, err
}
