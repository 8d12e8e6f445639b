package finite

import (
	"context"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/ff"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/curvetext"
	"desc/internal/curve/finite"
	"desc/internal/curve/grouplaw"
	"desc/runtime"
)

// Text over F_p[t]/(f) is read over Q[t]/(f), and then reduced.

func readerOver(k *ff.Field) curvetext.Reader {
	if k == nil || k.Degree() == 1 {
		return curves.ReaderOver(nil)
	}
	return curves.ReaderOver(nf.Extend(nf.Q, seq.Map(k.Modulus, nf.Integer), k.Name))
}

func residues(k *ff.Field, lifts ...nf.Elem) (elements []ff.Elem, err error) {
	for _, a := range lifts {
		coeffs, err := elementsIn(ff.Prime(k.P), seq.Map(a.Coeffs(), func(c nf.Elem) runtime.Value { return bind.ValueOf(c) })...)
		if err != nil {
			return nil, err
		}
		elements = append(elements, k.Of(seq.Map(coeffs, func(c ff.Elem) zz.Int { return c[0] })...))
	}
	return elements, nil
}

// fieldOf returns the finite field that a text names.
func fieldOf(ctx context.Context, c curvetext.Curve) (*ff.Field, error) {
	prime, err := ff.New(ctx, c.Characteristic, "t")
	switch {
	case err != nil:
		return nil, err
	case prime.Degree() > 1:
		return nil, fault.New(fault.Value, "F_%s needs its generator: give the field as over", c.Characteristic)
	case c.Field == nil:
		return prime, nil
	case arith.Pow(prime.P, c.Field.Degree()).BitLen() > ff.MaxBits:
		return nil, fault.New(fault.Limit, "a finite field must have fewer than 2^%d elements", ff.MaxBits)
	}
	coeffs, err := residues(prime, seq.Map(c.Field.Modulus(), nf.Elem.Lowest)...)
	if err != nil {
		return nil, err
	}
	return ff.WithModulus(ctx, prime.P, seq.Map(coeffs, func(c ff.Elem) zz.Int { return c[0] }), c.Field.Name())
}

// FromText returns the curve that a text gave, over the finite field that it names, or else over k.
func FromText(ctx context.Context, c curvetext.Curve, k *ff.Field) (*finite.Curve, error) {
	if c.Characteristic != nil {
		own, err := fieldOf(ctx, c)
		if err != nil {
			return nil, err
		} else if k == nil {
			k = own
		} else if !own.Is(k) && !own.Is(ff.Prime(k.P)) {
			return nil, fault.New(fault.Value, "the curve is over %.200s, not over %.200s", own, k)
		}
	} else if lift := readerOver(k).Field; c.Label != "" || c.Family != nil || c.Field != nil && (lift == nil || !c.Field.Equal(lift)) {
		return nil, fault.New(fault.Value, "this curve is not over %.200s; see reduce(E, p)", k)
	}
	a, err := residues(k, c.Ainvs[:]...)
	if err != nil {
		return nil, err
	}
	return finite.New(k, a)
}

func savedCurve(ctx context.Context, text curves.Saved, k *ff.Field) (*finite.Curve, error) {
	c, err := readerOver(k).Read(string(text))
	if err != nil {
		return nil, err
	} else if c.Characteristic == nil && k == nil { // it is another form of curve that was meant
		return nil, &bind.Misfit{Index: 0, Want: "a curve over a finite field", Got: "one over another field"}
	}
	return FromText(ctx, c, k)
}

func (v curveValue) pointsFromText(given []curvetext.Point) ([]pointValue, error) {
	k, points := v.e.Field, make([]pointValue, len(given))
	for i, p := range given {
		xyz, err := residues(k, p.X, p.Y, p.Z)
		if err != nil {
			return nil, err
		}
		points[i].e = v.e
		onCurve := ff.IsZero(xyz[0]) && !ff.IsZero(xyz[1])
		if !ff.IsZero(xyz[2]) {
			points[i].p = grouplaw.Affine(k.Div(xyz[0], xyz[2]), k.Div(xyz[1], xyz[2]))
			onCurve = v.e.Contains(points[i].p)
		}
		if !onCurve {
			return nil, fault.New(fault.Value, "point %d, %.200s, is not on %.300s", i+1, p, v.e)
		}
	}
	return points, nil
}

func savedPoint(ctx context.Context, e curveValue, saved runtime.Value) (runtime.Value, error) {
	text, ok := saved.(runtime.Str)
	if !ok {
		data, err := runtime.JSON(ctx, saved)
		if text = runtime.Str(data); err != nil {
			return nil, err
		}
	}
	given, err := readerOver(e.e.Field).OnePoint(string(text))
	if err != nil {
		return nil, err
	}
	points, err := e.pointsFromText([]curvetext.Point{given})
	if err != nil {
		return nil, err
	}
	return points[0], nil
}

func parsePoints(_ context.Context, e curveValue, text string) ([]pointValue, error) {
	return curvetext.CheckedPoints(readerOver(e.e.Field), text, e.pointsFromText)
}
