package rank

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
)

// job is the state of one computation. Tasks work on minimal models.
type job struct {
	given   *ec.Curve
	model   ec.Isomorphism // from given to the curve called E
	opts    Options
	curves  []*ec.Curve // those that have been named, E first
	pending []task
	current task
	steps   []Step

	points  []ec.Point // independent, on E
	known   int        // how many of them, at the front, came with the options
	upper   int
	assumes hypothesis.Set // what upper rests on
	proof   []int          // the positions of the steps that give upper
	groups  []shaGroup
	checks  []func(context.Context) error
}

func newJob(e *ec.Curve, opts Options) *job {
	identity, _ := e.ScaledTo(e, nf.Int(1))
	return &job{given: e, model: identity, opts: opts, curves: []*ec.Curve{e}, upper: Unknown}
}

// curve returns E.
func (j *job) curve() *ec.Curve { return j.model.To }

// home returns E as a member of its isogeny class.
func (j *job) home() ec.Member { return ec.Member{Curve: j.curve()} }

// name returns what the texts call a minimal model.
func (j *job) name(e *ec.Curve) string {
	i := slices.IndexFunc(j.curves, e.Equal)
	if i < 0 {
		i, j.curves = len(j.curves), append(j.curves, e)
	}
	return curveName(i)
}

func curveName(i int) string {
	if i == 0 {
		return "E"
	}
	return fmt.Sprintf("E%d", i+1)
}

// record adds a step to the argument. By default it is done, and has the method and curve of the current task.
func (j *job) record(step Step) {
	step.Method = cmp.Or(step.Method, j.current.method)
	step.Curve = cmp.Or(step.Curve, j.current.curve, j.curve())
	step.Status = cmp.Or(step.Status, Done)
	j.steps = append(j.steps, step)
}

// bound records a step that proves rank <= n, and returns the positions of all the steps of that proof.
// The step's text is a clause, to which the conclusion is added.
func (j *job) bound(n int, step Step) []int {
	step.Proves, step.Bound = Upper, n
	step.Text += fmt.Sprintf(", so rank <= %d%s.", n, step.Assumes.Clause())
	proof := append(slices.Clip(step.after), len(j.steps))
	j.record(step)
	if j.upper == Unknown || n < j.upper || n == j.upper && len(step.Assumes) < len(j.assumes) {
		j.upper, j.assumes, j.proof = n, step.Assumes, proof
	}
	return proof
}

// admit takes the points that a step found on a member of the class, and completes the step's text, which
// is the subject of a sentence. Under NoSearch the points still tell when to stop, but stay out of the result.
func (j *job) admit(ctx context.Context, on ec.Member, found []ec.Point, step Step) error {
	found, err := pullBack(ctx, on, found)
	if err != nil {
		return err
	}
	points, err := mordell.Independent(ctx, j.curve(), slices.Concat(j.points, mordell.BySize(found)))
	if err != nil {
		return err
	}
	step.Curve = on.Curve
	if gained := len(points) - len(j.points); gained > 0 {
		step.Proves, step.Bound = Lower, len(points)
		step.Text += fmt.Sprintf(" gives %s, so rank >= %d.", newPoints(gained, len(j.points) > 0), len(points))
		j.points = points
	} else {
		step.Text += " gives no new point."
	}
	if !j.opts.NoSearch {
		j.record(step)
	}
	return nil
}

func newPoints(n int, more bool) string {
	switch {
	case more && n == 1:
		return "1 more independent point"
	case more:
		return fmt.Sprintf("%d more independent points", n)
	case n == 1:
		return "a point of infinite order"
	}
	return fmt.Sprintf("%d independent points", n)
}

func (j *job) admitGiven(ctx context.Context) error {
	if len(j.opts.Points) == 0 {
		return nil
	}
	points, err := mordell.Independent(ctx, j.curve(), nf.Each(j.opts.Points, j.model.Apply))
	if err != nil {
		return err
	}
	j.points, j.known = points, len(points)
	j.record(Step{Method: "given points", Proves: Lower, Bound: j.known,
		Text: fmt.Sprintf("The points given span a group of rank %d, so rank >= %[1]d.", j.known)})
	return nil
}

// pullBack carries points of a member to E by the dual isogenies, and divides them where it can. What
// it returns has the same rank.
func pullBack(ctx context.Context, from ec.Member, points []ec.Point) ([]ec.Point, error) {
	points = slices.DeleteFunc(slices.Clone(points), ec.Point.IsZero)
	if len(from.Path) == 0 {
		return points, nil
	}
	points, err := mordell.Independent(ctx, from.Curve, mordell.BySize(points))
	for _, f := range slices.Backward(from.Path) {
		if err != nil || len(points) == 0 {
			break
		}
		var dual *ec.Isogeny
		if dual, err = f.Dual(ctx); err == nil {
			points, err = carry(ctx, dual, points)
		}
	}
	return points, err
}

// pointsOn returns independent points of a member, as many as are known on E.
func (j *job) pointsOn(ctx context.Context, to ec.Member) (points []ec.Point, err error) {
	points = j.points
	for _, f := range to.Path {
		if points, err = carry(ctx, f, points); err != nil {
			return nil, err
		}
	}
	return points, nil
}

// carry maps independent points by an isogeny, and saturates the image at its degree.
func carry(ctx context.Context, f *ec.Isogeny, points []ec.Point) ([]ec.Point, error) {
	if len(points) == 0 {
		return nil, nil
	}
	return mordell.SaturateAt(ctx, f.Codomain, nf.Each(points, f.Apply), f.Degree)
}

// shown returns the points that the result holds.
func (j *job) shown() []ec.Point {
	if j.opts.NoSearch {
		return j.points[:j.known]
	}
	return j.points
}

// check holds each descent against the points that were found.
func (j *job) check(ctx context.Context) error {
	for _, check := range j.checks {
		if err := check(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (j *job) result() (*Result, error) {
	r := &Result{Curve: j.given, Points: nf.Each(j.shown(), j.model.Back), Upper: j.upper, Assumes: j.assumes, Steps: j.steps, Sha: j.sha(), Curves: j.curves}
	for i, step := range r.Steps {
		r.Steps[i].Needed = step.Proves == Lower || slices.Contains(j.proof, i)
	}
	if j.gap() < 0 || slices.ContainsFunc(r.Points, func(p ec.Point) bool { return !j.given.Contains(p) }) {
		return nil, fault.New(fault.Internal, "the points %v contradict the bound %d on the rank of %s", j.points, j.upper, j.given)
	}
	r.Next = j.advice()
	return r, nil
}
