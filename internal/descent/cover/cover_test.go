package cover

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	. "desc/internal/curve/fixture"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
	"desc/internal/model/cubic"
	"desc/internal/model/quintic"
)

// line returns a form on the line through (1 : t : 0) and a centre in general position, as a polynomial in z.
func line(form poly.Poly, t int) nf.Poly {
	z := poly.Var("z")
	at := func(c, slope int) poly.Poly { return poly.Const(nf.Int(c)).Add(z.Scale(nf.Int(slope))) }
	dense, _ := form.Substitute(cubic.Vars, []poly.Poly{at(1, 101), at(t, -37), at(0, 59)}).Dense()
	return dense
}

// cutsTriple reports whether the form meets the cubic in three times a divisor.
// Projected from the centre, the nine points are the roots of a resultant, which is interpolated.
func cutsTriple(form, curve poly.Poly) bool {
	var resultant nf.Poly
	for i := range 10 {
		term := nf.Poly{line(form, i).Eval(nf.Extend(form.Field(), line(curve, i), "z").Gen()).Norm()}
		for j := range 10 {
			if j != i {
				term = term.Mul(nf.Ints(-j, 1).Scale(nf.Frac(1, i-j)))
			}
		}
		resultant = resultant.Add(term)
	}
	if resultant.Degree() < 6 {
		return false
	}
	// A monic cube is matched by its cube root from the top coefficient down.
	resultant = resultant.Monic()
	n := resultant.Degree() / 3
	root := nf.Monomial(nf.Int(1), n)
	for i := n - 1; i >= 0; i-- {
		root = root.Add(nf.Monomial(resultant.Sub(root.Mul(root).Mul(root)).Coeff(2*n+i).Over(3), i))
	}
	return root.Mul(root).Mul(root).Equal(resultant)
}

func TestPushoutFormsCutThreeTimesADivisor(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(7)
	forms := 0
	for try := range 48 {
		e := WithThreeIsogeny(random, Deltas[try%len(Deltas)], 20)
		for _, c := range Must(cohom.SelmerOf(ctx, Into(t, e, 3))).Basis {
			plane, l := Must(PlaneOf(ctx, c)), Must(lift.Of(ctx, c))
			covering := Must(Of(ctx, c))
			for _, form := range []poly.Poly{plane.Pushout(l), Must(plane.SmallPushout(ctx, l))} {
				if !cutsTriple(form, plane.Form) || cutsTriple(form.Add(poly.Var("y").Pow(3)), plane.Form) {
					t.Errorf("%s on %s, for the class %s of %s", form, plane.Form, c.Rep(), e)
				}
				forms++
			}
			k := nf.Extend(nf.Q, line(plane.Form, 2), "z")
			if z := k.Gen(); Must(k.IsField(ctx)) && !e.Contains(Must(covering.Image(ctx, []nf.Elem{z.Times(101).Add(nf.Int(1)), z.Times(-37).Add(nf.Int(2)), z.Times(59)}))) {
				t.Errorf("%s does not map to %s", plane.Form, e)
			}
		}
	}
	if forms < 40 {
		t.Errorf("only %d forms were tried", forms)
	}
}

// The bounds are the largest coefficients in van Beek's Example 3.6.2, and of her unsimplified forms
// over quadratic fields in Examples 3.5.4 and 5.2.2.
func TestSimplifiedFormsAreSmall(t *testing.T) {
	ctx := t.Context()
	for text, bound := range map[string]int{"y^2 = x^3 - 3(4x + 28)^2": 4350, "y^2 = x^3 + 2(x + 1)^2": 18080, "y^2 = x^3 + (x + 15)^2": 100000} {
		for _, c := range Must(cohom.SelmerOf(ctx, Into(t, Curve(t, text), 3))).Basis {
			form := Must(Must(PlaneOf(ctx, c)).SmallPushout(ctx, Must(lift.Of(ctx, c))))
			t.Log(form)
			for _, coefficient := range form.Coeffs() {
				if coefficient.Bits() > nf.Int(bound).Bits() {
					t.Errorf("%s has the form %s for %s", text, form, c.Rep())
				}
			}
		}
	}
}

// Of checks the Jacobian. Above a rational point P of the class, which played no part in the
// elimination, the pushout form is f_T(P)/B times a fifth power.
func TestFiveQuadricsAndTheirPushoutForm(t *testing.T) {
	ctx := t.Context()
	e := Curve(t, "[0, 1, 1, -10, 10]") // 123a1, with a point of order 5 and rank 1
	s := Must(cohom.SelmerOf(ctx, Into(t, e, 5)))
	p := Must(e.Point(nf.Int(1), nf.Int(1)))
	c := Must(s.H.Image(ctx, p))
	space, l := Must(SpaceOf(c)), Must(lift.Of(ctx, c))
	g, fifth := space.functions(p)
	u, _, _ := nf.Q.Root(ctx, fifth, 5)
	point := make([]nf.Elem, 5)
	for k := range point {
		point[k] = g[k].Mul(u.Pow(k))
	}
	if curve := Must(Of(ctx, c)); curve.CheckPoint(point) != nil || !Must(curve.Image(ctx, point)).Equal(p) {
		t.Errorf("%v is not a point above %s on\n%s", point, p, curve)
	}
	value := Must(space.Pushout(ctx, l)).Eval(quintic.Vars, point)
	if _, ok, err := l.M.Root(ctx, value.Mul(l.B).Div(l.Tangent().At(p.X, e.Ordinate(p))), 5); !ok || value.IsZero() {
		t.Errorf("the pushout form takes the value %s (%v)", value, err)
	}
}
