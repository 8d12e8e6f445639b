package numbers

import (
	"context"
	"math/big"
	"strings"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/seq"
	"desc/runtime"
)

// classGroupValue and unitGroupValue are two views of one computation.
type (
	classGroupValue struct {
		g          *nf.ClassGroup
		hypotheses hypothesis.Set
	}
	unitGroupValue classGroupValue
)

const (
	// A proof treats every prime up to Minkowski's bound, which falls by a bit and a half with each degree.
	maxCertifiedBits = 64
	// A unit has about as many digits as the regulator is large.
	maxRegulator = 1e6
)

func computeClassGroup(ctx context.Context, k *nf.Field, certify bool, primes []*big.Int) (v classGroupValue, err error) {
	o, err := maximalOrder(ctx, k, primes)
	if err != nil {
		return v, err
	}
	if limit := maxCertifiedBits + 2*k.Dim(); certify && o.Disc().BitLen() > limit {
		return v, fault.New(fault.Limit, "the discriminant has %d bits, and a proof without GRH is limited to %d in this degree", o.Disc().BitLen(), limit)
	}
	g, err := o.ClassGroup(ctx)
	if err != nil {
		return v, err
	}
	if certify {
		return classGroupValue{g, nil}, g.Certify(ctx)
	}
	return classGroupValue{g, g.Assumes}, nil
}

func (v classGroupValue) assumes() []string { return v.hypotheses }

// describe writes a product of cyclic groups.
func (v classGroupValue) describe(cyclic []string) string {
	text := strings.Join(cyclic, " x ")
	if text == "" {
		text = "trivial group"
	}
	return text + v.hypotheses.Clause()
}

var classGroupAttrs = bind.Attrs[classGroupValue]{
	bind.Attr("invariants", "The orders of the cyclic factors, largest first.", func(v classGroupValue) []*big.Int { return v.g.Invariants }),
	bind.Attr("order", "The class number.", func(v classGroupValue) nf.Elem { return nf.Product(seq.Map(v.g.Invariants, nf.Big)...) }),
	bind.Attr("assumes", `["GRH"], or [] if it is proved.`, classGroupValue.assumes),
	bind.MethodAttr[classGroupValue]("log(P)", "The class of a prime ideal on the cyclic factors: all 0 if it is principal.", bind.Fn2(idealClass)),
}

func idealClass(ctx context.Context, v classGroupValue, w nf.Prime) ([]*big.Int, error) {
	above, err := v.g.Order.PrimesAbove(ctx, w.P)
	if err != nil {
		return nil, err
	}
	for _, u := range above {
		if same, err := (primeIdealValue{u}).Equal(ctx, primeIdealValue{w}); err != nil {
			return nil, err
		} else if same {
			return v.g.Log(ctx, u.Prime)
		}
	}
	return nil, fault.New(fault.Value, "%s is not an ideal of %s", w, algebra.FieldValue{K: v.g.Order.Field()})
}

func (classGroupValue) Type() string             { return "class group" }
func (v classGroupValue) Fields() runtime.Fields { return classGroupAttrs.Of(v) }

func (v classGroupValue) String() string {
	return v.describe(seq.Map(v.g.Invariants, func(n *big.Int) string { return "Z/" + n.String() }))
}

func (v classGroupValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(classGroupValue)
	return ok && v.g.Order.Field().Equal(w.g.Order.Field()), nil
}

func (classGroupValue) Summary() []string { return []string{"invariants", "order", "assumes"} }

var unitGroupAttrs = bind.Attrs[unitGroupValue]{
	bind.Attr("rank", "The number of fundamental units.", unitGroupValue.rank),
	bind.Attr("torsion", "The number of roots of unity; roots_of_unity(K) lists them.", func(v unitGroupValue) int { return v.g.Torsion }),
	bind.CostlyAttr("fundamental", "Fundamental units.", func(ctx context.Context, v unitGroupValue) ([]nf.Elem, error) {
		regulator, err := v.g.Regulator(ctx)
		if err != nil {
			return nil, err
		}
		if regulator.Cmp(new(big.Float).SetInt(nf.Int(maxRegulator).Pow(v.rank()).Num())) > 0 {
			return nil, fault.New(fault.Limit, "the regulator is %.3g, so the units are too long to write down", regulator)
		}
		units, err := v.g.Units(ctx)
		if err != nil {
			return nil, err
		}
		return units[:v.rank()], nil
	}),
	bind.Attr("assumes", `["GRH"], or [] if it is proved.`, func(v unitGroupValue) []string { return classGroupValue(v).assumes() }),
}

func (unitGroupValue) Type() string             { return "unit group" }
func (v unitGroupValue) Fields() runtime.Fields { return unitGroupAttrs.Of(v) }
func (v unitGroupValue) rank() int              { return (v.g.Order.Pari.Degree+v.g.Order.Pari.Real)/2 - 1 }

func (v unitGroupValue) String() string {
	cyclic := []string{"Z/" + runtime.Int(v.g.Torsion).String()}
	if v.rank() > 0 {
		cyclic = append(cyclic, nf.FormatPower("Z", v.rank()))
	}
	return classGroupValue(v).describe(cyclic)
}

func (v unitGroupValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(unitGroupValue)
	return ok && v.g.Order.Field().Equal(w.g.Order.Field()), nil
}

func (unitGroupValue) Summary() []string {
	return []string{"rank", "torsion", "fundamental", "assumes"}
}
