package ranks

import (
	"slices"
	"strings"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/show"
	"desc/internal/base/hypothesis"
	"desc/internal/base/seq"
)

// hypotheses adds to those of the rank any doubt whether the generators give the whole group.
func (v mordellWeilValue) hypotheses() hypothesis.Set {
	if v.g.Saturated {
		return v.g.Proof.Assumes
	}
	return v.g.Proof.Assumes.And(hypothesis.Saturation(v.g.Bound))
}

func (v mordellWeilValue) LaTeX() string {
	text := show.Group(len(v.g.Basis), v.g.Torsion.Invariants)
	if points := curves.PointValues(v.g.Proof.Curve, slices.Concat(v.g.Basis, v.g.Torsion.Generators)); len(points) > 0 {
		text = `\left\langle ` + strings.Join(seq.Map(points, curves.PointValue.LaTeX), ", ") + ` \right\rangle \cong ` + text
	}
	return text
}

func (v mordellWeilValue) Export(x *show.Exporter) show.Code {
	x.Note("A Mordell-Weil group: the curve, a basis modulo torsion, and generators of the torsion" + v.hypotheses().Clause() + ".")
	e := v.g.Proof.Curve
	curve := show.Code{Text: x.Define("E", curves.CurveValue{E: e}.Export(x).Text)}
	return x.List(curve, x.Value(bind.ValueOf(generatorsOf(v.g))), x.Value(bind.ValueOf(curves.PointValues(e, v.g.Torsion.Generators))))
}
