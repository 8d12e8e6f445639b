package ranks

import (
	"context"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
	"desc/internal/rank"
	"desc/runtime"
)

// IntervalParts returns the arguments from which IntervalOf builds a rank interval again.
func IntervalParts(v rankValue) []runtime.Value {
	r := v.r
	rest := runtime.NewList(bind.ValueOf(r.Sha), bind.ValueOf(r.Curves), runtime.Str(r.Next))
	return []runtime.Value{bind.ValueOf(r.Curve), bind.ValueOf(curves.PointValues(r.Curve, r.Points)), runtime.Int(r.Upper),
		bind.ValueOf([]string(r.Assumes)), bind.ValueOf(seq.Map(r.Steps, stepParts)), rest}
}

func stepParts(s rank.Step) []runtime.Value {
	words := []string{s.Method, string(s.Status), s.Text, string(s.Proves), s.Source}
	numbers := []int{s.Bound, s.Effort, s.Gained}
	for _, fact := range s.Facts {
		words, numbers = append(words, fact.Name), append(numbers, fact.Value)
	}
	return []runtime.Value{bind.ValueOf(s.Curve), bind.ValueOf(words), bind.ValueOf(numbers),
		bind.ValueOf([]string(s.Assumes)), runtime.Bool(s.Needed)}
}

// parts reads a saved list, and keeps the first failure.
type parts struct {
	items []runtime.Value
	err   error
}

var errParts = fault.New(fault.Value, "a saved rank interval is damaged")

func next[T any](ctx context.Context, p *parts) (x T) {
	ok := false
	if len(p.items) > 0 && p.err == nil {
		x, ok, p.err = bind.As[T](ctx, p.items[0])
		p.items = p.items[1:]
	}
	if !ok && p.err == nil {
		p.err = errParts
	}
	return x
}

func stepOf(ctx context.Context, items []runtime.Value) (rank.Step, error) {
	p := &parts{items: items}
	curve, words, numbers := next[*ec.Curve](ctx, p), next[[]string](ctx, p), next[[]int](ctx, p)
	step := rank.Step{Curve: curve, Assumes: next[[]string](ctx, p), Needed: next[bool](ctx, p)}
	if p.err != nil || len(numbers) < 3 || len(words) != len(numbers)+2 {
		return step, errParts
	}
	step.Method, step.Status, step.Text = words[0], rank.Status(words[1]), words[2]
	step.Proves, step.Source = rank.Proves(words[3]), words[4]
	step.Bound, step.Effort, step.Gained = numbers[0], numbers[1], numbers[2]
	for i, value := range numbers[3:] {
		step.Facts = append(step.Facts, rank.Fact{Name: words[5+i], Value: value})
	}
	return step, nil
}

// IntervalOf checks the points of a saved interval again. Its upper bound is taken on trust.
func IntervalOf(ctx context.Context, e *ec.Curve, points []runtime.Value, upper int, assumes []string,
	steps [][]runtime.Value, rest []runtime.Value) (_ rankValue, err error) {
	p := &parts{items: rest}
	r := &rank.Result{Curve: e, Upper: upper, Assumes: assumes, Sha: next[[]string](ctx, p)}
	r.Curves, r.Next = next[[]*ec.Curve](ctx, p), next[string](ctx, p)
	if r.Points, err = curves.RationalPointsOn(ctx, e, points); err != nil {
		return rankValue{}, err
	}
	independent, err := mordell.Independent(ctx, e, r.Points)
	if err != nil {
		return rankValue{}, err
	}
	gained := 0
	for _, items := range steps {
		step, err := stepOf(ctx, items)
		if err != nil {
			return rankValue{}, err
		}
		r.Steps, gained = append(r.Steps, step), gained+max(0, step.Gained)
	}
	isOrdered := upper == rank.Unknown || upper >= len(points)
	if p.err != nil || len(independent) < len(points) || gained < len(points) || len(r.Curves) == 0 || !isOrdered {
		return rankValue{}, errParts
	}
	return rankValue{r}, nil
}
