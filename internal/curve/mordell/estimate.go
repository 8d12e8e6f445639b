package mordell

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sync"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
)

// estimator gives canonical heights to about nine places, which is enough to steer a reduction. libpari's
// ellheight factors a divisor of the discriminant for each point. This factors nothing.
type estimator struct {
	model  ec.Isomorphism // to the minimal model
	pieces []*big.Int     // coprime numbers of which the discriminant is a product, split as points demand
	lost   int            // the bits that cancel where two roots of the cubic nearly meet
	bits   uint           // the precision at the real place, or 0 if a float64 will do
	b      [4]*big.Float  // b2, b4, b6 and b8
}

func newEstimator(ctx context.Context, e *ec.Curve) (*estimator, error) {
	model, err := e.Minimal(ctx)
	if err != nil {
		return nil, err
	}
	e = model.To
	h := &estimator{model: model, pieces: arith.CoprimeBase(e.Disc.Num())}
	// The discriminant would have the size of x^6 if the roots x of the cubic were well apart. Doubling a
	// point loses as many bits by cancellation as it is shorter than that.
	b, rootBits := []nf.Elem{e.B2, e.B4, e.B6, e.B8}, 0
	for i, c := range b {
		rootBits = max(rootBits, c.Bits()/(i+1)+1)
	}
	const spareInFloat64, rangeOfFloat64 = 22, 150
	h.lost = max(0, 6*rootBits-e.Disc.Bits())
	if h.lost <= spareInFloat64 && rootBits <= rangeOfFloat64 {
		return h, nil
	}
	h.bits = uint(96 + 2*h.lost)
	for i, c := range b {
		h.b[i] = h.float().SetInt(c.Num())
	}
	return h, nil
}

func (h *estimator) float() *big.Float { return new(big.Float).SetPrec(h.bits) }

// height returns the height of a point of infinite order.
func (h *estimator) height(p ec.Point) float64 {
	if h.model.From != h.model.To {
		p = h.model.Apply(p)
	}
	return h.minimalHeight(p, h.losses(p))
}

// minimalHeight is height on the minimal model.
func (h *estimator) minimalHeight(p ec.Point, losses []loss) float64 {
	sum := 0.0
	for _, l := range losses {
		sum += float64(l.above / l.below * arith.LogAbs(l.piece))
	}
	return h.realPart(p.X) - sum
}

const doublings = 22 // the rest of the series is 4^-22 times the length of the coefficients

// realPart returns the real local height plus the logarithm of the denominator of x.
//
// Write x = X/Z, and double the point n times by the usual quartic forms in X and Z, cancelling nothing.
// The sum that we want is the limit of log max(|X|, |Z|) / 4^n. Powers of 2 are taken out at each step.
func (h *estimator) realPart(abscissa nf.Elem) float64 {
	if h.bits == 0 {
		return h.quickRealPart(abscissa)
	}
	x, z := h.float().SetInt(abscissa.Num()), h.float().SetInt(abscissa.Den())
	xx, xz, zz, s, t := h.float(), h.float(), h.float(), h.float(), h.float()
	b2, b4, b6, b8 := h.b[0], h.b[1], h.b[2], h.b[3]
	sum, weight := 0.0, math.Ln2
	for range doublings {
		exponent := z.MantExp(nil)
		if z.Sign() == 0 || x.Sign() != 0 && x.MantExp(nil) > exponent {
			exponent = x.MantExp(nil)
		}
		x.SetMantExp(x, -exponent)
		z.SetMantExp(z, -exponent)
		sum, weight = sum+float64(weight*float64(exponent)), weight/4
		xx.Mul(x, x)
		zz.Mul(z, z)
		xz.Mul(x, z).Add(xz, xz) // 2XZ
		// X' = X^4 - Z^2 (b4 X^2 + b6 2XZ + b8 Z^2)
		s.Mul(b4, xx).Add(s, t.Mul(b6, xz)).Add(s, t.Mul(b8, zz))
		x.Mul(xx, xx).Sub(x, t.Mul(s, zz))
		// Z' = 2 X^2 2XZ + Z^2 (b2 X^2 + b4 2XZ + b6 Z^2)
		s.Mul(b2, xx).Add(s, t.Mul(b4, xz)).Add(s, t.Mul(b6, zz))
		z.Mul(xx, xz).Add(z, z).Add(z, t.Mul(s, zz))
	}
	return sum
}

