package rank

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/numbers/idealsieve"
	"desc/internal/pari"
)

// aim says what a task is for, and so when it is of use and how long it may take.
type aim int

const (
	descent      aim = iota // to lower the upper bound
	search                  // to find points
	construction            // to make a point that is sure to come
	either                  // to prepare for both
)

// A task is a step that has not been taken.
type task struct {
	method string    // for Step.Method
	what   string    // a noun phrase: "2-descent on E"
	why    string    // the size that makes it costly, if there is one
	curve  *ec.Curve // nil for E
	aim    aim
	cost   float64     // predicted from sizes, in seconds on one core; it orders the tasks
	slow   bool        // whether it may take long although its cost is low
	useful func() bool // if not nil, whether it can still help
	// longShot, if not nil, tells whether it is so unlikely to succeed that it waits, and may get a short allowance.
	longShot func() bool
	hunts    bool // whether it is a round of a hunt
	opens    bool // whether it lets a search go several times as high, and so goes ahead of cheaper tasks
	run      func(context.Context) error
}

func (t task) isLongShot() bool { return t.longShot != nil && t.longShot() }

// The predicted seconds that effort 0 allows one task. Each unit of effort multiplies them by effortRatio.
const (
	descentAllowance = 30
	secondAllowance  = 2   // after a descent and its pairing, a wide gap is likelier to be missing points than Sha
	quickAllowance   = 0.7 // a user who forbids a search wants a quick bound, and a pairing seldom leaves any Sha
	searchAllowance  = 0.3 // there may be no point to find
	hopefulAllowance = 4   // when more points are expected
	effortRatio      = 5
)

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

// helps reports whether a task could narrow the interval. The bounds of all descents have one parity
// (Dokchitser and Dokchitser), so none is tried on a gap of 1. That saves time and enters no bound.
func (j *job) helps(t task) bool {
	lowersBound := t.aim == descent || t.aim == either
	findsPoints := t.aim != descent
	boundWanted := j.gap() >= 2 && (j.upper == Unknown || j.upper >= j.opts.Enough)
	pointsWanted := j.gap() >= 1 && !j.opts.NoSearch
	return (lowersBound && boundWanted || findsPoints && pointsWanted) && (t.useful == nil || t.useful())
}

// paired reports whether the upper bound has taken in the Cassels-Tate pairing.
func (j *job) paired() bool {
	return slices.ContainsFunc(j.steps, func(s Step) bool { return s.final && s.Bound == j.upper })
}

// highRank is a rank that hardly any curve has by chance. A curve that has it was chosen for its points.
const highRank = 4

// expectsPoints reports whether more points are likely. Across an odd gap there is one, if Sha is finite. A
// gap that the pairing has left is seldom all Sha, and a curve of high rank often has more.
func (j *job) expectsPoints() bool {
	return j.gap()%2 == 1 || j.paired() || len(j.points) >= highRank
}

// place returns the key by which the tasks are ordered. Until the pairing has settled the upper bound, a hunt
// may be looking for what is not there, so it waits for descents that cost somewhat more than it does.
func (j *job) place(t task) float64 {
	const patience = 4
	if t.opens {
		return max(min(t.cost, 2*higherCost), t.cost/(patience*patience))
	}
	if j.isOutrun(t) {
		return patience * patience * t.cost
	}
	if t.hunts && !j.paired() || t.isLongShot() {
		return patience * t.cost
	}
	return t.cost
}

// allowance returns the predicted seconds that effort 0 allows a task, given the interval so far.
func (j *job) allowance(t task) float64 {
	switch {
	case t.aim == search && j.expectsPoints() && !t.isLongShot():
		return hopefulAllowance
	case t.aim == search:
		return searchAllowance
	case j.opts.NoSearch && t.isLongShot():
		return quickAllowance
	case t.aim != construction && j.gap() > 2 && j.paired() && (t.aim == descent || j.opts.NoSearch):
		return secondAllowance
	}
	return descentAllowance
}

// effortFor returns the least effort that stretches an allowance to a cost, or MaxEffort + 1 if none does.
func effortFor(cost, allowance float64) (effort int) {
	for ; cost > allowance && effort <= MaxEffort; effort++ {
		allowance *= effortRatio
	}
	return effort
}

// mayCertify reports whether the effort allows a proof of the class group of a field. The proof visits the
// primes below Minkowski's bound, which is near the square root of the discriminant, at a microsecond for
// each unit. It only removes a hypothesis, so it gets no more time than a search.
func (j *job) mayCertify(digits int) bool {
	return effortFor(1e-6*math.Pow(10, float64(digits)/2), searchAllowance) <= j.opts.Effort
}

// next takes out the cheapest task that helps and is allowed, and reports whether there is one.
func (j *job) next() (task, bool) {
	slices.SortStableFunc(j.pending, func(a, b task) int { return cmp.Compare(j.place(a), j.place(b)) })
	i := slices.IndexFunc(j.pending, func(t task) bool { return j.helps(t) && effortFor(t.cost, j.allowance(t)) <= j.opts.Effort })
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
		if err := j.attempt(ctx, t); err != nil {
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
	j.current = t
	j.report()
	err := t.run(ctx)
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
	if effort := effortFor(t.cost, j.allowance(t)); effort > MaxEffort {
		step.Text = text + ", which is out of reach."
	} else {
		step.Text, step.Effort = fmt.Sprintf("%s, which needs effort %d.", text, effort), effort
	}
	j.record(step)
}

// classGroupCost predicts the seconds for the class group and units of a field of discriminant D. Index
// calculus takes about exp(sqrt(log D log log D)) steps; the two constants are fitted to libpari's times.
func classGroupCost(degree, digits int) float64 {
	n, size := float64(degree), float64(digits+1)*math.Ln10
	return 0.0005*n*n + 2e-9*n*n*n*math.Exp(math.Sqrt(size*math.Log(size)))
}

// unitsCost predicts the seconds for the S-units of a field modulo squares or cubes, which a sieve finds in a large one.
func unitsCost(degree, digits int) float64 {
	if degree >= idealsieve.LeastDegree && degree <= idealsieve.MaxDegree {
		return idealsieve.Seconds(degree, digits)
	}
	return classGroupCost(degree, digits)
}

func fieldSize(degree, digits int) string {
	return fmt.Sprintf("a field of degree %d whose discriminant has about %d digits", degree, digits)
}
