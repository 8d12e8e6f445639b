package certificate

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model/cubic"
	"desc/internal/numbers/local"
	"desc/internal/rank/checker"
)

var varX, varY, varZ = poly.Var("x"), poly.Var("y"), poly.Var("z")

// An eisensteinForm is P + wQ, for ternary forms P and Q over Z and a cube root of unity w.
type eisensteinForm struct{ p, q poly.Poly }

func (f eisensteinForm) norm() poly.Poly { return poly.Sum(f.p.Pow(2), f.p.Mul(f.q).Neg(), f.q.Pow(2)) }

// writeThree writes the descent by an isogeny of degree 3.
func (d edge) writeThree(ctx context.Context, w *checker.Certificate) (*ec.Curve, error) {
	tangential := d.tangential()
	a1, a3 := tangential.A1, tangential.A3
	disc := a1.Pow(3).Sub(a3.Times(27))
	e := completed(tangential)
	isogenous := modelOf(e.Primes, a1.Square().Times(-27), a1.Mul(disc).Times(216), disc.Square().Times(-432))

	primes := arith.Union(d.curve.H.Primes, []*big.Int{arith.Int(2)})
	descent := &checker.ThreeIsogeny{A1: intOf(a1), A3: intOf(a3), Primes: seq.Map(primes, checker.IntOf),
		Split: []checker.Eisenstein{}}
	for _, p := range primes {
		if arith.Residue(p, 3) == 1 {
			descent.Split = append(descent.Split, withNorm(p))
		}
	}
	y := varY.Mul(varZ.Pow(2))
	l := varX.Scale(a1).Add(varZ.Scale(a3.Times(4))).Mul(varZ.Pow(2))
	m := varX.Scale(a1.Times(3)).Sub(varZ.Scale(disc.Times(12))).Mul(varZ.Pow(2))
	var err error
	descent.Curve, err = d.curve.threeSide(ctx, isogenous, eisensteinForm{y.Sub(m), m.Scale(nf.Int(-2))}, primes)
	if err != nil {
		return nil, err
	}
	descent.Isogenous, err = d.isogenous.threeSide(ctx, e, eisensteinForm{p: y.Sub(l)}, primes)
	w.ThreeIsogeny = descent
	return e, err
}

// withNorm returns u + vw of norm p, for a prime that is 1 modulo 3. By Cornacchia's method p = a^2 + 3b^2.
func withNorm(p *big.Int) checker.Eisenstein {
	previous, a := p, new(big.Int).ModSqrt(arith.Sub(p, arith.Int(3)), p)
	for arith.Mul(a, a).Cmp(p) > 0 {
		previous, a = a, arith.Mod(previous, a)
	}
	b := new(big.Int).Sqrt(arith.Quo(arith.Sub(p, arith.Mul(a, a)), arith.Int(3)))
	return checker.Eisenstein{checker.IntOf(arith.Add(a, b)), checker.IntOf(arith.Add(b, b))}
}

// threeSide returns the conditions on one Selmer group, given the other curve and the class of its points.
func (s side) threeSide(ctx context.Context, other *ec.Curve, class eisensteinForm, primes []*big.Int,
) (w checker.ThreeSide, err error) {
	f := nf.Poly{other.A6, other.A4, other.A2, one}
	curve := poly.Univariate(f, "x").Sub(varY.Pow(2)).Homogenise("z")
	size := class.norm()
	w.Local = []checker.LocalPoint{}
	err = eachLocalX(ctx, s.Dual.H, other, func(p *big.Int, x nf.Elem) error {
		point, err := nearPoint(curve, size, p, func(digits int) ([]nf.Elem, error) {
			y, err := local.Sqrt(ctx, f.Eval(x), p, digits)
			return []nf.Elem{x, y.Value, one}, err
		})
		w.Local = append(w.Local, checker.LocalPoint{Prime: checker.IntOf(p), Point: point})
		return err
	})
	if err != nil {
		return w, err
	}
	for _, row := range s.rows {
		pushout, err := pushoutOf(ctx, row, other, primes)
		if err != nil {
			return w, err
		}
		w.Pairings = append(w.Pairings, pushout)
	}
	return w, nil
}

// nearPoint returns a short triple that is near enough to a point of a plane cubic over Q_p for the checker to know
// the class of a form there, given the norm of that form.
func nearPoint(curve, norm poly.Poly, p *big.Int, approximate func(digits int) ([]nf.Elem, error),
) ([3]checker.Int, error) {
	const maxDigits = 1 << 12
	gradient := seq.Map(cubic.Vars, curve.Derivative)
	for digits := 2; digits < maxDigits; digits += 1 + digits/4 {
		point, err := approximate(digits)
		if err != nil {
			return [3]checker.Int{}, err
		}
		modulus := arith.Pow(p, digits)
		point = seq.Map(primitive(point), func(c nf.Elem) nf.Elem { return nf.Big(arith.Mod(c.Num(), modulus)) })
		at := func(f poly.Poly) nf.Elem { return f.Eval(cubic.Vars, point) }
		residual, slope, size := at(curve), nf.Content(seq.Map(gradient, at)...), at(norm)
		if slope.IsZero() || size.IsZero() {
			continue
		}
		k := slope.Valuation(p)
		if residual.IsZero() || residual.Valuation(p) >= k+max(k+1, size.Valuation(p)+2) {
			return tripleOf(point), nil
		}
	}
	return [3]checker.Int{}, fault.New(fault.Limit, "a point at %s needs more than %d digits", p, maxDigits)
}
