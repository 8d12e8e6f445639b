package oneil

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/model/cubic"
	"desc/internal/model/quintic"
	"desc/internal/pari"
)

func level(t *testing.T, p int, lambda nf.Elem) *Level {
	return Must(New(t.Context(), p, lambda, nf.Common(nf.Cyclotomic(p), lambda.Field())))
}

func (l *Level) isPower(t *testing.T, a nf.Elem) bool {
	_, ok, err := l.Field.Root(t.Context(), a, l.P)
	return Must(ok, err)
}

func TestDescentMapsAreHomomorphisms(t *testing.T) {
	// (1 : 2 : 3) lies on the curve with lambda = -6, and has infinite order.
	for _, l := range []*Level{level(t, 3, nf.Int(-6)), level(t, 3, nf.Cyclotomic(3).Gen().Add(nf.Int(5))), level(t, 5, nf.Int(2)), level(t, 5, nf.Cyclotomic(5).Gen().Add(nf.Int(2)))} {
		e, random := l.Curve, arith.NewRandom(1)
		generators := []ec.Point{l.S, l.T}
		if p, err := l.Point(nf.Ints(1, 2, 3)); err == nil {
			generators = append(generators, p)
		}
		some := func() (p ec.Point) {
			for _, g := range generators {
				p = e.Add(p, e.Mul(random.IntN(l.P), g))
			}
			return p
		}
		for range 8 {
			p, q := some(), some()
			if !e.Contains(p) || !Must(l.Point(l.Coordinates(p))).Equal(p) {
				t.Fatalf("%s does not go to E_lambda and back, for lambda = %s", p, l.Lambda)
			}
			for i, sum := range l.Descent(e.Add(p, q)) {
				if !l.isPower(t, l.Descent(p)[i].Mul(l.Descent(q)[i]).Div(sum)) {
					t.Errorf("map %d does not respect %s + %s, for lambda = %s", i, p, q, l.Lambda)
				}
			}
		}
	}
}

// O'Neil's Proposition 3.1, and her planes of Propositions 4.1 and 4.2 with constants that make the
// leading coefficients fifth powers; those printed do not.
func TestHyperplanesAreONeils(t *testing.T) {
	for _, p := range []int{3, 5} {
		l := level(t, p, nf.Frac(7, 2))
		at := func(coeffs ...int) nf.Elem { return nf.Ints(coeffs...).Eval(l.Lambda) }
		plane, constants := matrix.Vector{nf.Int(3), nf.Int(3), at(0, -1)}, []nf.Elem{at(27, 0, 0, 1), at(9, -3, 1)}
		if p == 5 {
			fifth := l.Lambda.Pow(5)
			beta, gamma := at(0, 0, -5).Mul(nf.Ints(1, 2).Eval(fifth)), at(0, 0, 0, 5).Mul(nf.Ints(-2, 1).Eval(fifth))
			plane = matrix.Vector{nf.Ints(-1, -14, 1).Eval(fifth), beta, gamma, gamma, beta}
			a, b, c := at(-1, 1, 1), at(1, -2, 4, -3, 1), at(1, 3, 4, 2, 1)
			golden := nf.Ints(1, 1, 0, 0, 1).Eval(l.Zeta)
			constants = []nf.Elem{nf.Product(a, b, c).Pow(3).Div(fifth.Sub(golden.Pow(-5))), nf.Product(l.Lambda.Square(), b.Square(), c.Pow(3))}
		}
		printed := []matrix.Vector{plane, make(matrix.Vector, p), make(matrix.Vector, p)}
		for k := range plane {
			printed[1][k] = plane[k].Div(l.Zeta.Pow(k + p%5/3)).Mul(constants[0])
			printed[2][k] = plane[(k+1)%p].Mul(constants[1])
		}
		var ratios []nf.Elem
		for i, ours := range l.Hyperplanes() {
			ratios = append(ratios, ours.Coeffs()[0].Div(printed[i][0]))
			if !poly.Form(l.Vars, 1, printed[i]).Scale(ratios[i]).Equal(ours) || !l.isPower(t, ratios[i].Div(ratios[0])) {
				t.Errorf("p = %d: plane %d is %s, not %v", p, i, ours, printed[i])
			}
		}
	}
}

