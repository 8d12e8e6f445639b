package integral

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/mp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
)

// errImprecise asks for a computation to be repeated with more digits.
var errImprecise = errors.New("too few digits")

// A circle is the identity component of E(R), with its elliptic logarithm in ball arithmetic.
//
// Let e be the largest real root of f, and write f = 4s(s^2 + ps + beta^2) with s = X - e. The substitution
// t = (s - beta)/sqrt(s) turns dX/sqrt(f) into dt/sqrt((t^2 + a^2)(t^2 + b^2)), with a^2 = 4 beta and
// b^2 = p + 2 beta. Landen's transformation replaces a and b by their two means, and moves the end of the integral.
// In the limit a = b = M, the logarithm is arccot(t/M)/M, and the period is 2 pi/M.
//
// It keeps the first error, after which its results mean nothing.
type circle struct {
	ctx   context.Context
	curve *ec.Curve
	bits  int
	err   error

	e, beta, mean, twoPi mp.Ball
	steps                []landen
	cutOff               float64 // log2 of the relative error from stopping short of the limit
}

// landen holds a^2, b^2 and ab at one step.
type landen struct{ aa, bb, ab mp.Ball }

func newCircle(ctx context.Context, curve *ec.Curve, bits int) *circle {
	c := &circle{ctx: ctx, curve: curve, bits: bits}
	f := curve.Cubic()
	roots := c.realRoots(f)
	pi, err := mp.Pi(ctx, bits)
	if c.fail(err); c.err != nil {
		return c
	}
	c.e, c.twoPi = roots[len(roots)-1], mp.Computed(mp.Real(pi)).Mul(c.whole(2))
	c.beta = c.eval(f.Derivative().Scale(nf.Frac(1, 4)), c.e).Sqrt()
	p := c.eval(nf.Poly{curve.B2.Over(4), nf.Int(3)}, c.e)
	a, b := c.beta.Sqrt().Mul(c.whole(2)), p.Add(c.beta).Add(c.beta).Sqrt()
	for !a.Agrees(b, bits-8) && !a.MayBeZero() && !b.MayBeZero() {
		step := landen{a.Mul(a), b.Mul(b), a.Mul(b)}
		c.steps = append(c.steps, step)
		a, b = c.half(a.Add(b)), step.ab.Sqrt()
	}
	// The integrand lies between those with a for b and with b for a.
	c.mean, c.cutOff = a, log2Above(c.quo(a.Sub(b), a))+4
	if !(c.cutOff < -32) {
		c.fail(errImprecise)
	}
	return c
}

// log2Above bounds the logarithm to base 2 of the numbers of a real ball.
func log2Above(a mp.Ball) float64 {
	if a.Mid.Re.Sign() == 0 {
		return a.Error
	}
	return max(float64(a.Mid.Re.MantExp(nil)), a.Error) + 1
}

func (c *circle) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

func (c *circle) number(a nf.Elem) mp.Ball { return mp.Rational(a.Rat(), c.bits) }
func (c *circle) whole(n int) mp.Ball      { return c.number(nf.Int(n)) }
func (c *circle) half(a mp.Ball) mp.Ball   { return a.Mul(c.number(nf.Frac(1, 2))) }

func (c *circle) quo(a, b mp.Ball) mp.Ball {
	quotient, err := a.Quo(b)
	if err != nil {
		c.fail(errImprecise)
		return c.whole(1)
	}
	return quotient
}

func (c *circle) eval(f nf.Poly, x mp.Ball) mp.Ball {
	sum := c.whole(0)
	for _, a := range slices.Backward(f) {
		sum = sum.Mul(x).Add(c.number(a))
	}
	return sum
}

