package ec

import "desc/internal/algebra/nf"

// Function is U(x) + V(x) Y, with Y = 2y + a1 x + a3: a function whose only pole is at O.
type Function struct{ U, V nf.Poly }

// At returns the value at the point with coordinates x and Y.
func (f Function) At(x, ordinate nf.Elem) nf.Elem { return f.U.Eval(x).Add(f.V.Eval(x).Mul(ordinate)) }

// Line returns y - (slope x + c), the line through affine points whose sum is not O.
func (e *Curve) Line(p, q Point) Function {
	slope := e.Slope(p, q)
	u := nf.Poly{slope.Mul(p.X).Sub(p.Y).Sub(e.A3.Over(2)), slope.Add(e.A1.Over(2)).Neg()}
	return Function{u, nf.Poly{nf.Frac(1, 2)}}
}

// TorsionFunction returns the function with divisor n(S) - n(O), for a point S of order n, whose
// leading term is a monomial in x and y with coefficient 1.
func (e *Curve) TorsionFunction(s Point, n int) Function {
	// f has divisor k(S) + (-kS) - (k+1)(O), from k = 1 to n - 1.
	f, multiple := Function{U: nf.Poly{s.X.Neg(), nf.Int(1)}}, s
	for range n - 2 {
		line, vertical := e.Line(multiple, s), nf.Poly{multiple.X.Neg(), nf.Int(1)}
		u, _ := f.U.Mul(line.U).Add(f.V.Mul(line.V).Mul(e.Cubic())).DivMod(vertical)
		v, _ := f.U.Mul(line.V).Add(f.V.Mul(line.U)).DivMod(vertical)
		f, multiple = Function{u, v}, e.Add(multiple, s)
	}
	return f
}

// WeilPairing returns e_n(p, q) for independent points of prime order n, as (-1)^n f_p(q)/f_q(p).
func (e *Curve) WeilPairing(p, q Point, n int) nf.Elem {
	value := func(p, q Point) nf.Elem { return e.TorsionFunction(p, n).At(q.X, e.Ordinate(q)) }
	return value(p, q).Div(value(q, p)).Mul(nf.Int(-1).Pow(n)).Lowest()
}

// Connect returns the value at a point of the TorsionFunction f of s, for prime n. Modulo n-th powers this
// is a homomorphism, which gives the values at O and s, where f has its pole and zero.
func (e *Curve) Connect(f Function, s, p Point) nf.Elem {
	switch {
	case p.IsZero():
		return nf.Int(1)
	case p.Equal(s) && e.Ordinate(s).IsZero():
		// The values at the three points of order 2 multiply to a square.
		return e.Cubic().Derivative().Eval(s.X).Over(4)
	case p.Equal(s):
		return f.At(p.X, e.Ordinate(p).Neg()).Inv()
	}
	return f.At(p.X, e.Ordinate(p))
}
