package rank

import (
	"cmp"
	"fmt"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
)

// job is the state of one computation. Tasks work on minimal models.
type job struct {
	given   *ec.Curve
	model   ec.Isomorphism // from given to the curve called E
	minimal bool           // whether E is known to be the minimal model
	opts    Options
	curves  []*ec.Curve // those that have been named, E first
	pending []task
	current task
	steps   []Step

	points   []ec.Point                 // independent, on E; a reduced basis of the lattice, unless there is no search
	supplied []ec.Point                 // those of them that were given; a result without a search shows no others
	lattice  *mordell.Span              // nil until it is needed
	gram     [][]float64                // the height pairing on the points
	carried  map[*ec.Isogeny][]ec.Point // what pointsOn has found on the codomains

	sides                          []*side // the Selmer groups of the isogenies
	twoCoverings, isogenyCoverings classHunt
	highest                        *ladder // the one that has searched furthest, if any

	scoresHigh    bool // whether the Mestre-Nagao sum is that of a record curve
	looksRecord   bool // and also there is no torsion, which would make the descents quick
	hasComponents bool // whether a search by components suits the class
	echoes        int  // the old points that the coverings of known points have given since the last new one

	factored bool // whether the primes of the discriminant are known
	sieved   bool // whether the cubic field has given the dimension of the 2-Selmer group

	shaPrime      int     // if not 0, the prime whose part of Sha is wanted
	analytic      int     // the rank, if Kolyvagin's theorem has given it, or else Unknown
	seriesSeconds float64 // predicted for the L-series, while that is on offer
	spent         float64 // the predicted seconds of the tasks so far

	floor    int // no descent will give a bound below this, as the ranks over a subfield show
	ceiling  int // a bound that a descent is about to prove, or Unknown
	upper    int
	assumes  hypothesis.Set // what upper rests on
	proof    []int          // the positions of the steps that give upper
	groups   []shaGroup
	descents []*descent
}

func newJob(e *ec.Curve, opts Options) *job {
	identity, _ := e.ScaledTo(e, nf.Int(1))
	return &job{given: e, model: identity, opts: opts, curves: []*ec.Curve{e},
		upper: Unknown, ceiling: Unknown, analytic: Unknown, carried: map[*ec.Isogeny][]ec.Point{}}
}

// curve returns E.
func (j *job) curve() *ec.Curve { return j.model.To }

func (j *job) overQ() bool { return j.given.Field() == nf.Q }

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
	if j.opts.NoSearch && j.current.seeksPoints() {
		return
	}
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

func (j *job) result(floor int) (*Result, error) {
	r := &Result{Curve: j.given, Points: seq.Map(j.points, j.model.Back), Upper: j.upper, Assumes: j.assumes, Steps: j.steps, Sha: j.sha(), Curves: j.curves}
	for i, step := range r.Steps {
		r.Steps[i].Needed = step.Proves == Lower || slices.Contains(j.proof, i)
	}
	if j.gap() < 0 || slices.ContainsFunc(r.Points, func(p ec.Point) bool { return !j.given.Contains(p) }) {
		return nil, fault.New(fault.Internal, "the points %v contradict the bound %d on the rank of %s", j.points, j.upper, j.given)
	}
	r.Next, r.floor = j.advice(), floor
	return r, nil
}
