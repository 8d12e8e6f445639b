package ec

import (
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zz"
)

// Add returns p + q.
func (e *Curve) Add(p, q Point) Point {
	if e.field != nf.Q || !p.isLongFraction() && !q.isLongFraction() || !p.isAffineOverQ() || !q.isAffineOverQ() ||
		!nf.CommonDenominator(e.Ainvs()...).IsOne() {
		return fromLaw(e.law().Add(p.inLaw(), q.inLaw()))
	}
	switch {
	case !p.X.Equal(q.X):
		return e.chord(weightedOf(p), weightedOf(q))
	case p.Y.Equal(q.Y):
		return e.tangent(weightedOf(p))
	}
	return Point{}
}

// Mul returns n*p.
func (e *Curve) Mul(n int, p Point) Point {
	switch {
	case n < 0:
		return e.Mul(-n, e.Neg(p))
	case n == 0:
		return Point{}
	}
	half := e.Mul(n/2, p)
	if n%2 == 1 {
		return e.Add(e.Add(half, half), p)
	}
	return e.Add(half, half)
}

func (p Point) isAffineOverQ() bool  { return p.X.Field() == nf.Q && p.Y.Field() == nf.Q }
func (p Point) isLongFraction() bool { return p.X.Denominator().BitLen() > 16 }

// weighted is the rational point (x/z^2, y/z^3) of an integral model, with z prime to x and y. In this form a sum
// costs one long gcd and a double none, where the general law takes several.
type weighted struct{ x, y, z zz.Int }

func weightedOf(p Point) weighted {
	return weighted{p.X.Numerator(), p.Y.Numerator(), p.Y.Denominator().Exact(p.X.Denominator())}
}

// chord adds points with different x. Over the denominator z = p.z q.z h, the slope is an integer.
func (e *Curve) chord(p, q weighted) Point {
	pp, qq := p.z.Mul(p.z), q.z.Mul(q.z)
	px, qx, py := p.x.Mul(qq), q.x.Mul(pp), p.y.Mul(qq.Mul(q.z))
	h := qx.Sub(px)
	hh := h.Mul(h)
	sum := e.third(weighted{px.Mul(hh), py.Mul(hh.Mul(h)), p.z.Mul(q.z).Mul(h)}, qx.Mul(hh), q.y.Mul(pp.Mul(p.z)).Sub(py))
	return sum.point(sum.x.GCD(sum.z))
}

// tangent doubles a point. The new x and z^2 are forms in x and z^2 whose resultant is the square of the discriminant,
// so only a divisor of that can cancel.
func (e *Curve) tangent(p weighted) Point {
	a1, a2, a3, a4 := e.A1.Numerator(), e.A2.Numerator(), e.A3.Numerator(), e.A4.Numerator()
	pp := p.z.Mul(p.z)
	h := p.y.Times(2).Add(a1.Mul(p.x).Add(a3.Mul(pp)).Mul(p.z))
	if h.IsZero() {
		return Point{}
	}
	slope := p.x.Times(3).Add(a2.Times(2).Mul(pp)).Mul(p.x).Add(a4.Mul(pp.Mul(pp))).Sub(a1.Mul(p.y).Mul(p.z))
	hh := h.Mul(h)
	x := p.x.Mul(hh)
	double := e.third(weighted{x, p.y.Mul(hh.Mul(h)), p.z.Mul(h)}, x, slope)
	return double.point(e.Disc.Numerator().Pow(2).GCD(double.z).GCD(double.x))
}

// third returns the sum of p and a point with the given x on the line through p with the given slope. All have the
// denominator of p, to their weights, and nothing is cancelled.
func (e *Curve) third(p weighted, otherX, slope zz.Int) weighted {
	a1z := e.A1.Numerator().Mul(p.z)
	x := slope.Mul(slope.Add(a1z)).Sub(e.A2.Numerator().Mul(p.z).Mul(p.z)).Sub(p.x).Sub(otherX)
	y := slope.Mul(p.x).Sub(slope.Add(a1z).Mul(x)).Sub(p.y).Sub(e.A3.Numerator().Mul(p.z).Mul(p.z).Mul(p.z))
	return weighted{x, y, p.z}
}

// point brings p to lowest terms, given g = gcd(x, z). If p is t times a point in lowest terms with the
// denominator d, and c = gcd(t, d), then g = tc and gcd(x/g, g) = t/c.
func (p weighted) point(g zz.Int) Point {
	s := p.x.Exact(g).GCD(g)
	t := s.Mul(g.Exact(s).Sqrt()).Times(p.z.Sign())
	z, tt := p.z.Exact(t), t.Mul(t)
	square := z.Mul(z)
	return Point{nf.Rational(zz.Coprime(p.x.Exact(tt), square)), nf.Rational(zz.Coprime(p.y.Exact(tt.Mul(t)), square.Mul(z)))}
}
