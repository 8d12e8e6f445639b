package mordell

import (
	"context"
	"math/big"

	"desc/internal/algebra/zz"
	"desc/internal/curve/ec"
	"desc/internal/pari"
)

// realPlace gives the real local height on a minimal model to any precision, by Mestre's use of the
// arithmetic-geometric mean. The height is normalised to be near log x when x is large.
//
// In the coordinate t = 12x + b2 the cubic is t^3 - 3 c4 t - 2 c6. Moving its largest real root to 0 gives
// t (t^2 + ut + v). If the other two roots are real, that is t (t + a^2)(t + b^2). If not, the quotient by (0, 0) has
// that shape, with a^2 = 4 sqrt(v) and b^2 = u + 2 sqrt(v).
type realPlace struct {
	fixed
	e          *ec.Curve
	root, u, v zz.Int
	means      [][2]zz.Int // a and b, and then their arithmetic and geometric means until those meet
}

// fixed is arithmetic on real numbers that are held as integers, with so many bits after the point.
type fixed int

func (w fixed) mul(a, b zz.Int) zz.Int { return a.Mul(b).Shift(-int(w)) }
func (w fixed) div(a, b zz.Int) zz.Int { return a.Shift(int(w)).Quo(b) }
func (w fixed) sqrt(a zz.Int) zz.Int   { return a.Abs().Shift(int(w)).Sqrt() }
func (w fixed) of(q zz.Rat) zz.Int     { return w.div(q.Num(), q.Den()) }

func (w fixed) float(a zz.Int) *big.Float {
	x := new(big.Float).SetPrec(uint(w)).SetInt(a.Big())
	return x.SetMantExp(x, -int(w))
}

// newRealPlace prepares for so many bits, and for the loss of more where two roots nearly meet.
func newRealPlace(e *ec.Curve, bits, lost int) *realPlace {
	w := fixed(bits + 2*lost)
	r := &realPlace{fixed: w, e: e}
	c4, c6 := e.C4.Numerator(), e.C6.Numerator()
	if e.Disc.Sign() < 0 && c6.Sign() < 0 {
		r.root = w.positiveRoot(c4, c6.Neg()).Neg()
	} else {
		r.root = w.positiveRoot(c4, c6)
	}
	r.u, r.v = r.root.Times(3), w.mul(r.root, r.root).Sub(c4.Shift(int(w))).Times(3)
	var aa, bb zz.Int
	if e.Disc.Sign() < 0 {
		s := w.sqrt(r.v)
		aa, bb = s.Times(4), r.u.Add(s.Times(2))
	} else {
		s := w.sqrt(w.mul(r.u, r.u).Sub(r.v.Times(4)))
		aa, bb = r.u.Add(s).Shift(-1), r.u.Sub(s).Shift(-1)
	}
	for a, b := w.sqrt(aa), w.sqrt(bb); ; a, b = a.Add(b).Shift(-1), a.Mul(b).Sqrt() {
		if r.means = append(r.means, [2]zz.Int{a, b}); a.Sub(b).BitLen() <= 2 {
			return r
		}
	}
}

// positiveRoot returns the largest root of t^3 - 3 c4 t - 2 c6, which must not be negative. From above, Newton's
// method falls steadily to it.
func (w fixed) positiveRoot(c4, c6 zz.Int) zz.Int {
	t := zz.Of(1).Shift(int(w) + max(c4.BitLen()/2, c6.BitLen()/3) + 2)
	linear, constant := c4.Times(3).Shift(2*int(w)), c6.Shift(3*int(w)+1)
	for {
		square := t.Mul(t)
		step := square.Sub(linear).Mul(t).Sub(constant).Quo(square.Times(3).Sub(linear))
		if step.Sign() <= 0 {
			return t
		}
		t = t.Sub(step)
	}
}

// onEgg reports whether a point lies on the real component that misses O.
func (r *realPlace) onEgg(p ec.Point) bool {
	t := p.X.Times(12).Add(r.e.B2)
	return r.e.Disc.Sign() > 0 && (t.Sign() < 0 || t.Square().Sub(r.e.C4).Sign() < 0)
}

// height returns the local height of a point of infinite order off the egg, plus the logarithm of the denominator of x.
func (r *realPlace) height(ctx context.Context, p ec.Point) (*big.Float, error) {
	t := r.of(p.X.Times(12).Add(r.e.B2).Rational()).Sub(r.root)
	scale := new(big.Float).SetPrec(uint(r.fixed)).SetInt(p.X.Den())
	scale.Quo(scale, big.NewFloat(12))
	if r.e.Disc.Sign() > 0 {
		return pari.Log(ctx, scale.Mul(scale, r.exponential(t)))
	}
	// The image of the point has the coordinate (t - sqrt v)^2 / t, and twice its height less log t. Near the root
	// t has few correct bits, so it is found again from the value of the cubic.
	cubic := r.e.Ordinate(p).Square().Times(432).Rational()
	quadratic, gap := r.mul(t.Add(r.u), t).Add(r.v), t.Sub(r.sqrt(r.v))
	image := r.mul(r.mul(gap, gap), quadratic).Mul(cubic.Den()).Quo(cubic.Num())
	square := new(big.Float).SetPrec(uint(r.fixed)).SetRat(cubic.Big())
	square.Quo(square, r.float(quadratic)).Mul(square, r.exponential(image)).Mul(square, scale.Mul(scale, scale))
	log, err := pari.Log(ctx, square)
	if err != nil {
		return nil, err
	}
	return log.SetMantExp(log, -1), nil
}

// exponential returns e to the height of the point t >= 0 on the curve with the roots 0, -a^2 and -b^2. Each pair of
// means gives such a curve, with a 2-isogeny onto the one before. If the preimages are t_n, and z_n = t_n + a_n^2,
// the height is log z_1 plus the sum of 2^n log(z_(n+1)/z_n).
func (r *realPlace) exponential(t zz.Int) *big.Float {
	var z []zz.Int
	for _, pair := range r.means {
		a, b := pair[0], pair[1]
		z = append(z, t.Add(r.mul(a, a)))
		t = t.Sub(r.mul(a, b)).Add(z[len(z)-1].Mul(t.Add(r.mul(b, b))).Abs().Sqrt()).Shift(-1)
	}
	product := zz.Of(1).Shift(int(r.fixed))
	for n := len(z) - 2; n >= 1; n-- {
		product = product.Mul(z[n+1]).Quo(z[n])
		product = r.mul(product, product)
	}
	return r.float(r.mul(product, z[min(1, len(z)-1)]))
}
