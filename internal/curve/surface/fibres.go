package surface

import (
	"context"
	"fmt"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/ratfunc"
	"desc/internal/base/seq"
)

// Fibre describes the singular fibres of a minimal model above the roots of one irreducible polynomial.
type Fibre struct {
	Place      nf.Poly // primitive over Z; nil for infinity
	Kodaira    string
	Components int // over the complex numbers
	Order      int // of the discriminant

	multiplicative bool
}

// Degree returns the number of conjugate fibres.
func (f Fibre) Degree() int { return max(1, f.Place.Degree()) }

// order returns the order at a place of a function of some weight on a minimal model. At infinity that model must
// first be scaled.
func (e *Curve) order(f ratfunc.Func, weight int, place nf.Poly) int {
	if place == nil {
		return f.Order(nil) + weight*e.Chi()
	}
	return f.Order(place)
}

// Fibres returns the singular fibres, by degree, and last that at infinity.
func (e *Curve) Fibres(ctx context.Context) ([]Fibre, error) {
	return e.fibres.Get(func() ([]Fibre, error) {
		m, err := e.Minimal(ctx)
		if err != nil {
			return nil, err
		}
		factors, err := nf.Q.Factor(ctx, m.To.Disc.Num())
		if err != nil {
			return nil, err
		}
		places := seq.Map(factors, func(f nf.Factor) nf.Poly { return primitive(f.Poly) })
		slices.SortFunc(places, func(f, g nf.Poly) int {
			if f.Degree() != g.Degree() {
				return f.Degree() - g.Degree()
			}
			return slices.CompareFunc(f, g, nf.Compare)
		})
		fibres := seq.Map(append(places, nil), m.To.fibreAt)
		return slices.DeleteFunc(fibres, func(f Fibre) bool { return f.Order == 0 }), nil
	})
}

// fibreAt is Tate's algorithm on a minimal model. In characteristic 0 the orders of c4 and the discriminant decide.
func (e *Curve) fibreAt(place nf.Poly) Fibre {
	c4, n := e.order(e.C4, 4, place), e.order(e.Disc, 12, place)
	f := Fibre{Place: place, Order: n, Components: n - 1}
	switch {
	case c4 == 0 || n == 0:
		f.Kodaira, f.Components, f.multiplicative = fmt.Sprintf("I%d", n), n, true
	case n == 6 || c4 == 2 && n > 6:
		f.Kodaira = fmt.Sprintf("I%d*", n-6)
	default:
		f.Kodaira = map[int]string{2: "II", 3: "III", 4: "IV", 8: "IV*", 9: "III*", 10: "II*"}[n]
	}
	return f
}
