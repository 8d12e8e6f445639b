package finite

import (
	"fmt"
	"strings"

	"desc/builtins/internal/show"
	"desc/internal/algebra/ff"
	"desc/internal/algebra/zz"
	"desc/internal/base/seq"
)

func (v fieldValue) LaTeX() string {
	prime := fmt.Sprintf(`\mathbb{F}_{%s}`, v.k.P)
	if v.k.Degree() == 1 {
		return prime
	}
	return prime + show.Formula("["+v.k.Name+"]/("+v.k.Format(v.k.Modulus)+")")
}

func (v elementValue) LaTeX() string { return show.Formula(v.String()) }

func (v curveValue) LaTeX() string {
	return show.Formula(v.e.Equation()) + show.Text(" over ") + fieldValue{v.e.Field}.LaTeX()
}

func (v pointValue) LaTeX() string {
	if !v.p.Affine {
		return `\mathcal{O}`
	}
	return show.Formula(v.String())
}

func joined(numbers []zz.Int) string {
	return strings.Join(seq.Map(numbers, zz.Int.String), ", ")
}

// Export defines the field once. GP has no value for a finite field, and takes its generator for it.
func (v fieldValue) Export(x *show.Exporter) show.Code {
	forms := show.Forms{GP: "ffgen(Mod(1, %[1]s) * Polrev([%[2]s]), 't)",
		Sage: "GF(%[1]s^%[3]d, 't', modulus=[%[2]s])", Magma: "ext<GF(%[1]s) | Polynomial(GF(%[1]s), [%[2]s])>"}
	if v.k.Degree() == 1 {
		forms = show.Forms{GP: "ffgen(%[1]s)", Sage: "GF(%[1]s)", Magma: "GF(%[1]s)"}
	}
	return show.Code{Text: x.Define("F", x.Format(forms, v.k.P, joined(v.k.Modulus), v.k.Degree()).Text)}
}

func (v elementValue) Export(x *show.Exporter) show.Code {
	field := fieldValue{v.k}.Export(x).Text
	forms := show.Forms{GP: "subst(Polrev([%[2]s]), 'x, %[1]s) + 0*%[1]s", Sage: "%s([%s])", Magma: "%s![%s]"}
	if v.k.Degree() == 1 {
		forms = show.Forms{GP: "%[2]s + 0*%[1]s", Sage: "%s(%s)", Magma: "%s!%s"}
	}
	return show.Code{Text: x.Format(forms, field, joined(v.a)).Text, Parent: field}
}

func exportElements(x *show.Exporter, k *ff.Field, elements []ff.Elem) string {
	return strings.Join(seq.Map(elementValues(k, elements), func(a elementValue) string { return a.Export(x).Text }), ", ")
}

func (v curveValue) Export(x *show.Exporter) show.Code {
	return x.Format(show.Forms{GP: "ellinit([%s])", Sage: "EllipticCurve([%s])", Magma: "EllipticCurve([%s])"}, exportElements(x, v.e.Field, v.e.Ainvs()))
}

func (v pointValue) Export(x *show.Exporter) show.Code {
	return x.Point(curveValue{v.e}.Export(x).Text, exportElements(x, v.e.Field, v.coordinates()), !v.p.Affine)
}
