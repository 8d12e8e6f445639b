package certificate

import (
	"cmp"
	"context"
	"math/big"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/cover"
	"desc/internal/model/quartic"
	"desc/internal/numbers/local"
	"desc/internal/rank/checker"
)

// writeTwo writes the descent by an isogeny of degree 2.
func (d edge) writeTwo(ctx context.Context, w *checker.Certificate) (*ec.Curve, error) {
	e := d.curve.H.Normal().To
	a, b := e.A2, e.A4
	isogenous := modelOf(e.Primes, a.Times(-2), a.Square().Sub(b.Times(4)), zero)
	descent := &checker.TwoIsogeny{A: intOf(a), B: intOf(b), Primes: seq.Map(d.curve.H.Primes, checker.IntOf)}
	var err error
	if descent.Curve, err = d.curve.twoSide(ctx, e, isogenous); err != nil {
		return nil, err
	}
	descent.Isogenous, err = d.isogenous.twoSide(ctx, isogenous, e)
	w.TwoIsogeny = descent
	return e, err
}

// twoSide returns the conditions on the classes of the points of e.
func (s side) twoSide(ctx context.Context, e, other *ec.Curve) (w checker.TwoSide, err error) {
	h := s.Dual.H
	w.Local = []checker.LocalX{}
	if x, ok := h.RealPoint(-1); ok {
		m, err := isomorphism(ctx, h.Normal().To, other)
		if err != nil {
			return w, err
		}
		w.Local = append(w.Local, checker.LocalX{X: ratOf(abscissa(m).Eval(x))})
	}
	err = eachLocalX(ctx, h, other, func(p *big.Int, x nf.Elem) error {
		w.Local = append(w.Local, checker.LocalX{Place: checker.IntOf(p), X: ratOf(x)})
		return nil
	})
	if err != nil {
		return w, err
	}
	for _, class := range s.rows {
		conic, err := conicOf(ctx, e, class)
		if err != nil {
			return w, err
		}
		w.Pairings = append(w.Pairings, conic)
	}
	return w, nil
}

// eachLocalX visits points whose classes in h span the image at each of its primes, by their x on a model of the curve.
func eachLocalX(ctx context.Context, h *cohom.Group, model *ec.Curve, visit func(p *big.Int, x nf.Elem) error) error {
	m, err := isomorphism(ctx, h.Curve(), model)
	if err != nil {
		return err
	}
	for _, p := range h.Primes {
		at, err := h.At(ctx, local.At(p))
		if err != nil {
			return err
		}
		samples, err := at.Spanning(ctx, 0)
		if err != nil {
			return err
		}
		for _, sample := range samples {
			if err := visit(p, abscissa(m).Eval(sample.X)); err != nil {
				return err
			}
		}
	}
	return nil
}

// conicOf returns the witnesses for the row of a class of e: y^2 = x(x^2 + ax + b). Once the conic is parametrised, the
// covering is the quartic dUV.
func conicOf(ctx context.Context, e *ec.Curve, class cohom.Class) (w checker.Conic, err error) {
	d, _, err := e.Primes.PowerFree(ctx, class.Rep().Rat(), 2)
	if err != nil {
		return w, err
	}
	conic := cover.ConicOf(e, nf.Big(d), class.Group.Primes)
	point, err := conic.Point(ctx)
	if err != nil {
		return w, err
	}
	quadratics, err := conic.Parametrise(ctx, point)
	if err != nil {
		return w, err
	}
	covering, err := quartic.New(quadratics[0].Mul(quadratics[1]).Scale(nf.Big(d)), e.Primes)
	if err != nil {
		return w, err
	}
	var tangent nf.Poly
	for i, entry := range conic.Gram.Apply(point) {
		tangent = tangent.Add(quadratics[i].Scale(entry))
	}
	xs, err := localPoints(ctx, covering, class.Group.Primes, tangent)
	w = checker.Conic{D: checker.IntOf(d), Point: tripleOf(point)}
	for _, x := range xs {
		w.Local = append(w.Local, tripleOf(primitive(seq.Map(quadratics, func(q nf.Poly) nf.Elem { return q.Eval(x) }))))
	}
	return w, err
}

// localPoints returns the x of a point of a Selmer quartic at the real place and at each prime, where none of some
// polynomials vanishes.
func localPoints(ctx context.Context, q *quartic.Quartic, primes []*big.Int, avoid ...nf.Poly) ([]nf.Elem, error) {
	var xs []nf.Elem
	for _, v := range local.OfQ(primes) {
		x, ok, err := q.LocalPoint(ctx, v, avoid...)
		if !ok {
			return nil, cmp.Or(err, fault.New(fault.Internal, "%s has no point over %s", q, v.Completion()))
		}
		xs = append(xs, x)
	}
	return xs, nil
}
