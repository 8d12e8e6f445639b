package composite

import (
	"context"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model/cubic"
	"desc/internal/model/quadrics"
)

// The formulas of this file equate covariants of the two models. The tests check them by an identity: the
// matrices that pointsMod finds from the definition satisfy them.

func constant(f poly.Poly) nf.Elem {
	c, _ := f.Constant()
	return c
}

func gradient(f poly.Poly, vars []string) []poly.Poly { return seq.Map(vars, f.Derivative) }

func dot(v, w []poly.Poly) poly.Poly {
	return poly.Sum(zmat.Build(len(v), func(i int) poly.Poly { return v[i].Mul(w[i]) })...)
}

func without[T any](list []T, i int) []T { return slices.Concat(list[:i], list[i+1:]) }

// signedMinors returns the minors of an n x (n+1) matrix, with the signs +, -, +, ... They span its kernel.
func signedMinors(rows [][]poly.Poly) []poly.Poly {
	return zmat.Build(len(rows)+1, func(j int) poly.Poly {
		minor := determinant(seq.Map(rows, func(row []poly.Poly) []poly.Poly { return without(row, j) }))
		if j%2 == 1 {
			return minor.Neg()
		}
		return minor
	})
}

func determinant(rows [][]poly.Poly) poly.Poly {
	if len(rows) == 1 {
		return rows[0][0]
	}
	return dot(rows[0], signedMinors(rows[1:]))
}

// coefficientsOf writes forms of degree 2 in x, whose coefficients are quadrics in the entries of A, as an
// integer matrix up to a factor. It has a row for each form and each monomial in x.
func coefficientsOf(forms []poly.Poly, x, entries []string) zmat.Matrix {
	// position finds a monomial x_i x_j with i <= j in lexicographic order.
	position := func(exponents []int) int {
		i, j := slices.IndexFunc(exponents, func(e int) bool { return e > 0 }), len(exponents)-1
		for exponents[j] == 0 {
			j--
		}
		return i*len(exponents) - i*(i+1)/2 + j
	}
	inX, inA := len(x)*(len(x)+1)/2, len(entries)*(len(entries)+1)/2
	rows := zmat.Zero(len(forms)*inX, inA)
	den := nf.Big(nf.Denominator(slices.Concat(seq.Map(forms, poly.Poly.Coeffs)...)...))
	for i, f := range forms {
		for _, t := range f.TermsIn(slices.Concat(x, entries)) {
			rows[i*inX+position(t.Exponents[:len(x)])][position(t.Exponents[len(x):])] = zmat.Big(t.Coeff.Mul(den).Num())
		}
	}
	return rows
}

func names(rows [][]poly.Poly) []string { return poly.VarsOf(slices.Concat(rows...)...) }

// projection returns Ax.
func projection(rows [][]poly.Poly, x []string) []poly.Poly {
	return seq.Map(rows, func(row []poly.Poly) poly.Poly { return dot(row, seq.Map(x, poly.Var)) })
}

// sixEquations returns nine quadrics for the quartic G = aX^4 + ... + eZ^4 and the cubic U with Hessian H.
//
// The derivatives of U and H are a basis of the quadratic forms in x. With Ax = (X, Z), write X^2, XZ and Z^2
// on that basis, as alpha grad U + beta grad H for 3 x 3 matrices alpha and beta. The equations are
// 2 alpha = Phi beta, where Phi is the matrix by which G acts on binary quadratic forms.
func sixEquations(ctx context.Context, g, u poly.Poly, rows [][]poly.Poly) (zmat.Matrix, error) {
	basis := slices.Concat(gradient(u, cubic.Vars), gradient(cubic.Hessian(u), cubic.Vars))
	inverse, ok, err := matrix.New(seq.Map(basis, func(f poly.Poly) matrix.Vector { return f.FormCoeffs(cubic.Vars, 2) })...).Transpose().Inverse(ctx)
	if err != nil {
		return nil, err
	}
	if !ok {
		return nil, fault.New(fault.Internal, "the derivatives of %s and of its Hessian are dependent", u)
	}
	r := projection(rows, cubic.Vars)
	products := coefficientsOf([]poly.Poly{r[0].Pow(2), r[0].Mul(r[1]), r[1].Pow(2)}, cubic.Vars, names(rows))
	co := g.FormCoeffs([]string{"x", "z"}, 4)
	a, b, c, d, e := co[0], co[1], co[2], co[3], co[4]
	phi := [3][3]nf.Elem{{c.Times(2), d.Times(6), e.Times(12)}, {b.Times(-3), c.Times(-4), d.Times(-3)}, {a.Times(12), b.Times(6), c.Times(2)}}
	var equations zmat.Matrix
	for i := range 3 {
		for k := range 3 {
			// Entry (i, k) of 2 alpha - Phi beta, as a combination of the coefficients of the three products.
			weights, _ := zmat.Integral(zmat.Build(len(products), func(n int) nf.Elem {
				j, monomial := n/6, n%6
				weight := phi[i][j].Mul(inverse.At(3+k, monomial)).Neg()
				if j == i {
					weight = weight.Add(inverse.At(k, monomial).Times(2))
				}
				return weight
			}))
			equations = append(equations, zmat.Combine(weights, products))
		}
	}
	return equations, nil
}