// realRoots returns those of a squarefree polynomial, in order. A change of sign confirms each ball.
func (c *circle) realRoots(f nf.Poly) []mp.Ball {
	roots, err := f.RealRoots(c.ctx, c.bits)
	c.fail(err)
	return seq.Map(roots, func(root nf.Elem) mp.Ball {
		x := c.number(root)
		if root.IsZero() && f[0].IsZero() {
			return x
		}
		// Close roots make f small, so a wide ball may be needed to see its signs.
		for exponent := 8 - c.bits; exponent < -32; exponent += 8 + (c.bits+exponent)/2 {
			radius := mp.Rounded(mp.Real(new(big.Float).SetMantExp(x.Mid.Re, exponent)))
			if c.eval(f, x.Sub(radius)).Sign()*c.eval(f, x.Add(radius)).Sign() < 0 {
				return x.Widen(log2Above(radius))
			}
		}
		c.fail(errImprecise)
		return x
	})
}

// logPeriod returns a lower bound on the logarithm of the least real period.
func (c *circle) logPeriod() float64 {
	period := c.quo(c.twoPi, c.mean)
	if !(period.Error < log2Above(period)-32) {
		c.fail(errImprecise)
	}
	mantissa := new(big.Float)
	exponent := period.Mid.Re.MantExp(mantissa)
	return math.Log(toFloat(mantissa)) + float64(exponent)*math.Ln2 - slack
}

// turn returns the logarithm over the period, between 0 and 1/2, of a point of the circle with abscissa x.
// It keeps t as n/sqrt(s), which is right at the point of order 2 too.
func (c *circle) turn(x mp.Ball) mp.Ball {
	s, one := x.Sub(c.e).Abs(), c.whole(1)
	n := s.Sub(c.beta)
	square, growth := n.Mul(n), one
	for _, step := range c.steps {
		aa, bb := step.aa.Mul(s), step.bb.Mul(s)
		root := square.Add(aa).Mul(square.Add(bb)).Sqrt()
		factor := c.half(one.Add(c.quo(square.Add(aa).Add(bb), root.Add(step.ab.Mul(s)))))
		square, growth = square.Mul(factor), growth.Mul(factor)
	}
	return c.argument(n.Mul(growth.Sqrt()), c.mean.Mul(s.Sqrt())).Widen(c.cutOff)
}

// argument returns that of x + iy over 2 pi, for y >= 0.
func (c *circle) argument(x, y mp.Ball) mp.Ball {
	arctan := func(a, b mp.Ball) mp.Ball {
		angle, err := c.quo(a, b).Atan(c.ctx)
		c.fail(err)
		return c.quo(angle, c.twoPi)
	}
	switch {
	case x.Abs().Mid.Re.Cmp(y.Mid.Re) < 0:
		return c.number(nf.Frac(1, 4)).Sub(arctan(x, y))
	case x.Mid.Re.Sign() < 0:
		return c.number(nf.Frac(1, 2)).Add(arctan(y, x))
	}
	return arctan(y, x)
}

// turnOf returns the logarithm over the period of t p, for a point of infinite order. With two components t is even.
func (c *circle) turnOf(p ec.Point, t int) mp.Ball {
	if c.curve.Disc.Sign() > 0 {
		p, t = c.curve.Add(p, p), t/2
	}
	return c.turn(c.number(p.X)).Mul(c.whole(t * c.curve.Ordinate(p).Sign()))
}

// turnsAbove does the same, up to sign, for the real points above the roots of g. It is squarefree and prime to f.
func (c *circle) turnsAbove(g nf.Poly, t int) (turns []mp.Ball) {
	e := c.curve
	for _, x := range c.realRoots(g) {
		switch value := c.eval(e.Cubic(), x); {
		case value.MayBeZero():
			c.fail(errImprecise)
		case value.Sign() < 0:
		case e.Disc.Sign() > 0:
			turns = append(turns, c.turn(c.quo(c.eval(doubling(e), x), value)).Mul(c.whole(t/2)))
		default:
			turns = append(turns, c.turn(x).Mul(c.whole(t)))
		}
	}
	return turns
}
