package curves

import (
	"desc/builtins/internal/bind"
	"desc/builtins/internal/show"
)

func (v CurveValue) LaTeX() string { return show.Formula(v.String()) }

func (v PointValue) LaTeX() string {
	if v.P.IsZero() {
		return `\mathcal{O}`
	}
	return `\left(` + show.Elements(v.Coordinates(), ", ") + `\right)`
}

func (v TorsionValue) LaTeX() string { return show.Group(0, v.T.Invariants) }

func (v CurveValue) Export(x *show.Exporter) show.Code {
	x.Include(v.E.Field())
	return x.Format(show.Forms{GP: "ellinit([%[2]s])", Sage: "EllipticCurve(%s, [%s])", Magma: "EllipticCurve([%s | %s])"},
		x.Ground(), x.Elements(v.E.Ainvs()))
}

func (v PointValue) Export(x *show.Exporter) show.Code {
	curve := CurveValue{v.E}.Export(x).Text
	if x.System != show.GP { // where a point is a bare vector
		curve = x.Define("E", curve)
	}
	forms := show.Forms{GP: "[%[2]s]", Sage: "%s(%s)", Magma: "%s![%s]"}
	if v.P.IsZero() {
		forms = show.Forms{GP: "[0]", Sage: "%[1]s(0)", Magma: "%[1]s!0"}
	}
	code := x.Format(forms, curve, x.Elements(v.Coordinates()))
	code.Parent = curve
	return code
}

func (v TorsionValue) Export(x *show.Exporter) show.Code {
	x.Note("The torsion subgroup, as the list of its points.")
	return x.Value(bind.ValueOf(PointValues(v.E, v.T.Points)))
}
