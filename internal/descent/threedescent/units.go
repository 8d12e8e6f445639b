package threedescent

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/hypothesis"
	"desc/internal/curve/ec"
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
func (h *Cohomology) fromUnits(ctx context.Context) (basis []Class, assumes hypothesis.Set, err error) {
	reductions, err := h.Curve().Reductions(ctx)
	if err != nil {
		return nil, nil, err
	}
	ramified := []*big.Int{arith.Int(3)}
	for _, r := range reductions {
		if r.Tamagawa%3 == 0 {
			ramified = arith.Union(ramified, []*big.Int{r.Prime})
		}
	}
	units, primes := make([]*nf.CompactUnits, len(h.Orbits)), ramified
	for k, o := range h.Orbits {
		classes, err := o.ClassGroup(ctx)
		if err != nil {
			return nil, nil, err
		}
		if units[k], err = classes.CompactUnits(ctx, ramified, 3); err != nil {
			return nil, nil, err
		}
		primes, assumes = arith.Union(primes, units[k].Primes), assumes.And(classes.Assumes)
	}
	kernel, err := h.locallySoluble(ctx, units, primes)
	if err != nil {
		return nil, nil, err
	}
	candidates, err := h.products(ctx, units, kernel)
	if err != nil {
		return nil, nil, err
	}
	exponents, err := h.homomorphisms(ctx, candidates)
	return nf.Each(exponents, func(e fp.Vector) Class { return h.Combine(candidates, e) }), assumes, err
}

// locallySoluble returns a basis of the exponents for which a product of the units comes from a local
// point at each of the primes.
func (h *Cohomology) locallySoluble(ctx context.Context, units []*nf.CompactUnits, primes []*big.Int) (fp.Matrix, error) {
	var functions []Class // the numerator and the denominator of each generator
	for k, u := range units {
		num, den, err := u.Generators(ctx)
		if err != nil {
			return nil, err
		}
		for i := range num {
			for _, a := range []nf.Elem{num[i], den[i]} {
				rep := slices.Repeat([]nf.Elem{nf.Int(1)}, len(units))
				rep[k] = a
				functions = append(functions, h.Trusted(rep...))
			}
		}
	}
	rows := fp.Zero(len(functions), 0)
	for _, v := range primes {
		block, err := h.conditions(ctx, v, functions)
		if err != nil {
			return nil, err
		}
		fp.Beside(rows, block)
	}
	var conditions fp.Matrix
	for pair := range slices.Chunk(rows, 2) {
		conditions = append(conditions, F3.Combine(fp.Vector{1, 2}, pair, len(pair[0])))
	}
	return F3.Kernel(conditions), nil
}

// products returns products of the units, as functions on the orbits with small values.
func (h *Cohomology) products(ctx context.Context, units []*nf.CompactUnits, rows fp.Matrix) ([]Class, error) {
	reps, start := make([][]nf.Elem, len(rows)), 0
	for _, u := range units {
		values, err := u.Products(ctx, nf.Each(rows, func(row fp.Vector) fp.Vector { return row[start : start+u.Dim] }))
		if err != nil {
			return nil, err
		}
		for i, a := range values {
			reps[i] = append(reps[i], a)
		}
		start += u.Dim
	}
	return nf.Each(reps, func(rep []nf.Elem) Class { return h.Trusted(rep...) }), nil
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