// A pencil is a pair of quadrics Q_i = x.M_i x/2, with the two covariant quadrics R_i that go with them.
type pencil struct{ q, r [2]poly.Poly }

// newPencil follows the classical covariants. Let det(X M_1 + Z M_2) = aX^4 + bX^3 Z + ... + eZ^4, and
//
//	adj(adj M_1 + t adj M_2) = a^2 M_1 + a T_1 t + e T_2 t^2 + e^2 M_2 t^3.
//
// Then R_1 and R_2 have the matrices 6 T_2 - c M_1 - 3b M_2 and 6 T_1 - c M_2 - 3d M_1.
func newPencil(q1, q2 poly.Poly) pencil {
	matrixOf := func(q poly.Poly) [][]poly.Poly {
		return seq.Map(gradient(q, quadrics.Vars), func(f poly.Poly) []poly.Poly { return gradient(f, quadrics.Vars) })
	}
	formOf := func(m [][]poly.Poly) poly.Poly {
		return dot(projection(m, quadrics.Vars), seq.Map(quadrics.Vars, poly.Var)).Scale(nf.Frac(1, 2))
	}
	adjugate := func(q poly.Poly) poly.Poly {
		m := matrixOf(q)
		return formOf(zmat.Build(4, func(i int) []poly.Poly { return seq.Map(signedMinors(without(m, i)), poly.Const(nf.Int(1-i%2*2)).Mul) }))
	}
	// A change of basis of determinant 1 keeps the curve and its differential, and makes a and e nonzero.
	for determinant(matrixOf(q1)).IsZero() {
		q1 = q1.Add(q2)
	}
	for determinant(matrixOf(q2)).IsZero() {
		q2 = q2.Add(q1)
	}
	t := poly.Var("t")
	g, _ := determinant(matrixOf(q1.Add(q2.Mul(t)))).Dense()
	a, b, c, d, e := g[0], g[1], g[2], g[3], g[4]
	mixed := adjugate(adjugate(q1).Add(adjugate(q2).Mul(t))).CoeffsIn("t")
	t1, t2 := mixed[1].Scale(a.Inv().Times(6)), mixed[2].Scale(e.Inv().Times(6))
	return pencil{[2]poly.Poly{q1, q2}, [2]poly.Poly{t2.Sub(q1.Scale(c)).Sub(q2.Scale(b.Times(3))), t1.Sub(q2.Scale(c)).Sub(q1.Scale(d.Times(3)))}}
}

// twelveEquations returns 54 quadrics for the cubic U with Hessian H, and a pencil.
//
// For (k, i, j) a cyclic shift of (1, 2, 3), let N(P, Q) be the determinant whose rows are rows i and j of A
// and the gradients of P and Q. The condition is that for each k there are numbers lambda and mu with
//
//	(dU/dx_k)(Ax) + N(Q_1, Q_2)                     = lambda Q_1 + mu Q_2,
//	(dH/dx_k)(Ax) + (N(R_1, Q_2) + N(Q_1, R_2))/2   = lambda R_1 + mu R_2.
//
// These are 20 coefficients in x, of which 18 combinations are free of lambda and mu.
func twelveEquations(ctx context.Context, u poly.Poly, p pencil, rows [][]poly.Poly) (zmat.Matrix, error) {
	x := quadrics.Vars
	sides := zmat.Build(2, func(i int) zmat.Vector {
		side, _ := zmat.Integral(slices.Concat(p.q[i].FormCoeffs(x, 2), p.r[i].FormCoeffs(x, 2)))
		return side
	})
	free, err := zmat.Relations(ctx, zmat.Transpose(sides))
	if err != nil {
		return nil, err
	}
	image, h := projection(rows, x), cubic.Hessian(u)
	var equations zmat.Matrix
	for k, variable := range cubic.Vars {
		n := func(p, q poly.Poly) poly.Poly {
			return determinant([][]poly.Poly{rows[(k+1)%3], rows[(k+2)%3], gradient(p, x), gradient(q, x)})
		}
		first := u.Derivative(variable).Substitute(cubic.Vars, image).Add(n(p.q[0], p.q[1]))
		second := h.Derivative(variable).Substitute(cubic.Vars, image).Add(n(p.r[0], p.q[1]).Add(n(p.q[0], p.r[1])).Scale(nf.Frac(1, 2)))
		equations = append(equations, zmat.Mul(free, coefficientsOf([]poly.Poly{first, second}, x, names(rows)))...)
	}
	return equations, nil
}
