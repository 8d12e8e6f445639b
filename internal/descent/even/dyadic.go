package even

import (
	"math/big"
	"math/bits"

	"desc/internal/algebra/word"
)

// dyadic is the 2-adic number 2^v times an odd unit that is known modulo 2^64.
type dyadic struct {
	v    int
	unit uint64
}

func (x dyadic) times(y dyadic) dyadic { return dyadic{x.v + y.v, x.unit * y.unit} }

func (x dyadic) negated() dyadic { return dyadic{x.v, -x.unit} }

func (x dyadic) class() localClass { return classAt2(x.v, x.unit) }

var zero = dyadic{word.Infinite, 1}

// classOfSum reports false if so many bits cancel that fewer than three are left.
func classOfSum(x, y, z dyadic) (localClass, bool) {
	v := min(x.v, y.v, z.v)
	sum := x.unit<<(x.v-v) + y.unit<<(y.v-v) + z.unit<<(z.v-v)
	lost := bits.TrailingZeros64(sum)
	return classAt2(v+lost, sum>>lost), lost <= 64-3
}

func dyadicOf(n *big.Int) dyadic {
	if n.Sign() == 0 {
		return zero
	}
	v := n.TrailingZeroBits()
	x, odd := dyadic{v: int(v)}, new(big.Int).Rsh(n, v)
	for i, limb := range odd.Bits() {
		x.unit |= uint64(limb) << (i * bits.UintSize)
	}
	if n.Sign() < 0 {
		return x.negated()
	}
	return x
}

func (e *Primes) dyadic(n word.Factored) dyadic {
	x := dyadic{n.Exponents[0], 1}
	for i, q := range e.primes[1:] {
		for range n.Exponents[i+1] {
			x.unit *= q
		}
	}
	if n.Negative {
		return x.negated()
	}
	return x
}

// dyadicCurve is y^2 = x(x^2 + ax + b) over Q_2, with the classes of the points found so far.
type dyadicCurve struct {
	a, b, disc dyadic
	image      subgroup
}

// sample tries the x at distance 2^k times the unit from 0 and from -a/2, for each k at which
// the class of x^2 + ax + b can differ from that at infinity or at the centre.
func (c *dyadicCurve) sample(unit uint64) {
	for k := min(c.a.v, c.b.v/2) - 2; k <= c.b.v/2; k++ { // adding (0, 0) changes x to b/x, which covers larger k
		x := dyadic{k, unit}
		if want := x.class(); !c.image.has(want) {
			if value, ok := classOfSum(x.times(x), c.a.times(x), c.b); ok && value == want {
				c.image = c.image.with(want)
			}
		}
	}
	for k := c.a.v; k <= c.disc.v/2+2; k++ { // x = (w - a)/2, where x^2 + ax + b = (w^2 - disc)/4
		w := dyadic{k, unit}
		twice, exact := classOfSum(w, c.a.negated(), zero)
		if want := twice ^ oddValuation; exact && !c.image.has(want) {
			if value, ok := classOfSum(w.times(w), c.disc.negated(), zero); ok && value == want {
				c.image = c.image.with(want)
			}
		}
	}
}

// maxUnit bounds the units that are tried.
const maxUnit = 256

// imageAt2 looks for points on the curve and on the isogenous one. Their images are complements for the
// Hilbert symbol, so both are known once the dimensions add up to 3.
func (s *selmer) imageAt2() (image subgroup, found bool) {
	a, b, disc := dyadicOf(s.A), s.dyadic(s.B), s.dyadic(s.Disc)
	curves := [2]dyadicCurve{
		{a, b, disc, trivial.with(b.class())},
		{a.negated().times(dyadic{1, 1}), disc, b.times(dyadic{4, 1}), trivial.with(disc.class())},
	}
	for try := uint64(0); try < maxUnit; try++ {
		if curves[0].image.dim()+curves[1].image.dim() >= 3 {
			return curves[0].image, hilbertAt2.complement(curves[0].image) == curves[1].image
		}
		curves[try%2].sample(try | 1)
	}
	return 0, false
}
