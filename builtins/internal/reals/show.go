package reals

import (
	"strings"

	"desc/builtins/internal/show"
)

// parts returns the texts of the real and the imaginary part.
func (v RealValue) parts() (re, im string) {
	return v.ball.Re().Text(v.digits), v.ball.Im().Text(v.digits)
}

// sum writes the number with each part changed by f.
func (v RealValue) sum(f func(string) string, timesI string) string {
	re, im := v.parts()
	return v.joined(re, im, f, timesI)
}

func (v RealValue) joined(re, im string, f func(string) string, timesI string) string {
	if !v.isComplex() {
		return f(re)
	}
	if size, negative := strings.CutPrefix(im, "-"); negative {
		return f(re) + " - " + f(size) + timesI
	}
	return f(re) + " + " + f(im) + timesI
}

func (v RealValue) String() string { return v.sum(func(part string) string { return part }, "*I") }

func (v RealValue) LaTeX() string {
	return v.sum(func(part string) string {
		if mantissa, exponent, ok := strings.Cut(part, "e"); ok {
			return mantissa + ` \times 10^{` + exponent + "}"
		}
		return part
	}, `\, i`)
}

func (v RealValue) Export(x *show.Exporter) show.Code {
	forms := show.Forms{GP: "%[1]s", Sage: "%[1]s", Magma: "RealField(%[4]d)!%[1]s"}
	if v.isComplex() {
		forms = show.Forms{GP: "%[1]s", Sage: `ComplexNumber("%[2]s", "%[3]s")`, Magma: "ComplexField(%[4]d)![%[2]s, %[3]s]"}
	}
	re, im := v.parts()
	return x.Format(forms, v, re, im, v.digits)
}
