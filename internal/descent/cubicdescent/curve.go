package cubicdescent

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/algebra/zz"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
)

// prepared is a field with the part of the curve's discriminant that was not factored.
type prepared struct {
	field *Field
	rest  *big.Int
}

var (
	firstSlot lazy.Slot[prepared]
	laterSlot lazy.Slots[int, *Field] // by the number of squares of primes that have become known since
)

// Of returns the field of a curve over Q, for its minimal model, or nil if it has a point of order 2. It uses the
// primes that the curve knows, and looks for others only while that is quick.
func Of(ctx context.Context, e *ec.Curve) (*Field, error) {
	model, err := e.Minimal(ctx)
	if err != nil {
		return nil, err
	}
	e = model.To
	first, err := firstSlot.Get(&e.Memo, func() (prepared, error) {
		c := Cubic{B2: e.B2.Numerator(), B4: e.B4.Numerator(), B6: e.B6.Numerator()}
		if !c.HasInertPrime() {
			if torsion, err := e.Torsion(ctx); err != nil || len(torsion.Points)%2 == 0 {
				return prepared{}, err
			}
		}
		powers, rest, err := e.Primes.FactorQuickly(ctx, e.Disc.Num(), TrialBound)
		if err != nil {
			return prepared{}, err
		}
		c.Primes, c.Partial = seq.Map(arith.Bases(powers), zz.Big), rest.BitLen() > 1
		return prepared{New(c), rest}, nil
	})
	if first.field == nil || !first.field.Partial {
		return first.field, err
	}
	powers, rest := arith.Divide(first.rest, e.Primes.Known())
	powers = slices.DeleteFunc(powers, func(p arith.Power) bool { return p.Exponent == 1 })
	if len(powers) == 0 {
		return first.field, nil
	}
	return laterSlot.Get(&e.Memo, len(powers), func() (*Field, error) {
		c := first.field.cubic
		c.Primes, c.Partial = slices.Concat(c.Primes, seq.Map(arith.Bases(powers), zz.Big)), rest.BitLen() > 1
		slices.SortFunc(c.Primes, zz.Int.Cmp)
		return New(c), nil
	})
}

// HasInertPrime reports whether f has no root modulo some small prime, which shows that it is irreducible. If it is,
// a third of the primes show it.
func (c Cubic) HasInertPrime() bool {
	var buffer [3]uint64
	for p := range word.Primes(3, 100) {
		residue := func(n zz.Int) uint64 { return uint64(n.Residue(int(p))) }
		if len(word.CubicRoots(buffer[:0], [4]uint64{4 % p, residue(c.B2), 2 * residue(c.B4) % p, residue(c.B6)}, p)) == 0 {
			return true
		}
	}
	return false
}
