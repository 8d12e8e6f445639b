package rank

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
	"desc/internal/pari"
)

// A task is a step that has not been taken.
type task struct {
	method string    // for Step.Method
	what   string    // a noun phrase: "2-descent on E"
	why    string    // the size that makes it costly, if there is one
	curve  *ec.Curve // nil for E
	degree int       // of its isogeny, if it has one
	aim    aim
	cost   float64     // predicted from sizes, in seconds on one core
	sunk   float64     // the part of that which earlier rounds of a hunt have spent
	turn   turn        // its priority
	slow   bool        // whether it may take long although its cost is low
	useful func() bool // if not nil, whether it can still help
	// longShot, if not nil, tells whether it is so unlikely to succeed that it waits, and may get a short allowance.
	longShot func() bool
	hunts    bool // whether it is a round of a hunt
	opens    bool // whether it lets a search go several times as high, and so goes ahead of cheaper tasks
	run      func(context.Context) error
}

func (t task) seeksPoints() bool { return t.aim == search || t.aim == construction }

func (t task) isLongShot() bool { return t.longShot != nil && t.longShot() }

// unboundedGap is the gap while no upper bound is known. It is even, since nothing then promises a point.
const unboundedGap = 1 << 30

// offer adds a task, which is run when it is the cheapest that can help.
func (j *job) offer(t task) { j.pending = append(j.pending, t) }

// gap returns the width of the interval.
func (j *job) gap() int {
	if j.upper == Unknown {
		return unboundedGap
	}
	return j.upper - len(j.points)
}

// shownGap is the gap that the result would show. Without a search that leaves out the points that were found.
func (j *job) shownGap() int {
	if j.opts.NoSearch {
		return j.gap() + len(j.points) - len(j.supplied)
	}
	return j.gap()
}

// paired reports whether the upper bound has taken in the Cassels-Tate pairing.
func (j *job) paired() bool {
	return slices.ContainsFunc(j.steps, func(s Step) bool { return s.final && s.Bound == j.upper })
}

// effortNeeded returns the least effort at which a task is run now.
func (j *job) effortNeeded(t task) int {
	if j.opts.Patience != nil {
		return effortFor(t.cost, min(j.allowance(t), j.opts.Patience(len(j.points))))
	}
	return effortFor(t.cost, j.allowance(t))
}

func (j *job) isAllowed(t task) bool { return j.effortNeeded(t) <= j.opts.Effort }

// next takes out the cheapest task that helps and is allowed, and reports whether there is one.
func (j *job) next() (task, bool) {
	slices.SortStableFunc(j.pending, func(a, b task) int { return cmp.Compare(j.place(a), j.place(b)) })
	i := slices.IndexFunc(j.pending, func(t task) bool { return j.helps(t) && j.isAllowed(t) })
	if i < 0 {
		return task{}, false
	}
	t := j.pending[i]
	j.pending = slices.Delete(j.pending, i, i+1)
	return t, true
}

// work runs tasks until none is left that helps and is allowed, and notes those that cost too much.
func (j *job) work(ctx context.Context) error {
	for t, ok := j.next(); ok; t, ok = j.next() {
		if err := j.attempt(ctx, t); err != nil || j.upper != Unknown && j.upper < j.opts.Enough {
			return err
		}
	}
	for _, t := range j.pending {
		if j.helps(t) {
			j.skip(t)
		}
	}
	return nil
}

// report shows the interval so far, if the current task may take long.
func (j *job) report() {
	if t := j.current; j.opts.Progress != nil && (t.slow || t.cost >= searchAllowance) {
		j.opts.Progress(fmt.Sprintf("%s so far; %s", interval(len(j.points), j.upper), t.what))
	}
}

// attempt runs a task. One that meets a limit, or a fault inside libpari, is noted, and the others go on.
func (j *job) attempt(ctx context.Context, t task) error {
	j.current, j.spent = t, j.spent+t.cost
	j.report()
	done := func() {}
	if j.opts.Watch != nil {
		done = j.opts.Watch(t.method, t.what, t.cost-t.sunk)
	}
	err := t.run(ctx)
	done()
	switch kind := fault.KindOf(err); {
	case err == nil:
	case ctx.Err() != nil:
		j.record(Step{Status: Stopped, Text: fmt.Sprintf("Stopped during %s.", t.what)})
		return context.Cause(ctx)
	case pari.Failed(err):
		j.record(Step{Status: Stopped, faulted: true, Text: fmt.Sprintf("Stopped during %s: %v.", t.what, err)})
	case kind == fault.Limit || kind == fault.Undecided || kind == fault.Unsupported:
		j.record(Step{Status: Skipped, Text: fmt.Sprintf("Gave up %s: %v.", t.what, err)})
	default:
		return err
	}
	return nil
}

func (j *job) skip(t task) {
	j.current = t
	step, text := Step{Status: Skipped}, "Skipped "+t.what
	if t.why != "" {
		text += " (" + t.why + ")"
	}
	if effort := j.effortNeeded(t); effort > MaxEffort {
		step.Text = text + ", which is out of reach."
	} else {
		step.Text, step.Effort = fmt.Sprintf("%s, which needs effort %d.", text, effort), effort
	}
	j.record(step)
}

func fieldSize(degree, digits int) string {
	return selmer.Size{Degree: degree, Digits: digits}.String()
}
