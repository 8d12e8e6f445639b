package show

import "desc/internal/algebra/nf"

// Over typesets an equation, and names its field unless that is Q.
func Over(equation string, k *nf.Field) string {
	if k == nf.Q {
		return Formula(equation)
	}
	return Formula(equation) + Text(" over ") + Field(k)
}

// Point writes a point of an elliptic curve, from the code of the curve and of its coordinates.
func (x *Exporter) Point(curve, coordinates string, isZero bool) Code {
	if x.System != GP { // where a point is a bare vector
		curve = x.Define("E", curve)
	}
	forms := Forms{GP: "[%[2]s]", Sage: "%s(%s)", Magma: "%s![%s]"}
	if isZero {
		forms = Forms{GP: "[0]", Sage: "%[1]s(0)", Magma: "%[1]s!0"}
	}
	return Code{x.Format(forms, curve, coordinates).Text, curve}
}
