package ranks

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"strings"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/reals"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/lseries"
	"desc/internal/curve/mordell"
	"desc/internal/rank"
	"desc/runtime"
)

// predict takes the generators from the descents and searches of rank. The upper bound need not meet the
// analytic rank: the conjecture stands in for it.
func predict(ctx context.Context, e *ec.Curve, points []runtime.Value, effort, bits int) (*lseries.BSD, error) {
	opts, done, err := strategyOptions(ctx, e, points, effort, nil)
	if err != nil {
		return nil, err
	}
	defer done()
	return lseries.Predict(ctx, e, bits, func(analytic int) ([]ec.Point, error) {
		if given, err := mordell.Independent(ctx, e, opts.Points); err != nil || len(given) == analytic {
			return given, err
		}
		r, err := rank.Of(ctx, e, opts)
		switch {
		case err != nil:
			return nil, r.Stopped(err)
		case r.Lower() > analytic || r.Upper != rank.Unknown && r.Upper < analytic:
			return nil, fault.New(fault.Internal, "the analytic rank of %.200s appears to be %d, but %s", e, analytic, r.Summary())
		case r.Lower() < analytic:
			return nil, fault.New(fault.Undecided, "the analytic rank of %.200s is %d, and the regulator needs as many generators, but %d were found; "+
				"give more with points:, or search further with effort: %d", e, analytic, r.Lower(), effort+1)
		}
		return r.Points, nil
	})
}

type bsdValue struct {
	*lseries.BSD
	digits int
}

func (v bsdValue) real(x *big.Float) reals.RealValue { return reals.Absolute(x, v.digits) }

var bsdAttrs = bind.Attrs[bsdValue]{
	bind.Attr("curve", "The curve.", func(v bsdValue) *ec.Curve { return v.Curve }),
	bind.Attr("conductor", "Its conductor.", func(v bsdValue) *big.Int { return v.Conductor }),
	bind.Attr("analytic_rank", "The order r to which L(E, s) appears to vanish at 1.", func(v bsdValue) int { return len(v.Generators) }),
	bind.Attr("generators", "A basis of r points, modulo torsion.", func(v bsdValue) []curves.PointValue { return curves.PointValues(v.Curve, v.Generators) }),
	bind.Attr("leading", "The r-th derivative of L(E, s) at 1, over r!.", func(v bsdValue) reals.RealValue { return v.real(v.Leading) }),
	bind.Attr("real_period", "The integral over E(R) of the differential of a minimal model.", func(v bsdValue) reals.RealValue { return v.real(v.Period) }),
	bind.Attr("regulator", "The regulator of the generators.", func(v bsdValue) reals.RealValue { return v.real(v.Regulator) }),
	bind.Attr("tamagawa_product", "The product of the Tamagawa numbers.", func(v bsdValue) *big.Int { return v.Tamagawa }),
	bind.Attr("torsion_order", "The number of rational points of finite order.", func(v bsdValue) int { return v.Torsion }),
	bind.Attr("sha", "The conjectural order of Sha.", func(v bsdValue) *big.Int { return v.Sha }),
	bind.Attr("assumes", `["BSD"], and saturation at large primes if that is not proved.`, func(v bsdValue) []string { return v.Assumes }),
}

func (bsdValue) Type() string             { return "BSD summary" }
func (v bsdValue) Fields() runtime.Fields { return bsdAttrs.Of(v) }

func (v bsdValue) Summary() []string { return v.Fields().FieldNames() }

func (v bsdValue) Brief() string {
	return fmt.Sprintf("analytic rank %d and #Sha = %s%s", len(v.Generators), v.Sha, v.Assumes.Clause())
}

func (v bsdValue) String() string {
	rows := [][2]string{
		{"Curve", v.Curve.String()},
		{"Conductor", v.Conductor.String()},
		{"Analytic rank r", fmt.Sprint(len(v.Generators), " (numerical)")},
		{"Generators", cmp.Or(strings.Join(seq.Map(v.Generators, ec.Point.String), ", "), "none")},
		{"L^(r)(E, 1) / r!", v.real(v.Leading).String()},
		{"Real period", v.real(v.Period).String()},
		{"Regulator", v.real(v.Regulator).String()},
		{"Tamagawa product", v.Tamagawa.String()},
		{"Torsion order", fmt.Sprint(v.Torsion)},
		{"Order of Sha", fmt.Sprintf("%s (conjectural: it assumes %s)", v.Sha, v.Assumes)},
	}
	return strings.Join(seq.Map(rows, func(row [2]string) string { return fmt.Sprintf("%-18s%s", row[0], row[1]) }), "\n")
}
