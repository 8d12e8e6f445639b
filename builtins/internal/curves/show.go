package curves

import (
	"desc/builtins/internal/bind"
	"desc/builtins/internal/show"
	"desc/internal/algebra/nf"
)

func (v CurveValue) LaTeX() string { return show.Over(v.E.Equation(), v.E.Field()) }

func (v PointValue) LaTeX() string {
	if v.P.IsZero() {
		return `\mathcal{O}`
	}
	return `\left(` + show.Elements(v.Coordinates(), ", ") + `\right)`
}

func (v TorsionValue) LaTeX() string { return show.Group(0, v.T.Invariants) }

func (v CurveValue) Export(x *show.Exporter) show.Code {
	k := v.E.Field()
	forms := show.Forms{GP: "ellinit([%[2]s])", Sage: "EllipticCurve(%[1]s, [%[2]s])", Magma: "EllipticCurve([%[1]s | %[2]s])"}
	switch {
	case k.Dim() == 1:
	case k.Base() == nf.Q && nf.Denominator(k.Modulus()...).BitLen() == 1:
		forms.GP = "ellinit([%[2]s], nfinit(%[3]s.mod))"
	default: // GP's number fields have a monic polynomial over Z, so here only the coefficients can name the field
		forms.GP = "ellinit([%[2]s] * %[3]s^0)"
	}
	generator := x.Element(k.Gen()).Text
	return x.Format(forms, x.Ground(), x.Elements(v.E.Ainvs()), generator)
}

func (v PointValue) Export(x *show.Exporter) show.Code {
	return x.Point(CurveValue{v.E}.Export(x).Text, x.Elements(v.Coordinates()), v.P.IsZero())
}

func (v TorsionValue) Export(x *show.Exporter) show.Code {
	x.Note("The torsion subgroup, as the list of its points.")
	return x.Value(bind.ValueOf(PointValues(v.E, v.T.Points)))
}
