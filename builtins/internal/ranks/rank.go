// Package ranks holds the builtins for the rank and the Mordell-Weil group.
package ranks

import (
	"context"
	"math/big"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/rank"
	"desc/runtime"
)

func RankBounds() bind.Subject {
	return bind.Subject{Title: "The rank", Intro: "The strategy is described in [The rank](rank.md).", Types: []bind.TypeHelp{
		rankAttrs.Describe("rank interval", "Bounds on the rank over the base field. It prints as their proof."),
		reportHelp,
		shaAttrs.Describe("part of Sha", "What is proved about the p-part of the Tate-Shafarevich group."),
	}, Builtins: []bind.Builtin{{
		Sig: "rank(E, points = [], search = true, effort = 0, primes = [], certify = false)",
		Help: "Bounds on the rank of a curve over its field, from descent and from points in hand. It starts from any points that you know, " +
			"and any primes of the discriminant. With search: false it looks for the upper bound alone. " +
			"Each unit of effort allows steps that are predicted to take five times as long. " +
			"With certify: true it removes GRH from the upper bound, if the effort allows the time that this is predicted to take.",
		Example: "r = rank(curve([0, 0, 1, -7, 6])); [r.lower, r.upper]", Output: "[3, 3]",
		Run: bind.Fn6(func(ctx context.Context, e *ec.Curve, points []runtime.Value, search bool, effort int, primes []*big.Int, certify bool) (rankValue, error) {
			opts, done, err := strategyOptions(ctx, e, points, effort, primes)
			if err != nil {
				return rankValue{}, err
			}
			defer done()
			opts.NoSearch, opts.Certify = !search, certify
			r, err := rank.Of(ctx, e, opts)
			return rankValue{r}, r.Stopped(err)
		}),
	}, rankOfEquationBuiltin, shaBuiltin}, Conversions: []bind.Conversion{bind.Accepts("an equation", asEquation)}}
}

// progressOptions reports long steps to the terminal. done clears it.
func progressOptions(ctx context.Context, effort int) (opts rank.Options, done func()) {
	opts, done = rank.Options{Effort: effort, Progress: runtime.ConfigOf(ctx).Status}, func() {}
	if status := opts.Progress; status != nil {
		done = func() { status("") }
	}
	return opts, done
}

// strategyOptions checks what a script knows of a curve. done clears the progress from the terminal.
func strategyOptions(ctx context.Context, e *ec.Curve, points []runtime.Value, effort int, primes []*big.Int) (opts rank.Options, done func(), err error) {
	opts, done = progressOptions(ctx, effort)
	if opts.Points, err = curves.RationalPointsOn(ctx, e, points); err != nil {
		return opts, nil, err
	}
	return opts, done, e.Primes.Supply(ctx, primes...)
}

type rankValue struct{ r *rank.Result }

var rankAttrs = bind.Attrs[*rank.Result]{
	bind.Attr("lower", "The number of independent points in hand.", (*rank.Result).Lower),
	bind.Attr("upper", "The best bound that was proved, or nil if none was in reach.",
		func(r *rank.Result) runtime.Value { return boundValue(r.Upper) }),
	bind.Attr("points", "Points of E that are independent modulo torsion.", func(r *rank.Result) []curves.PointValue { return curves.PointValues(r.Curve, r.Points) }),
	bind.Attr("steps", "A record for each step that was taken or skipped.", func(r *rank.Result) []runtime.Value { return seq.Map(r.Steps, stepRecord) }),
	bind.Attr("assumes", `The hypotheses of the upper bound: ["GRH"] or [].`, func(r *rank.Result) []string { return r.Assumes }),
	bind.Attr("sha", "What follows about the Tate-Shafarevich group, as sentences. `sha(E, p)` gives data.",
		func(r *rank.Result) []string { return r.Sha }),
	bind.Attr("curves", "The minimal models that the texts call E, E2, E3, ...", func(r *rank.Result) []*ec.Curve { return r.Curves }),
	bind.Attr("next", `What to try if the ends do not meet, and how to remove GRH if that is in reach; otherwise "".`, func(r *rank.Result) string { return r.Next }),
}

func boundValue(bound int) runtime.Value {
	if bound == rank.Unknown {
		return runtime.Nil
	}
	return runtime.Int(bound)
}

func stepRecord(step rank.Step) runtime.Value {
	record := new(runtime.Record).Set("method", runtime.Str(step.Method)).Set("status", runtime.Str(step.Status)).Set("curve", curves.CurveValue{E: step.Curve})
	for _, fact := range step.Facts {
		record.Set(fact.Name, runtime.Int(fact.Value))
	}
	if step.Proves != "" {
		record.Set(string(step.Proves), runtime.Int(step.Bound))
	}
	if step.Effort > 0 {
		record.Set("effort", runtime.Int(step.Effort))
	}
	return record.Set("needed", runtime.Bool(step.Needed)).Set("assumes", bind.ValueOf([]string(step.Assumes))).Set("text", runtime.Str(step.Text))
}

func (rankValue) Type() string             { return "rank interval" }
func (v rankValue) String() string         { return v.r.String() }
func (v rankValue) Fields() runtime.Fields { return rankAttrs.Of(v.r) }

func (v rankValue) JSON(context.Context) (runtime.Value, error) {
	return RankRecord(new(runtime.Record), v.r), nil
}

// RankRecord adds to a record the fields that stand for a result in JSON.
func RankRecord(record *runtime.Record, r *rank.Result) *runtime.Record {
	record.Set("ainvs", bind.ValueOf(r.Curve.Ainvs()))
	if k := r.Curve.Field(); k != nf.Q {
		record.Set("field", runtime.Str(k.Described()))
	}
	for _, a := range rankAttrs {
		value, _ := a.Read(context.Background(), r) // none of them can fail
		record.Set(a.Name, curves.Bare(value))
	}
	return record
}
