package ranks

import (
	"context"
	"math/big"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/show"
	"desc/internal/curve/ec"
	"desc/internal/rank"
	"desc/runtime"
)

var shaBuiltin = bind.Builtin{
	Sig: "sha(E, p, points = [], effort = 0, primes = [], certify = false)",
	Help: "What the descents and pairings at the prime p prove about the Tate-Shafarevich group. " +
		"It bounds the rank as `rank` does, and takes the same arguments.",
	Example: "s = sha(curve([0, -1, 1, -929, -10595]), 2); [s.lower, s.upper, s.group]", Output: "[2, 2, [2, 2]]",
	Run: bind.Fn6(func(ctx context.Context, e *ec.Curve, p int, points []runtime.Value, effort int,
		primes []*big.Int, certify bool) (shaValue, error) {
		opts, done, err := strategyOptions(ctx, e, points, effort, primes)
		if err != nil {
			return shaValue{}, err
		}
		defer done()
		opts.Certify = certify
		part, err := rank.ShaOf(ctx, e, p, opts)
		return shaValue{part}, err
	}),
}

type shaValue struct{ *rank.ShaPart }

var shaAttrs = bind.Attrs[shaValue]{
	bind.Attr("prime", "The prime p.", func(v shaValue) int { return v.P }),
	bind.Attr("lower", "A lower bound on the dimension of Sha[p].", func(v shaValue) int { return v.Lower }),
	bind.Attr("upper", "An upper bound on it, or nil if no descent at p was in reach.",
		func(v shaValue) runtime.Value { return boundValue(v.Upper) }),
	bind.Attr("group", "The orders of the cyclic factors of the whole p-part, largest first, or nil if that is not proved.",
		func(v shaValue) runtime.Value {
			if !v.IsWhole() {
				return runtime.Nil
			}
			return bind.ValueOf(v.Factors)
		}),
	bind.Attr("factors", "The orders of the cyclic factors that the pairings have split off.",
		func(v shaValue) []int { return v.Factors }),
	bind.Attr("assumes", `The hypotheses: ["GRH"] or [].`, func(v shaValue) []string { return v.Assumes }),
	bind.Attr("rank", "The rank interval, with all the steps.", func(v shaValue) rankValue { return rankValue{v.Rank} }),
}

func (shaValue) Type() string             { return "part of Sha" }
func (v shaValue) LaTeX() string          { return show.Text(v.String()) }
func (v shaValue) Fields() runtime.Fields { return shaAttrs.Of(v) }

func (shaValue) Summary() []string {
	return []string{"prime", "lower", "upper", "group", "factors", "assumes"}
}
