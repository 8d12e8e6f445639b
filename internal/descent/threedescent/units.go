package threedescent

import (
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/base/hypothesis"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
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
func (h *Cohomology) fromUnits(ctx context.Context) (basis []Class, assumes hypothesis.Set, err error) {
	units, err := cohom.RamifiedUnits(ctx, h.Curve(), h.Algebra())
	if err != nil {
		return nil, nil, err
	}
	system, err := units.Restrict(ctx, seq.Map(units.Primes, local.At), h.condition)
	if err != nil {
		return nil, nil, err
	}
	kernel, err := system.Kernel(ctx)
	if err != nil {
		return nil, nil, err
	}
	candidates := seq.Map(kernel, func(x selmer.Element) Class { return h.Trusted(x...) })
	exponents, err := h.homomorphisms(ctx, candidates)
	return seq.Map(exponents, func(e fp.Vector) Class { return h.Combine(candidates, e) }), units.Assumes, err
}