// quickRealPart is realPart in float64. The conversions forbid fused products, which differ between machines.
func (h *estimator) quickRealPart(abscissa nf.Elem) float64 {
	e, shift := h.model.To, max(0, abscissa.Bits()-900)
	b2, b4, b6, b8 := e.B2.Numerator().Float(), e.B4.Numerator().Float(), e.B6.Numerator().Float(), e.B8.Numerator().Float()
	x, z := abscissa.Numerator().Shift(-shift).Float(), abscissa.Denominator().Shift(-shift).Float()
	sum, weight := 0.0, math.Ln2
	for range doublings {
		_, exponent := math.Frexp(max(math.Abs(x), math.Abs(z)))
		x, z = math.Ldexp(x, -exponent), math.Ldexp(z, -exponent)
		sum, weight, shift = sum+float64(weight*float64(exponent+shift)), weight/4, 0
		xx, zz, xz := x*x, z*z, 2*x*z
		x = float64(xx*xx) - float64(zz*(float64(b4*xx)+float64(b6*xz)+float64(b8*zz)))
		z = float64(2*xx*xz) + float64(zz*(float64(b2*xx)+float64(b4*xz)+float64(b6*zz)))
	}
	return sum
}

// loss is a rational multiple of the logarithm of a piece. Both parts of the fraction are integers.
type loss struct {
	above, below float64
	piece        *big.Int
}

// losses returns what the primes at which p reduces to a singular point take from its height.
//
// At each prime that is a rational multiple of log p, which depends on the valuations of five numbers and
// is homogeneous in them. So a composite q can stand for all its primes, as long as each of the five is a
// power of q times a number prime to q. When one is not, a gcd splits q.
func (h *estimator) losses(p ec.Point) (losses []loss) {
	e := h.model.To
	slope := nf.Poly{e.A4, e.A2.Times(2), nf.Int(3)}.Eval(p.X).Sub(e.A1.Mul(p.Y)).Num()
	psi2 := e.Ordinate(p).Num()
	singular := arith.GCD(arith.GCD(e.Disc.Num(), psi2), slope)
	if arith.Equals(singular, 1) {
		return nil
	}
	psi3 := sync.OnceValue(func() *big.Int { return nf.Poly{e.B8, e.B6.Times(3), e.B4.Times(3), e.B2, nf.Int(3)}.Eval(p.X).Num() })
	for i := 0; i < len(h.pieces); i++ {
		q := piece{value: h.pieces[i]}
		l := loss{piece: q.value}
		if q.exponent(singular) > 0 {
			n, two := q.exponent(e.Disc.Num()), q.exponent(psi2)
			if e.C4.IsZero() || q.exponent(e.C4.Num()) > 0 { // additive reduction
				if three := q.exponent(psi3()); three >= 3*two {
					l.above, l.below = 2*two, 3
				} else {
					l.above, l.below = three, 4
				}
			} else { // p lies on component m of a polygon with n sides
				m := min(two, n/2)
				l.above, l.below = 4*m*(n-m), 4*n
			}
		}
		if q.divisor != nil {
			h.pieces = slices.Replace(h.pieces, i, i+1, arith.CoprimeBase(q.value, q.divisor)...)
			i--
			continue
		}
		if l.above > 0 {
			losses = append(losses, l)
		}
	}
	return losses
}

// piece is a number that is treated as a prime, until a proper divisor of it turns up.
type piece struct{ value, divisor *big.Int }

// exponent returns the valuation of a nonzero n.
func (q *piece) exponent(n *big.Int) float64 {
	v, rest := arith.Remove(n, q.value)
	if g := arith.GCD(rest, q.value); !arith.Equals(g, 1) {
		q.divisor = g
	}
	return float64(v)
}