// Model itself checks the Jacobian.
func TestModelsAreInvariant(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(2)
	for _, c := range []struct{ p, a int }{{3, 2}, {3, 1}, {3, 10}, {5, 2}, {5, 1}} {
		l := level(t, c.p, nf.Int(2+random.IntN(5)))
		alpha := nf.Radical(l.Field, c.p, nf.Int(c.a), "t").Gen()
		beta := alpha.Add(l.Zeta.Add(nf.Int(2 + random.IntN(3))))
		m := Must(l.Model(ctx, beta))
		equations, degree := []poly.Poly(nil), 2
		if c.p == 3 {
			equations, degree = []poly.Poly{m.Curve.(*cubic.Covering).Form}, 3
		} else {
			equations = m.Curve.(*quintic.Quintic).Quadrics
		}
		for i, action := range []matrix.Matrix{m.MS, m.MT} {
			forms := seq.Map(action.Rows(), func(row matrix.Vector) poly.Poly { return poly.Form(l.Vars, 1, row) })
			var rows []matrix.Vector
			for _, f := range equations {
				rows = append(rows, f.FormCoeffs(l.Vars, degree), f.Substitute(l.Vars, forms).FormCoeffs(l.Vars, degree))
			}
			if Must(matrix.New(rows...).Rank(ctx)) != len(equations) || !Must(action.Det(ctx)).Equal([]nf.Elem{nf.Int(c.a), beta.Norm()}[i]) {
				t.Errorf("p = %d, a = %d: matrix %d does not act", c.p, c.a, i)
			}
		}
		// On E_lambda, S and T act by matrices with M_T M_S = zeta M_S M_T.
		if !m.MT.Mul(m.MS).Equal(m.MS.Mul(m.MT).Scale(l.Zeta)) {
			t.Errorf("p = %d, a = %d: the commutator is wrong", c.p, c.a)
		}
	}
}

func TestObstructionAgreesWithTheNormEquation(t *testing.T) {
	ctx := t.Context()
	// 2 is a cube modulo 31 but not modulo 7, and a fifth power modulo 151 but not modulo 11.
	for p, primes := range map[int][2]int{3: {31, 7}, 5: {151, 11}} {
		l := level(t, p, nf.Int(2))
		if beta := Must(l.Trivialise(ctx, nf.Int(2), nf.Int(primes[0]))); !beta.Norm().Equal(nf.Int(primes[0])) {
			t.Errorf("%s has norm %s", beta, beta.Norm())
		}
		_, err := l.Trivialise(ctx, nf.Int(2), nf.Int(primes[1]))
		if failing := Must(l.Obstruction(ctx, nf.Int(2), nf.Int(primes[1]))); len(failing) != p-1 || !fault.Is(err, fault.Insoluble) {
			t.Errorf("(2, %d) is obstructed at %v, and gave %v", primes[1], failing, err)
		}
	}
}

// The model of the class of a point has points everywhere. At the primes above 7, where the curve is bad,
// that tells (a, b) from (a, 1/b).
func TestTheModelOfAPointsClassIsLocallySoluble(t *testing.T) {
	ctx, l, seven := t.Context(), level(t, 3, nf.Int(-6)), arith.Int(7)
	soluble := func(a, b nf.Elem) bool {
		form := Must(l.Model(ctx, Must(l.Trivialise(ctx, a, b)))).Curve.(*cubic.Covering).Form
		for _, zeta := range Must(pari.PadicRoots(ctx, l.Field.Modulus().Vector(), seven, 60)) {
			local := Must(cubic.New(form.Map(func(c nf.Elem) nf.Elem { return c.In(l.Field).At(nf.Rat(zeta)) })))
			if !Must(local.IsSolubleAt(ctx, seven)) {
				return false
			}
		}
		return true
	}
	p, told := Must(l.Point(nf.Ints(1, 2, 3))), false
	for _, q := range []ec.Point{p, l.Curve.Add(p, l.S), l.Curve.Add(p, l.T)} {
		class := l.Descent(q)
		if !soluble(class[0], class[1]) {
			t.Errorf("the model of the class of %s has no point above 7", q)
		}
		told = told || !soluble(class[0], class[1].Inv())
	}
	if !told {
		t.Error("inverting b made no difference")
	}
}
