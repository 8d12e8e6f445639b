package models

import (
	"desc/builtins/internal/show"
	"desc/internal/base/fault"
)

func (v CubicValue) LaTeX() string   { return show.Formula(v.String()) }
func (v quarticValue) LaTeX() string { return show.Over(v.q.String(), v.field()) }

func (v CubicValue) Export(x *show.Exporter) show.Code {
	form := x.Polynomial(v.C.Form).Text
	if len(x.Variables()) > 3 {
		x.Fail(fault.New(fault.Unsupported, "a plane cubic cannot be written in one list with other variables than x, y and z"))
	}
	return x.Format(show.Forms{GP: "%s", Sage: "Curve(%s)", Magma: "GenusOneModel(%s)"}, form)
}

// Export writes a quartic over Q without the ring that other polynomials share.
func (v quarticValue) Export(x *show.Exporter) show.Code {
	if v.overK != nil {
		x.Include(v.field())
		return x.Format(show.Forms{GP: "Polrev([%[2]s])", Sage: "HyperellipticCurve(%s['x']([%s]))", Magma: "HyperellipticCurve(Polynomial([%s | %s]))"},
			x.Ground(), x.Elements(v.q.G))
	}
	return x.Format(show.Forms{GP: "%[2]s", Sage: "HyperellipticCurve(QQ['x']([%[1]s]))", Magma: "HyperellipticCurve(Polynomial([Rationals() | %[1]s]))"},
		x.Elements(v.q.G), v.q.G.Format("x"))
}
