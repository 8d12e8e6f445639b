package three

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/arith"
	"desc/internal/fault"
	"desc/internal/fp"
	"desc/internal/nf"
)

// MaxDigits is the size of the largest discriminant of a field Q(T) whose class group is tried.
const MaxDigits = 80

// Digits returns the number of digits of the largest discriminant whose class group the Selmer group of a
// curve without a 3-isogeny needs, and 0 for a curve with one.
func (h *Cohomology) Digits() int {
	digits := 0
	if h.Fibre == nil {
		for _, o := range h.Orbits {
			digits = max(digits, len(new(big.Int).Abs(o.Disc()).String()))
		}
	}
	return digits
}

// fromUnits finds the Selmer group among the S-units of the fields of the orbits (CFOSS, Theorem 2.4).
// At a prime other than 3 whose Tamagawa number 3 does not divide, the local image is the unramified classes.
func (h *Cohomology) fromUnits(ctx context.Context) (basis []Class, grh bool, err error) {
	if digits := h.Digits(); digits > MaxDigits {
		return nil, false, fault.New(fault.Limit, "the 3-Selmer group needs the class group of a field of degree %d whose discriminant has %d digits; the limit is %d",
			h.Orbits[0].Field().Dim(), digits, MaxDigits)
	}
	reductions, err := h.Curve().Reductions(ctx)
	if err != nil {
		return nil, false, err
	}
	ramified := []*big.Int{arith.Int(3)}
	for _, r := range reductions {
		if r.Tamagawa%3 == 0 {
			ramified = arith.Union(ramified, []*big.Int{r.Prime})
		}
	}
	var candidates []Class
	var primes []*big.Int
	for k, o := range h.Orbits {
		classes, err := o.ClassGroup(ctx)
		if err != nil {
			return nil, false, err
		}
		units, support, err := classes.UnitsModPowers(ctx, ramified, 3)
		if err != nil {
			return nil, false, err
		}
		for _, unit := range units {
			rep := slices.Repeat([]nf.Elem{nf.Int(1)}, len(h.Orbits))
			rep[k] = unit
			candidates = append(candidates, h.Trusted(rep...))
		}
		primes, grh = arith.Union(primes, support), grh || !classes.Proved
	}
	conditions := fp.Zero(len(candidates), 0)
	for _, v := range primes {
		block, err := h.conditions(ctx, v, candidates)
		if err != nil {
			return nil, false, err
		}
		fp.Beside(conditions, block)
	}
	candidates = h.products(candidates, F3.Kernel(conditions))
	for i, c := range candidates {
		if candidates[i], err = c.Reduced(ctx); err != nil {
			return nil, false, err
		}
	}
	exponents, err := h.homomorphisms(ctx, candidates)
	return h.products(candidates, exponents), grh, err
}

func (h *Cohomology) products(classes []Class, exponents fp.Matrix) []Class {
	return nf.Each(exponents, func(e fp.Vector) Class { return h.Combine(classes, e) })
}

func (h *Cohomology) certifyUnits(ctx context.Context) error {
	for _, o := range h.Orbits {
		classes, err := o.ClassGroup(ctx)
		if err != nil {
			return err
		}
		if err := classes.Certify(ctx); err != nil {
			return err
		}
	}
	return nil
}
