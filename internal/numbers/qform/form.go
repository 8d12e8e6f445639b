// Package qform is primitive binary quadratic forms over Z, and the narrow and wide class groups of
// quadratic orders. Class groups are found by listing the reduced forms, so they assume nothing.
package qform

import (
	"context"
	"fmt"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
	"desc/internal/pari"
)

// Form is A x^2 + B xy + C y^2. It is primitive, its discriminant is not a square, and it is positive
// if it is definite.
type Form struct{ A, B, C *big.Int }

// Matrix is [p, q, r, s], the substitution (x, y) -> (px + qy, rx + sy).
type Matrix [4]*big.Int

// MaxCycle is the most forms that a walk round one cycle will visit.
const MaxCycle = 1 << 20

// MaxBits bounds the coefficients of the forms that come from outside: reduction takes quadratic time.
const MaxBits = 1 << 17

// New returns the form with the given coefficients.
func New(a, b, c *big.Int) (Form, error) {
	f := Form{a, b, c}
	if err := checkSize(max(a.BitLen(), b.BitLen(), c.BitLen())); err != nil {
		return Form{}, err
	}
	if err := CheckDiscriminant(f.Disc()); err != nil {
		return Form{}, err
	}
	if !f.isPrimitive() {
		return Form{}, fault.New(fault.Value, "the form %.200s is not primitive", f)
	}
	if f.Disc().Sign() < 0 && a.Sign() < 0 {
		return Form{}, fault.New(fault.Value, "the form %.200s is negative definite; use its negative", f)
	}
	return f, nil
}

func checkSize(bits int) error {
	if bits > MaxBits {
		return fault.New(fault.Limit, "quadratic forms and their ideals are limited to numbers of %d bits", MaxBits)
	}
	return nil
}

// CheckDiscriminant returns an error unless d is the discriminant of a quadratic order.
func CheckDiscriminant(d *big.Int) error {
	if arith.Residue(d, 4) > 1 {
		return fault.New(fault.Value, "%s is not a discriminant: it is not 0 or 1 modulo 4", arith.Abbreviate(d))
	}
	if d.Sign() >= 0 && arith.Pow(new(big.Int).Sqrt(d), 2).Cmp(d) == 0 {
		return fault.New(fault.Value, "the discriminant %s is a square", arith.Abbreviate(d))
	}
	return nil
}

// complete returns the form (a, b, c) of discriminant d, for b^2 = d modulo 4a.
func complete(a, b, d *big.Int) Form {
	return Form{a, b, arith.Quo(arith.Sub(arith.Mul(b, b), d), new(big.Int).Lsh(a, 2))}
}

// Principal returns the form of discriminant d that starts with 1.
func Principal(d *big.Int) Form { return complete(arith.Int(1), arith.Int(arith.Residue(d, 2)), d) }

// Disc returns B^2 - 4AC.
func (f Form) Disc() *big.Int {
	return arith.Sub(arith.Mul(f.B, f.B), new(big.Int).Lsh(arith.Mul(f.A, f.C), 2))
}

// HasDisc returns an error unless the discriminant is d.
func (f Form) HasDisc(d *big.Int) error {
	if own := f.Disc(); own.Cmp(d) != 0 {
		return fault.New(fault.Value, "the form %.200s has discriminant %s, not %s", f, arith.Abbreviate(own), arith.Abbreviate(d))
	}
	return nil
}

func (f Form) isPrimitive() bool { return arith.Equals(arith.GCD(arith.GCD(f.A, f.B), f.C), 1) }

func (f Form) String() string { return fmt.Sprintf("(%s, %s, %s)", f.A, f.B, f.C) }

// Equal reports whether the coefficients are the same.
func (f Form) Equal(g Form) bool { return f.A.Cmp(g.A) == 0 && f.B.Cmp(g.B) == 0 && f.C.Cmp(g.C) == 0 }

// Eval returns f(x, y).
func (f Form) Eval(x, y *big.Int) *big.Int {
	return arith.Add(arith.Mul(x, arith.Add(arith.Mul(f.A, x), arith.Mul(f.B, y))), arith.Mul(f.C, arith.Mul(y, y)))
}

// Transform returns f(px + qy, rx + sy), for a matrix of determinant 1 or -1.
func (f Form) Transform(m Matrix) Form {
	a, c := f.Eval(m[0], m[2]), f.Eval(m[1], m[3])
	return Form{a, arith.Sub(f.Eval(arith.Add(m[0], m[1]), arith.Add(m[2], m[3])), arith.Add(a, c)), c}
}

// Inverse returns (A, -B, C), which lies in the inverse class.
func (f Form) Inverse() Form { return Form{f.A, arith.Neg(f.B), f.C} }

// Opposite returns (-A, B, -C) for an indefinite form: its product with the form that starts with -1.
// The narrow classes of the two make up one wide class.
func (f Form) Opposite() Form { return Form{arith.Neg(f.A), f.B, arith.Neg(f.C)} }

// Mul returns a reduced form in the product of the classes of two forms of one discriminant. It panics
// with a fault.Limit if libpari has no memory for it.
func (f Form) Mul(g Form) Form {
	v, err := pari.ComposeForms(context.Background(), []*big.Int{f.A, f.B, f.C}, []*big.Int{g.A, g.B, g.C})
	if err != nil {
		panic(err)
	}
	return Form{v[0], v[1], v[2]}.Reduce()
}

// Pow returns a reduced form in the n-th power of the class.
func (f Form) Pow(ctx context.Context, n *big.Int) (Form, error) {
	if n.Sign() < 0 {
		f, n = f.Inverse(), arith.Neg(n)
	}
	power := Principal(f.Disc()).Reduce()
	for i := n.BitLen() - 1; i >= 0; i-- {
		if err := context.Cause(ctx); err != nil {
			return Form{}, err
		}
		if power = power.Mul(power); n.Bit(i) == 1 {
			power = power.Mul(f)
		}
	}
	return power, nil
}
