package descents

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/cover"
	"desc/internal/descent/lift"
	"desc/internal/descent/selmer"
	"desc/runtime"
)

// localPointValue is a point over Q_v of the codomain, which has a given class.
type localPointValue struct {
	class  cohom.Class
	at     *cohom.Local
	sample cohom.Sample
	digits int
	point  ec.Point // with y approximate
}

const (
	maxLocalDigits = 2000
	maxLocalBits   = 1 << 17 // in p^digits
)

func localPoint(ctx context.Context, c cohom.Class, p *big.Int, digits, seed int) (localPointValue, error) {
	if digits < 3 || digits > maxLocalDigits {
		return localPointValue{}, fault.New(fault.Value, "digits must lie between 3 and %d, not %d", maxLocalDigits, digits)
	}
	if digits*p.BitLen() > maxLocalBits {
		return localPointValue{}, fault.New(fault.Limit, "at a prime of this size, digits is limited to %d", maxLocalBits/p.BitLen())
	}
	if err := algebra.CheckPrime(ctx, p); err != nil {
		return localPointValue{}, err
	}
	if !c.Group.OverQ() {
		return localPointValue{}, onlyIsogeniesOverQ(c.Group)
	}
	group, err := localGroupAt(ctx, c.Group, runtime.NewInt(p))
	if err != nil {
		return localPointValue{}, err
	}
	samples, err := group.l.Preimages(ctx, []selmer.Element{c.Components()}, seed)
	if err != nil {
		return localPointValue{}, err
	}
	sample := samples[0]
	ordinate, err := sample.Ordinate(ctx, digits)
	if err != nil {
		return localPointValue{}, err
	}
	return localPointValue{c, group.l, sample, digits, c.Group.Model.Back(c.Group.Curve().WithOrdinate(sample.X, ordinate.Value))}, nil
}

var localPointAttrs = bind.Attrs[localPointValue]{
	bind.Attr("prime", "The prime p.", func(v localPointValue) *big.Int { return v.at.Place.Prime }),
	bind.Attr("x", "The x-coordinate, which is exact.", func(v localPointValue) nf.Elem { return v.point.X }),
	bind.Attr("y", "A rational near y: 2y + a1 x + a3 has the significant digits that were asked for.", func(v localPointValue) nf.Elem { return v.point.Y }),
	bind.CostlyAttr("image", "Its class in the cohomology of the whole torsion, as a list of local classes: "+
		"two for an isogeny, and one for E[2].", func(ctx context.Context, v localPointValue) ([]localClassValue, error) {
		if v.class.Group.Isogeny == nil {
			class, err := localise(ctx, v.class, runtime.NewInt(v.at.Place.Prime))
			return []localClassValue{class}, err
		}
		f, err := lift.FibreOf(ctx, v.class.Group)
		if err != nil {
			return nil, err
		}
		at, err := f.At(ctx, v.at.Place.Prime)
		if err != nil {
			return nil, err
		}
		atT, err := v.sample.Log(ctx, f.Tangent(), at.AtT)
		if err != nil {
			return nil, err
		}
		return localPair(ctx, at, slices.Concat(v.sample.Class, atT))
	}),
	bind.CostlyAttr("on_covering", "For degree 3, coprime integers that agree with a point of the covering above it to the digits asked for.",
		func(ctx context.Context, v localPointValue) ([]nf.Elem, error) {
			plane, err := cover.PlaneOf(ctx, v.class)
			if err != nil {
				return nil, err
			}
			return plane.Near(ctx, v.sample, v.at.Place.Prime, v.digits)
		}),
}

func (localPointValue) Type() string { return "local point" }
func (v localPointValue) String() string {
	return fmt.Sprintf("%s over Q_%s", v.point, v.at.Place.Prime)
}
func (v localPointValue) Fields() runtime.Fields { return localPointAttrs.Of(v) }
