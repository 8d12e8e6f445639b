package cover

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/model/cubic"
	"desc/internal/numbers/local"
	"desc/internal/pari"
)

// LocalPoint is a primitive integer triple that agrees modulo v^Digits with a point of the covering
// over Q_v. Digits is 0 if the triple proves nothing.
type LocalPoint struct {
	Coordinates []nf.Elem
	Digits      int
}

// Above approximates a point of the covering above a local point of the codomain that has its class.
// More digits give a better approximation.
func (p *Plane) Above(ctx context.Context, sample cohom.Sample, v *big.Int, digits int) (LocalPoint, error) {
	ordinate, err := sample.Ordinate(ctx, digits)
	if err != nil {
		return LocalPoint{}, err
	}
	// u^3 = w and N(u) = n, so the trace t of u has t^3 - 3nt = Tr(w), and Im(w) = Im(u)(t^2 - n).
	x := sample.X.Sub(p.normal.Shift.R)
	w := p.a.Field().FromCoeffs(ordinate.Value.Over(2), p.normal.Eps.Mul(x).Add(p.normal.Eta).Neg()).Div(p.a)
	n := x.Div(p.c)
	roots, err := pari.PadicRoots(ctx, nf.Poly{w.Trace().Neg(), n.Times(-3), nf.Int(0), nf.Int(1)}.Vector(), v, digits)
	if len(roots) == 0 {
		return LocalPoint{}, err
	}
	t := nf.Rat(roots[0])
	factor := t.Square().Sub(n)
	if factor.IsZero() {
		return LocalPoint{}, nil
	}
	re, im := t.Over(2), imaginary(w).Div(factor)
	e, f := p.basis[0].Coeffs(), p.basis[1].Coeffs()
	point := []nf.Elem{re.Mul(f[1]).Sub(im.Mul(f[0])), im.Mul(e[0]).Sub(re.Mul(e[1])), e[0].Mul(f[1]).Sub(e[1].Mul(f[0]))}
	point = seq.Map(point, func(c nf.Elem) nf.Elem { return local.Balls{Prime: v, Digits: digits}.Round(c).Value })
	return p.certify(seq.Map(point, nf.Content(point...).Inv().Mul), v), nil
}

// certify applies Hensel's lemma, so that the answer does not depend on how the triple was found.
func (p *Plane) certify(point []nf.Elem, v *big.Int) LocalPoint {
	value := p.Form.Eval(cubic.Vars, point)
	if value.IsZero() {
		return LocalPoint{point, local.Exact}
	}
	best := LocalPoint{Coordinates: point}
	for _, name := range cubic.Vars {
		if slope := p.Form.Derivative(name).Eval(cubic.Vars, point); !slope.IsZero() {
			if k, m := value.Valuation(v), slope.Valuation(v); k > 2*m {
				best.Digits = max(best.Digits, k-m)
			}
		}
	}
	return best
}

// Near returns a point above the local point, as residues modulo v^digits that are not all multiples of v.
func (p *Plane) Near(ctx context.Context, sample cohom.Sample, v *big.Int, digits int) ([]nf.Elem, error) {
	for working := 2 * digits; ; working *= 2 {
		point, err := p.Above(ctx, sample, v, working)
		if err != nil || point.Digits >= digits {
			return seq.Map(point.Coordinates, func(c nf.Elem) nf.Elem { return nf.Big(arith.Mod(c.Num(), arith.Pow(v, digits))) }), err
		}
	}
}
