package model

import (
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
)

// Point is the projective coordinates of a point of a model.
type Point = []nf.Elem

// Monic scales a point so that its first nonzero coordinate is 1.
func Monic(p Point) Point {
	return seq.Map(seq.Map(p, p[slices.IndexFunc(p, nf.Elem.IsUnit)].Inv().Mul), nf.Elem.Lowest)
}

// Normalise is Monic, except that it scales a rational point to coprime integers.
func Normalise(p Point) Point {
	p = Monic(p)
	if slices.ContainsFunc(p, func(x nf.Elem) bool { return !x.IsRational() }) {
		return p
	}
	return seq.Map(p, nf.Content(p...).Inv().Mul)
}

// CheckZero returns an error unless p is a projective point at which the forms vanish. The error
// calls their curve by the given name.
func CheckZero(p Point, vars []string, forms []poly.Poly, name func() string) error {
	if len(p) != len(vars) || !slices.ContainsFunc(p, nf.Elem.IsUnit) {
		return fault.New(fault.Value, "a point of P^%d has %d coordinates, not all 0", len(vars)-1, len(vars))
	}
	if _, err := CommonField(slices.Concat(p, slices.Concat(seq.Map(forms, poly.Poly.Coeffs)...))); err != nil {
		return err
	}
	if slices.ContainsFunc(forms, func(f poly.Poly) bool { return !f.Eval(vars, p).IsZero() }) {
		return fault.New(fault.Value, "(%s) is not on %s", strings.Join(seq.Map(p, nf.Elem.String), " : "), name())
	}
	return nil
}

// CommonField returns the field that holds all the numbers.
func CommonField(numbers []nf.Elem) (*nf.Field, error) {
	k := nf.Q
	for _, a := range numbers {
		l := nf.Common(k, a.Field())
		if l == nil {
			return nil, fault.New(fault.Value, "the fields %s and %s are unrelated", k, a.Field())
		}
		k = l
	}
	return k, nil
}

// Affine returns the point (X : Y : Z) of a Weierstrass equation.
func Affine(p Point) ec.Point {
	if p[2].IsZero() {
		return ec.Point{}
	}
	return ec.Point{X: p[0].Div(p[2]).Lowest(), Y: p[1].Div(p[2]).Lowest()}
}

// Map is a map from a model to an elliptic curve, by three forms (X : Y : Z) of one degree. Z vanishes
// exactly above O.
type Map struct {
	Curve *ec.Curve
	Vars  []string
	Forms [3]poly.Poly
}

// Apply returns the image of a point of the model.
func (m Map) Apply(p Point) ec.Point {
	return Affine(seq.Map(m.Forms[:], func(f poly.Poly) nf.Elem { return f.Eval(m.Vars, p) }))
}

// Back follows a map to iso.To by the way back to iso.From.
func (m Map) Back(iso ec.Isomorphism) Map {
	x, y, z := m.Forms[0].Scale(iso.U.Square()), m.Forms[1].Scale(iso.U.Pow(3)), m.Forms[2]
	return Map{iso.From, m.Vars, [3]poly.Poly{x.Add(z.Scale(iso.R)), poly.Sum(y, x.Scale(iso.S), z.Scale(iso.T)), z}}
}
