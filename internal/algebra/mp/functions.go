package mp

import (
	"context"
	"math"
	"math/big"

	"desc/internal/base/fault"
	"desc/internal/pari"
)

// Pi returns pi to the given number of bits.
func Pi(ctx context.Context, bits int) (*big.Float, error) { return pari.Pi(ctx, bits) }

// Abs returns |a|.
func (a Ball) Abs() Ball {
	if a.Mid.IsReal() {
		return Ball{Real(new(big.Float).Abs(a.Mid.Re)), a.Error}
	}
	return Computed(Real(new(big.Float).Sqrt(a.Mid.Norm()))).Widen(a.Error)
}

// Sqrt returns the square root of a real ball that is not negative. An error r in x moves the root
// by at most r/sqrt(x), and by at most sqrt(r).
func (a Ball) Sqrt() Ball {
	if a.MayBeZero() {
		return Ball{a.Mid.Scale(new(big.Float)), (a.Error + 1) / 2}
	}
	root := Real(new(big.Float).Sqrt(a.Mid.Re))
	if square := Times(root.Re, root.Re); square.Acc() == big.Exact && square.Cmp(a.Mid.Re) == 0 {
		return Ball{root, a.Error - root.size()}
	}
	return Computed(root).Widen(a.Error - root.size())
}

// Log returns the logarithm of a positive ball. Near 1 it is right to a number of places, not of digits.
func (a Ball) Log(ctx context.Context) (Ball, error) {
	x, err := pari.Log(ctx, a.Mid.Re)
	if err != nil {
		return a, err
	}
	logarithm := Computed(Real(x)).Widen(a.Error - a.leastSize())
	if x.Sign() != 0 {
		logarithm = logarithm.Widen(-float64(a.bits()))
	}
	return logarithm, nil
}

// Exp returns e^a for a real ball. An error r in a gives the relative error e^r - 1, which is below r e^r.
func (a Ball) Exp(ctx context.Context) (Ball, error) {
	if max(a.Mid.size(), a.Error) > math.Log2(maxExponent) {
		return a, errTooLarge
	}
	x, err := pari.Exp(ctx, a.Mid.Re)
	if err != nil {
		return a, err
	}
	return Computed(Real(x)).Widen(log2(x) + a.Error + math.Exp2(a.Error)*math.Log2E), nil
}

// Atan returns the arctangent of a real ball, which magnifies no error. It is right to a number of places.
func (a Ball) Atan(ctx context.Context) (Ball, error) {
	if a.Mid.Re.Sign() == 0 {
		return a, nil
	}
	x, err := pari.Atan(ctx, a.Mid.Re)
	if err != nil {
		return a, err
	}
	return Computed(Real(x)).Widen(a.Error).Widen(-float64(a.bits())), nil
}

// Pow returns a^b. Unless b is an integer, both must be real.
func (a Ball) Pow(ctx context.Context, b Ball) (Ball, error) {
	n, accuracy := b.Mid.Re.Int64()
	whole := accuracy == big.Exact && b.Mid.Re.IsInt() && b.Error == exact && b.Mid.IsReal()
	switch {
	case whole && -64 <= n && n <= 64:
		return a.power(int(n))
	case !b.Mid.IsReal() || !a.Mid.IsReal() && !whole:
		return a, fault.New(fault.Unsupported, "a power that involves a complex number needs an integer exponent")
	case !a.Mid.IsReal():
		if math.Abs(float64(n))*max(1, math.Abs(a.Mid.size())) > maxExponent {
			return a, errTooLarge
		}
		return a.power(int(n))
	case a.MayBeZero() && b.Sign() <= 0:
		return a, a.zeroError("division by zero")
	case a.MayBeZero():
		exponent, _ := b.Mid.Re.Float64()
		return Ball{a.Mid.Scale(new(big.Float)), (a.Error + 1) * min(max(exponent, 1e-300), maxExponent)}, nil
	case a.Sign() < 0 && !b.Mid.Re.IsInt():
		return a, fault.New(fault.Value, "a negative number has no real power %s", b.Text(6))
	}
	// The logarithm is multiplied by a number of up to 24 bits or so, and needs as many more.
	logarithm, err := a.Abs().withBits(a.bits() + 32).Log(ctx)
	if err != nil {
		return a, err
	}
	z, err := logarithm.Mul(b).Exp(ctx)
	if k, _ := b.Mid.Re.Int(nil); a.Sign() < 0 && k.Bit(0) == 1 {
		z = z.Neg()
	}
	return z, err
}

func (a Ball) power(n int) (Ball, error) {
	one := Rational(big.NewRat(1, 1), a.bits())
	z := one
	for k := max(n, -n); k > 0; k, a = k/2, a.Mul(a) {
		if k%2 == 1 {
			z = z.Mul(a)
		}
	}
	if n < 0 {
		return one.Quo(z)
	}
	return z, nil
}
