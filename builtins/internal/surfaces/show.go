package surfaces

import (
	"strings"

	"desc/builtins/internal/show"
	"desc/internal/algebra/poly"
	"desc/internal/base/seq"
)

func (k fieldValue) LaTeX() string      { return `\mathbb{Q}` + show.Formula("("+k.name+")") }
func (v polynomialValue) LaTeX() string { return show.Formula(v.String()) }
func (v torsionValue) LaTeX() string    { return show.Group(0, v.group.Invariants) }

func (v functionValue) LaTeX() string {
	if _, ok := v.f.Polynomial(); ok {
		return show.Formula(v.String())
	}
	return `\frac{` + show.Formula(v.f.Num().Format(v.k.name)) + "}{" + show.Formula(v.f.Den().Format(v.k.name)) + "}"
}

func (k fieldValue) over(equation string) string {
	return show.Formula(equation) + show.Text(" over ") + k.LaTeX()
}

func (v CurveValue) LaTeX() string { return baseField(v.E).over(v.E.Equation()) }
func (v modelValue) LaTeX() string { return fieldValue{v.m.Name}.over(v.m.Equation()) }

func (v sectionValue) LaTeX() string {
	if !v.p.Affine {
		return `\mathcal{O}`
	}
	return `\left(` + strings.Join(seq.Map(v.coordinates(), functionValue.LaTeX), ", ") + `\right)`
}

// Export gives the variable for GP, which has no value for the field.
func (k fieldValue) Export(x *show.Exporter) show.Code {
	forms := show.Forms{GP: "%s", Sage: "FractionField(parent(%s))", Magma: "FieldOfFractions(Parent(%s))"}
	return x.Format(forms, x.Polynomial(poly.Var(k.name)).Text)
}

func exportQuotient(x *show.Exporter, num, den poly.Poly) show.Code {
	if c, ok := den.Constant(); ok {
		return x.Polynomial(num.Scale(c.Inv()))
	}
	return show.Code{Text: "(" + x.Polynomial(num).Text + ")/(" + x.Polynomial(den).Text + ")"}
}

func (v polynomialValue) Export(x *show.Exporter) show.Code { return exportQuotient(x, v.num, v.den) }

func (v functionValue) Export(x *show.Exporter) show.Code {
	return exportQuotient(x, v.numerator(), v.denominator())
}

func exportAll(x *show.Exporter, values []functionValue) string {
	return strings.Join(seq.Map(values, func(v functionValue) string { return v.Export(x).Text }), ", ")
}

func (v CurveValue) Export(x *show.Exporter) show.Code {
	k := baseField(v.E)
	forms := show.Forms{GP: "ellinit([%[2]s])", Sage: "EllipticCurve(%[1]s, [%[2]s])", Magma: "EllipticCurve([%[1]s | %[2]s])"}
	return x.Format(forms, k.Export(x).Text, exportAll(x, k.values(v.E.Ainvs()...)))
}

func (v sectionValue) Export(x *show.Exporter) show.Code {
	return x.Point(CurveValue{v.e}.Export(x).Text, exportAll(x, v.coordinates()), !v.p.Affine)
}
