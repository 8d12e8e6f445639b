package threedescent

import (
	"context"
	"math"
	"math/big"
	"math/cmplx"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/pari"
)

// number is a complex number in floating point.
type number struct{ re, im *big.Float }

func plus(x, y *big.Float) *big.Float  { return new(big.Float).Add(x, y) }
func minus(x, y *big.Float) *big.Float { return new(big.Float).Sub(x, y) }
func times(x, y *big.Float) *big.Float { return new(big.Float).Mul(x, y) }

func (z number) add(w number) number       { return number{plus(z.re, w.re), plus(z.im, w.im)} }
func (z number) sub(w number) number       { return number{minus(z.re, w.re), minus(z.im, w.im)} }
func (z number) conj() number              { return number{z.re, new(big.Float).Neg(z.im)} }
func (z number) norm() *big.Float          { return plus(times(z.re, z.re), times(z.im, z.im)) }
func (z number) scale(c *big.Float) number { return number{times(z.re, c), times(z.im, c)} }

func (z number) mul(w number) number {
	return number{minus(times(z.re, w.re), times(z.im, w.im)), plus(times(z.re, w.im), times(z.im, w.re))}
}

// over divides by a real number. Dividing by 0, which only a lack of precision brings about, gives 0.
func (z number) over(c *big.Float) number {
	if c.Sign() == 0 {
		return number{c, c}
	}
	return number{new(big.Float).Quo(z.re, c), new(big.Float).Quo(z.im, c)}
}

// cubeRoot returns the cube root that is nearest to the real line, by Newton's method.
func (z number) cubeRoot() number {
	exponent := z.norm().MantExp(nil) / 6
	leading := func(x *big.Float) float64 {
		f, _ := new(big.Float).SetMantExp(x, -3*exponent).Float64()
		return f
	}
	sign := complex(math.Copysign(1, leading(z.re)), 0)
	start := sign * cmplx.Pow(sign*complex(leading(z.re), leading(z.im)), 1.0/3)
	widen := func(f float64) *big.Float {
		x := big.NewFloat(f).SetPrec(z.re.Prec())
		return x.SetMantExp(x, exponent)
	}
	root := number{widen(real(start)), widen(imag(start))}
	for known := uint(40); known < z.re.Prec(); known *= 2 {
		square := root.mul(root)
		root = root.add(root).add(z.mul(square.conj()).over(square.norm())).over(big.NewFloat(3))
	}
	return root
}

// roots returns the complex roots of an integer polynomial.
func roots(ctx context.Context, f []*big.Int, bits int) ([]number, error) {
	all, err := pari.ComplexRoots(ctx, nf.Each(f, func(c *big.Int) pari.Complex { return pari.Complex{Re: new(big.Rat).SetInt(c), Im: new(big.Rat)} }), bits)
	round := func(q *big.Rat) *big.Float { return new(big.Float).SetPrec(uint(bits)).SetRat(q) }
	return nf.Each(all, func(z pari.Complex) number { return number{round(z.Re), round(z.Im)} }), err
}

func integer(n *big.Int) number { return number{new(big.Float).SetInt(n), new(big.Float)} }

// fixed returns the integer part of 2^bits x.
func fixed(x *big.Float, bits int) zmat.Int {
	n, _ := new(big.Float).SetMantExp(x, bits).Int(nil)
	return zmat.Big(n)
}
