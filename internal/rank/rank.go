// Package rank bounds the rank of a curve over Q or a number field, choosing among the descents and searches by their
// predicted costs, and keeps the argument that proves the bounds.
package rank

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
	"desc/internal/pari"
)

// Options steer the strategy. The zero value is the default.
type Options struct {
	Points        []ec.Point        // rational points of the curve that are already known
	NoSearch      bool              // look for the upper bound alone
	Effort        int               // from 0 to MaxEffort
	Enough        int               // descents and searches stop once the upper bound is below this
	DescentsOnly  bool              // leave out the L-series
	IsogeniesOnly bool              // leave out full 2- and 3-descents, which need class groups
	Certify       bool              // remove GRH from each descent, if the effort allows its predicted time
	Relations     string            // if not "", the file that keeps the relations of a 2-descent in a cubic field
	Progress      func(text string) // if not nil, is told of each step that is predicted to take long
	// Watch, if not nil, is told of each task with its predicted seconds, and returns what to call at its end.
	Watch func(method, what string, seconds float64) (done func())
	// Patience, if not nil, limits the predicted seconds that effort 0 allows a task, by the points in hand.
	Patience func(lower int) (seconds float64)
}

// Unknown stands for a bound that no step gave.
const Unknown = -1

// Result is an interval that holds the rank, with its proof.
type Result struct {
	Curve   *ec.Curve
	Points  []ec.Point     // on Curve, and independent modulo torsion
	Upper   int            // Unknown if no descent applied
	Assumes hypothesis.Set // the hypotheses of the upper bound
	Steps   []Step
	Sha     []string    // what follows about the Tate-Shafarevich group
	Curves  []*ec.Curve // the minimal models that the texts call E, E2, E3, ...
	Next    string      // what to try if the ends do not meet, or else to remove a hypothesis

	floor int // no descent will give a bound below this, by the points and by parity
}

// Lower returns the lower bound, which is the number of points.
func (r *Result) Lower() int { return len(r.Points) }

// Status says what became of a step.
type Status string

// The outcomes of a step.
const (
	Done    Status = "done"
	Skipped Status = "skipped" // predicted to cost too much, or past a limit
	Stopped Status = "stopped" // cut short by a timeout, an interrupt or a fault inside libpari
)

// Step is one line of the argument.
type Step struct {
	Method  string
	Status  Status
	Text    string
	Curve   *ec.Curve // the minimal model on which it worked
	Facts   []Fact
	Proves  Proves
	Bound   int // the bound that it proves, if any
	Assumes hypothesis.Set
	Needed  bool   // whether the final interval rests on it
	Effort  int    // for a step skipped for its cost, the effort that allows it
	Source  string // for a step that found points, the subject of its text
	Gained  int    // and by how much it raised the lower bound

	faulted   bool    // whether it was stopped by a fault inside libpari
	proofCost float64 // the predicted seconds to remove its hypotheses, or 0 if that cannot be done
	final     bool    // whether its bound has taken in the Cassels-Tate pairing
	after     []int   // the positions of the earlier steps on which its bound rests
}

// Proves names an end of the interval.
type Proves string

// What a step can prove. A step that proves neither has the zero value.
const (
	Lower Proves = "lower"
	Upper Proves = "upper"
)

// Fact is a number that a step found, such as the dimension of a Selmer group.
type Fact struct {
	Name  string
	Value int
}

// Of bounds the rank. If ctx ends, it returns the cause together with the best result so far.
func Of(ctx context.Context, e *ec.Curve, opts Options) (*Result, error) {
	return newJob(e, opts).run(ctx)
}

func (j *job) run(ctx context.Context) (*Result, error) {
	e, opts := j.given, j.opts
	if opts.Effort < 0 || opts.Effort > MaxEffort {
		return nil, fault.New(fault.Value, "the effort must lie in 0..%d, not %d", MaxEffort, opts.Effort)
	}
	for _, p := range opts.Points {
		if !e.Holds(p) || !e.Contains(p) {
			return nil, fault.New(fault.Value, "%.200s is not a rational point of %.200s", p, e)
		}
	}
	if opts.Effort > 0 {
		ctx = pari.WithFactoringEffort(ctx, opts.Effort)
	}
	j.offer(task{method: methodModel, what: "finding a minimal model", aim: either, run: j.begin})
	err := j.work(ctx)
	if err == nil {
		err = j.check(ctx)
	}
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	floor := max(j.floor, len(j.points)+j.gap()%2)
	if opts.NoSearch {
		j.points, j.lattice = j.supplied, nil
	}
	if failure := j.shorten(context.WithoutCancel(ctx)); failure != nil {
		return nil, failure
	}
	result, failure := j.result(floor)
	if failure != nil {
		return nil, failure
	}
	return result, err
}

// begin moves to the minimal model, takes in the known points, and offers the first tasks.
func (j *job) begin(ctx context.Context) error {
	if j.given.Field() != nf.Q {
		return j.beginOverField(ctx)
	}
	model, err := j.given.Minimal(ctx)
	if err == nil {
		j.model, j.minimal, j.curves = model, true, []*ec.Curve{model.To}
	} else if !fault.Is(err, fault.Limit) {
		return err
	}
	if err := j.admitGiven(ctx); err != nil {
		return err
	}
	plainSearch(j)
	offerDivisors(j)
	if err != nil {
		return err
	}
	j.offerRoutes(selmer.Digits(j.curve().Disc.Num()))
	return nil
}
