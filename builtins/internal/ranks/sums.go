package ranks

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"strconv"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/reals"
	"desc/builtins/internal/show"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/curve/lseries"
	"desc/internal/sweep/score"
	"desc/runtime"
)

// SumsOverPrimes declares what the numbers of points modulo primes say about the rank.
func SumsOverPrimes() bind.Subject {
	return bind.Subject{Title: "Sums over primes", Intro: "These take curves over Q. No result of `rank` uses their values.", Types: []bind.TypeHelp{
		analyticBoundAttrs.Describe("analytic rank bound", "A bound on the rank from the explicit formula."),
	}, Builtins: []bind.Builtin{{
		Sig: fmt.Sprintf("mestre_nagao(E, bound = %d)", score.DefaultBound),
		Help: "The score that a sweep gives a curve, from the primes below the bound. Curves of high rank tend to score well. " +
			"The first call with a bound makes tables, and later ones take microseconds.",
		Example: "[mestre_nagao(curve(a)) for a in [[0, 0, 1, -1, 0], [0, 0, 1, -7, 6]]]", Output: "[2.512, 6.007]",
		Run: bind.Fn2(mestreNagao),
	}, {
		Sig: "analytic_rank_bound(E, bound = 1000000)",
		Help: "A bound on the order of L(E, s) at 1 under GRH, and so on the rank under BSD, from the explicit formula with the primes below the bound. " +
			"It needs neither the conductor nor a descent. More primes usually give a better bound.",
		Example: "analytic_rank_bound(curve([0, 0, 1, -7, 6]), 1000)", Output: "rank <= 3 (assuming BSD and GRH)",
		Run: bind.Fn2(func(ctx context.Context, e *ec.Curve, bound int) (analyticBoundValue, error) {
			sum, err := lseries.RankBound(ctx, e, bound)
			return analyticBoundValue{sum}, err
		}),
	}}}
}

var scorers lazy.Map[int, *score.Scorer]

func mestreNagao(ctx context.Context, e *ec.Curve, bound int) (reals.RealValue, error) {
	if err := e.OverQ(); err != nil {
		return reals.RealValue{}, err
	}
	if bound < score.MinBound || bound > score.MaxBound {
		return reals.RealValue{}, fault.New(fault.Limit, "the bound on the primes must lie in %d..%d, not %d",
			score.MinBound, score.MaxBound, bound)
	}
	scorer, err := scorers.Get(bound, func() (*score.Scorer, error) { return score.New(ctx, score.Current, bound) })
	if err != nil {
		return reals.RealValue{}, err
	}
	return threeDecimals(ctx, scorer.Of(e))
}

func threeDecimals(ctx context.Context, x float64) (reals.RealValue, error) {
	digits := len(strconv.Itoa(int(math.Round(1000 * math.Abs(x)))))
	return reals.ParseReal(ctx, fmt.Sprintf("%.3f", x), big.NewInt(int64(digits)))
}

// analyticBoundValue holds the sum over the zeros.
type analyticBoundValue struct{ sum float64 }

var analyticHypotheses = hypothesis.GRH.And(hypothesis.Set{"BSD"})

var analyticBoundAttrs = bind.Attrs[analyticBoundValue]{
	bind.Attr("upper", "The bound.", analyticBoundValue.upper),
	bind.CostlyAttr("sum", "The sum over the zeros, of which the bound is the integer part.",
		func(ctx context.Context, v analyticBoundValue) (reals.RealValue, error) {
			return threeDecimals(ctx, v.sum)
		}),
	bind.Attr("assumes", `["BSD", "GRH"].`, func(analyticBoundValue) []string { return analyticHypotheses }),
}

func (v analyticBoundValue) upper() int             { return int(v.sum) }
func (analyticBoundValue) Type() string             { return "analytic rank bound" }
func (v analyticBoundValue) Fields() runtime.Fields { return analyticBoundAttrs.Of(v) }

func (v analyticBoundValue) String() string {
	return fmt.Sprintf("rank <= %d%s", v.upper(), analyticHypotheses.Clause())
}

func (v analyticBoundValue) LaTeX() string {
	return fmt.Sprintf(`\operatorname{rank} \le %d%s`, v.upper(), show.Assuming(analyticHypotheses))
}

func (analyticBoundValue) Summary() []string { return []string{"upper", "sum", "assumes"} }
