package quintic

import (
	"context"
	"math/bits"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// det expands by minors, keeping one for each set of columns.
func (m *formMatrix) det() poly.Poly {
	var minors [32]poly.Poly
	minors[0] = poly.Const(nf.Int(1))
	for set := uint(1); set < 32; set++ {
		var terms []poly.Poly
		for j := range 5 {
			if set>>j&1 == 1 {
				sign := nf.Int(-1).Pow(bits.OnesCount(set >> (j + 1)))
				terms = append(terms, m[bits.OnesCount(set)-1][j].Scale(sign).Mul(minors[set&^(1<<j)]))
			}
		}
		minors[set] = poly.Sum(terms...)
	}
	return minors[31]
}

func (m *formMatrix) pfaffians() []poly.Poly {
	p := make([]poly.Poly, 5)
	for i := range p {
		a, b, c, d := (i+1)%5, (i+2)%5, (i+3)%5, (i+4)%5
		p[i] = m[a][b].Mul(m[c][d]).Sub(m[a][c].Mul(m[b][d])).Add(m[a][d].Mul(m[b][c]))
	}
	return p
}

// invariants returns c4 and c6 of an alternating matrix A of linear forms, with Pfaffians p.
//
// The derivatives of the secant quintic det(dp_i/dx_j) are quadratic forms q_i in the p. With v for the
// values of the p and u for dual variables, the quintics M(u) = det(Hessian of u.p) and
// N(v) = det(t dq_i/dv_j + d(Av)_j/dx_i) contract to the invariant 40 c4 t - 320 c6 t^3 + 128 c4^2 t^5,
// whose last term checks the first.
func invariants(ctx context.Context, a *formMatrix) (c4, c6 nf.Elem, err error) {
	p := a.pfaffians()
	secant := build(func(i, j int) poly.Poly { return p[i].Derivative(Vars[j]) }).det()
	products := seq.Map(poly.Monomials(5, 2), func(exponents []int) matrix.Vector {
		return poly.New(Vars, []poly.Term{{Coeff: nf.Int(1), Exponents: exponents}}).Substitute(Vars, p).FormCoeffs(Vars, 4)
	})
	derivatives := seq.Map(Vars, func(x string) matrix.Vector { return secant.Derivative(x).FormCoeffs(Vars, 4) })
	q, ok, err := matrix.New(products...).Transpose().SolveAll(ctx, matrix.New(derivatives...).Transpose())
	if !ok {
		return nf.Int(0), nf.Int(0), err
	}
	// linear returns the linear form with the given constants for coefficients.
	linear := func(constants []poly.Poly, derive func(poly.Poly) poly.Poly) poly.Poly {
		return poly.Form(Vars, 1, seq.Map(constants, func(f poly.Poly) nf.Elem { return derive(f).Eval(nil, nil) }))
	}
	m := build(func(i, j int) poly.Poly {
		return linear(p, func(f poly.Poly) poly.Poly { return f.Derivative(Vars[i]).Derivative(Vars[j]) })
	}).det()
	n := build(func(i, j int) poly.Poly {
		return poly.Form(Vars, 2, q.Column(i)).Derivative(Vars[j]).Mul(poly.Var("t")).
			Add(linear(a[j][:], func(f poly.Poly) poly.Poly { return f.Derivative(Vars[i]) }))
	}).det()
	var contraction poly.Poly
	for _, term := range m.TermsIn(Vars) {
		derivative := n
		for i, e := range term.Exponents {
			for range e {
				derivative = derivative.Derivative(Vars[i])
			}
		}
		contraction = contraction.Add(derivative.Scale(term.Coeff))
	}
	f, _ := contraction.Dense()
	if c4, c6 = f.Coeff(1).Over(40), f.Coeff(3).Over(-320); !f.Coeff(5).Equal(c4.Square().Times(128)) {
		return c4, c6, fault.New(fault.Internal, "the invariants of the quadrics %v are inconsistent", p)
	}
	return c4, c6, nil
}
