package integral

import (
	"context"
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model/plane"
)

// A coordinate is the user's x, less an integer, as a function on an integral Weierstrass curve with abscissa X.
// All that is used of it is the irreducible relation G(x, X) = sum g_j(x) X^j = 0 over Z, of degree m <= 2 in x
// and d in X. On a Weierstrass equation both are 1. Heights are near log H(X).
//
// First, a rational point P at which x is an integer has
//
//	h(P) <= base + m log max(1, |x|/T).
//
// If m is 1 and x is a fraction, the logarithm of its denominator is added.
//
// Second, if |x| >= T, then P is at a distance of at most gamma (T/|x|)^delta, and not 0, from a real pole of x.
// The distance is the integral of dz = dX/sqrt(f), where f = 4X^3 + b2 X^2 + 2 b4 X + b6.
type coordinate struct {
	curve           *ec.Curve
	g               []nf.Poly
	m               int
	logT, base      float64
	logGamma, delta float64
}

// newCoordinate takes x as a rational function of the x and y of the curve.
func newCoordinate(ctx context.Context, e *ec.Curve, x poly.Ratio) (*coordinate, error) {
	g, err := relation(ctx, e, x)
	if err != nil {
		return nil, err
	}
	k, err := speedRelation(ctx, e, g)
	if err != nil {
		return nil, err
	}
	shift := centring(k[0]) // the roots of k_0 are the branch points of x
	centred := func(f nf.Poly) nf.Poly { return f.Compose(shift) }
	c := &coordinate{curve: e, g: seq.Map(plane.CoeffsInY(g), centred), m: g.DegreeIn("x")}
	c.boundDistance(seq.Map(seq.Map(k, centred), sizesOf))
	if c.boundHeight(); !(c.delta > 0) || c.m > 2 {
		return nil, fault.New(fault.Internal, "%s is no function on %s", x, e)
	}
	return c, nil
}

// relation returns G, with y for X.
func relation(ctx context.Context, e *ec.Curve, x poly.Ratio) (g poly.Poly, err error) {
	g = x.Den.Mul(poly.Var("t")).Sub(x.Num)
	if g.DegreeIn("y") > 0 {
		left, right := e.Sides()
		if g, err = poly.Resultant(ctx, left.Sub(right), g, "y"); err != nil {
			return g, err
		}
	}
	extra, err := poly.GCD(ctx, g, g.Derivative("t")) // repeated factors, and those in X alone
	if err != nil {
		return g, err
	}
	_, g = g.Remainder(extra)
	return g.Substitute([]string{"t", "x"}, seq.Map(plane.Vars, poly.Var)).Primitive(), nil
}

// speedRelation returns coprime polynomials in x with k_0 V^d + ... + k_d = 0, for V = (dz/dx)^2 = G_x^2/(f G_X^2).
func speedRelation(ctx context.Context, e *ec.Curve, g poly.Poly) ([]nf.Poly, error) {
	below := poly.Univariate(e.Cubic(), "y").Mul(g.Derivative("y").Pow(2))
	speed := poly.Var("v").Mul(below).Sub(g.Derivative("x").Pow(2))
	resultant, err := poly.Resultant(ctx, g, speed, "y")
	if err != nil {
		return nil, err
	}
	coeffs := resultant.CoeffsIn("v")
	var content poly.Poly
	for _, c := range coeffs {
		if content, err = poly.GCD(ctx, content, c); err != nil {
			return nil, err
		}
	}
	divisor, _ := content.Dense()
	k := make([]nf.Poly, len(coeffs))
	for i, c := range coeffs {
		dense, _ := c.Dense()
		k[len(k)-1-i], _ = dense.DivMod(divisor)
	}
	return k, nil
}

// boundDistance sets T, gamma and delta. From T on, k_0 has no root, so x has no branch point, and a real branch
// runs from P to a pole. By Fujiwara's bound on roots, |V| <= V0 (T/|x|)^(2 + 2 delta) along it. Now integrate.
func (c *coordinate) boundDistance(k []sizes) {
	c.logT, c.delta = k[0].threshold(), math.Inf(1)
	logV0 := math.Inf(-1)
	for j := 1; j < len(k); j++ {
		if len(k[j]) > 0 {
			c.delta = min(c.delta, float64(len(k[0])-len(k[j]))/float64(2*j)-1)
			logV0 = max(logV0, (k[j].above(c.logT)-k[0].below(c.logT))/float64(j))
		}
	}
	if len(k) > 2 { // a linear equation does without Fujiwara's factor 2
		logV0 += math.Ln2
	}
	c.logGamma = c.logT + logV0/2 - math.Log(c.delta) + slack
}

