package algebra

import (
	"fmt"
	"strings"

	"desc/builtins/internal/show"
	"desc/internal/algebra/matrix"
	"desc/internal/base/seq"
)

func (v elementValue) LaTeX() string        { return show.Formula(v.String()) }
func (v PolynomialValue) LaTeX() string     { return show.Formula(v.String()) }
func (v *FactorisationValue) LaTeX() string { return show.Formula(v.String()) }
func (v FieldValue) LaTeX() string          { return show.Field(v.K) }

func (v MatrixValue) LaTeX() string {
	rows := seq.Map(v.rows(), func(row matrix.Vector) string { return show.Elements(row, " & ") })
	before, after := `\begin{pmatrix} `, ` \end{pmatrix}`
	if v.width() > 10 { // which pmatrix refuses
		before, after = `\left(\begin{array}{`+strings.Repeat("c", v.width())+"} ", ` \end{array}\right)`
	}
	if v.P != 0 {
		after += fmt.Sprintf(` \bmod %d`, v.P)
	}
	return before + strings.Join(rows, ` \\ `) + after
}

func (v elementValue) Export(x *show.Exporter) show.Code    { return x.Element(v.a) }
func (v PolynomialValue) Export(x *show.Exporter) show.Code { return x.Polynomial(v.F) }
func (v FieldValue) Export(x *show.Exporter) show.Code      { return x.Field(v.K) }

func (v MatrixValue) Export(x *show.Exporter) show.Code {
	rows, field, entries := seq.Map(v.rows(), x.Elements), x.Ground(), ""
	gp := fmt.Sprintf("matrix(%d, %d)", v.Len(), v.width())
	if v.Len()*v.width() > 0 {
		entries, gp = strings.Join(rows, ", "), "["+strings.Join(rows, "; ")+"]"
		if v.Len() == 1 {
			gp = "Mat(" + gp + ")"
		}
		if v.P != 0 {
			gp = fmt.Sprintf("Mod(%s, %d)", gp, v.P)
		}
	}
	if v.P != 0 {
		field = fmt.Sprintf("GF(%d)", v.P)
	}
	return x.Format(show.Forms{GP: "%[5]s", Sage: "matrix(%[1]s, %d, %d, [%s])", Magma: "Matrix(%s, %d, %d, [%[1]s | %[4]s])"},
		field, v.Len(), v.width(), entries, gp)
}
