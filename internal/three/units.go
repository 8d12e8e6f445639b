package three

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/arith"
	"desc/internal/ec"
	"desc/internal/fp"
	"desc/internal/nf"
)

// MaxDigits is the size of the largest discriminant of a field Q(T) whose class group is tried.
const MaxDigits = 70

// FieldSize predicts the degree and the digits of the discriminant of the fields whose class groups the
// Selmer group needs, from the action of inertia on the eight points. Both are 0 if there is a 3-isogeny.
func FieldSize(ctx context.Context, e *ec.Curve) (degree, digits int, err error) {
	t, err := TypeOf(ctx, e)
	if err != nil || t != Generic && t != TwoSylow && t != Dihedral {
		return 0, 0, err
	}
	model, err := e.Minimal(ctx)
	if err != nil {
		return 0, 0, err
	}
	reductions, err := model.To.Reductions(ctx)
	if err != nil {
		return 0, 0, err
	}
	disc := arith.Pow(arith.Int(3), 7)
	for _, r := range reductions {
		exponent := 3 * r.Conductor
		if r.Conductor == 1 {
			exponent = 4 * min(1, model.To.Disc.Valuation(r.Prime)%3)
		}
		disc.Mul(disc, arith.Pow(r.Prime, exponent))
	}
	if t == Dihedral {
		return 4, len(disc.Sqrt(disc).String()), nil
	}
	return 8, len(disc.String()), nil
}

// fromUnits finds the Selmer group among the S-units of the fields of the orbits (CFOSS, Theorem 2.4).
// At a prime other than 3 whose Tamagawa number 3 does not divide, the local image is the unramified classes.
func (h *Cohomology) fromUnits(ctx context.Context) (basis []Class, grh bool, err error) {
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