// doubling returns the numerator of the abscissa of 2P. Its denominator is f.
func doubling(e *ec.Curve) nf.Poly {
	return nf.Poly{e.B8.Neg(), e.B6.Times(-2), e.B4.Neg(), nf.Int(0), nf.Int(1)}
}

// mu returns that constant as a function of log s, for s >= 1. Let M be the larger of the numerator of X and s times
// its denominator. Doubling a point takes M to at most e^(3 mu) M^4. The height is the limit of log M / 4^n, so it
// is at most log M + mu.
func mu(e *ec.Curve) func(logS float64) float64 {
	numerator, denominator := sizesOf(doubling(e)), sizesOf(e.Cubic())
	return func(logS float64) float64 {
		return max(numerator.above(logS)-4*logS, denominator.above(logS)-3*logS) / 3
	}
}

// boundHeight sets base. The numerator of X divides the first g_j(x) that is not 0, and the denominator the last,
// which bounds M. The bound is convex in log s, and any s is right.
func (c *coordinate) boundHeight() {
	d, mu := len(c.g)-1, mu(c.curve)
	numerator, denominator := math.Inf(-1), math.Inf(-1)
	for j, g := range c.g {
		size := sizesOf(g).above(c.logT)
		if j < d {
			numerator = max(numerator, size)
		}
		if j > 0 {
			denominator = max(denominator, size)
		}
	}
	bound := func(logS float64) float64 { return mu(logS) + max(numerator, logS+denominator) }
	low, high := 0.0, 3*mu(0)+1
	for high-low > 0.01 {
		if third := (high - low) / 3; bound(low+third) < bound(high-third) {
			high -= third
		} else {
			low += third
		}
	}
	c.base = bound(low) + slack
}

// atPoles returns the coefficient of x^m in G. Its roots are the abscissae of the poles of x other than O.
func (c *coordinate) atPoles() nf.Poly {
	return seq.Map(c.g, func(g nf.Poly) nf.Elem { return g.Coeff(c.m) })
}

// values returns the rational x with G(x, X(p)) = 0. They are the finite values of x at p and at -p.
func (c *coordinate) values(p ec.Point) []*big.Rat {
	num, den := arith.Int(1), new(big.Int)
	if !p.IsZero() {
		num, den = p.X.Num(), p.X.Den()
	}
	coeffs := [3]*big.Int{new(big.Int), new(big.Int), new(big.Int)}
	power := arith.Int(1)
	for _, g := range c.g {
		for i, sum := range coeffs[:c.m+1] {
			sum.Add(sum.Mul(sum, den), arith.Mul(g.Coeff(i).Num(), power))
		}
		power.Mul(power, num)
	}
	switch {
	case coeffs[2].Sign() == 0 && coeffs[1].Sign() == 0:
		return nil
	case coeffs[2].Sign() == 0:
		return []*big.Rat{new(big.Rat).SetFrac(arith.Neg(coeffs[0]), coeffs[1])}
	}
	twice := arith.Add(coeffs[2], coeffs[2])
	root := exactSqrt(arith.Sub(arith.Mul(coeffs[1], coeffs[1]), arith.Mul(twice, arith.Add(coeffs[0], coeffs[0]))))
	if root == nil {
		return nil
	}
	return seq.Map([]*big.Int{root, arith.Neg(root)}, func(root *big.Int) *big.Rat {
		return new(big.Rat).SetFrac(arith.Sub(root, coeffs[1]), twice)
	})
}

// exactSqrt returns the square root of n, or nil if it is no square.
func exactSqrt(n *big.Int) *big.Int {
	if n.Sign() < 0 {
		return nil
	}
	if root := new(big.Int).Sqrt(n); arith.Mul(root, root).Cmp(n) == 0 {
		return root
	}
	return nil
}

// heightBound is the right side of the first inequality.
func (c *coordinate) heightBound(x *big.Rat) float64 {
	return c.base + float64(c.m)*max(0, logAbs(nf.Rat(x))-c.logT) + arith.LogAbs(x.Denom())
}
