package sweep

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/parallel"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/rank"
	"desc/internal/sweep/score"
)

// SecondStage is what a file of the second stage records beyond the parameters of its sweep.
type SecondStage struct {
	Input   string `json:"input"` // a digest of the curves and their bounds, in the order of work
	Curves  int    `json:"curves"`
	Effort  int    `json:"effort"`
	Partial bool   `json:"partial"`         // whether the input was unfinished, or a lone shard
	Order   string `json:"order,omitempty"` // byScore; version 2 has none, and goes by the score of its time
}

const byScore = "score"

// Settlement is the second stage: it takes the curves of a file through all of package rank, best first.
// A chunk is one curve.
type Settlement struct {
	Parameters
	Runner

	input          []Record
	fromFirstStage bool
	primes         int // the bound for the scores
}

// NewSettlement prepares to settle a file of either stage. The caller may then change MinRank and Shard.
func NewSettlement(input *File, effort int) *Settlement {
	s := &Settlement{Parameters: input.Parameters, input: slices.Clone(input.Records), primes: score.DefaultBound}
	partial := !input.Done || input.Shard[1] > 1 || input.Second != nil && input.Second.Partial
	s.Shard, s.Second = [2]int{1, 1}, &SecondStage{Curves: len(s.input), Effort: effort, Partial: partial, Order: byScore}
	s.fromFirstStage = input.Second == nil
	return s
}

// Run carries the second stage in the file at path to its end, from its last checkpoint if it has begun.
func (s *Settlement) Run(ctx context.Context, path string) (*Summary, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if err := s.begin(path, &s.Parameters); err != nil {
		return nil, err
	}
	if err := s.order(ctx); err != nil {
		return nil, err
	}
	return s.run(ctx, path, s.Parameters, func(ctx context.Context, k int) (outcome, error) {
		verdict, record, err := s.settle(ctx, s.input[s.indexOf(k)])
		return outcome{counts: Counts{verdict: 1}, records: []string{record.String()}}, err
	})
}

// order puts the curves with the highest Mestre-Nagao sums first. Among survivors that foretells the rank far
// better than the bound does, since a high bound mostly comes from a large Sha.
func (s *Settlement) order(ctx context.Context) error {
	rule, primes := score.Current, s.primes
	if s.hasOldScore() {
		rule = score.Version2
	} else if s.Score != nil {
		primes = s.Score.Primes
	}
	scorer, err := score.New(parallel.With(ctx, min(s.Jobs, maxJobs)), rule, primes)
	if err != nil {
		return err
	}
	for i, r := range s.input {
		c, err := s.storedIn(r)
		if err != nil {
			return fault.New(fault.Syntax, "the line for (%d, %d) in the input is damaged: %v", r.S, r.T, err)
		}
		if c.curve != nil {
			s.input[i].Score = scorer.Of(c.curve)
		}
	}
	slices.SortFunc(s.input, inOrder)
	digest := sha256.New()
	for _, r := range s.input {
		upper := rank.Unknown
		if r.Upper != nil {
			upper = *r.Upper
		}
		digest.Write(fmt.Appendln(nil, r.S, r.T, r.Lower, upper, r.curve))
	}
	s.Second.Input = fmt.Sprintf("%.8x", digest.Sum(nil))
	return context.Cause(ctx)
}

// settle returns the outcome of a curve and its new record. What the input had proved is never lost: if the
// work fails or is stopped with less, the old bounds stand.
func (s *Settlement) settle(ctx context.Context, r Record) (verdict string, record fields, err error) {
	best, err := parseFields(r.Line)
	if err != nil {
		return "", nil, err
	}
	record = pairFields(r.S, r.T).with("score", r.Score)
	c, err := s.storedIn(r)
	switch {
	case err != nil:
		return "", nil, err
	case c.curve == nil:
		return undecided, record.from(best, "undecided"), nil
	case s.Surface != nil:
		c.sections = len(s.Surface.Sections)
	case s.fromFirstStage:
		c.sections = len(c.points)
	}
	if c.sections > 0 {
		record = record.with("sections", c.sections)
	}
	var failure error
	if r.Upper == nil || *r.Upper >= s.MinRank && r.Lower < *r.Upper {
		var result *rank.Result
		result, failure = s.prove(ctx, r, c)
		switch {
		case ctx.Err() != nil:
			return "", nil, context.Cause(ctx)
		case s.improves(result, r):
			if best, err = s.describe(result); err != nil {
				return "", nil, err
			}
			if c.curve = result.Curve; result.Upper != rank.Unknown {
				r.Upper = &result.Upper
			}
		case result != nil && r.Upper != nil && result.Lower() > r.Lower:
			if best, err = s.withNewPoints(best, *r.Upper, result); err != nil {
				return "", nil, err
			}
		case r.IsUndecided() && failure == nil:
			return undecided, record.undecided(c.curve, c.points, noBound(result)).from(best, "primes"), nil
		case r.IsUndecided():
			return undecided, record.undecided(c.curve, c.points, failure).from(best, "primes"), nil
		}
	}
	best = best.with("lower", 0).with("points", []int{}) // for a line of the first stage
	record = record.from(best, "ainvs", "lower", "upper", "points", "steps", "assumes")
	record = append(record, sizeFields(ctx, c.curve, best)...)
	if failure != nil {
		record = record.with("stopped", failure.Error())
	}
	if r.Upper != nil && *r.Upper < s.MinRank {
		return fallen, record, context.Cause(ctx)
	}
	return survivors, record, context.Cause(ctx)
}

// improves reports whether a result is to replace a record. A file of version 2 holds no curve without a bound.
func (s *Settlement) improves(result *rank.Result, r Record) bool {
	switch {
	case result == nil || result.Lower() < r.Lower:
		return false
	case result.Upper == rank.Unknown:
		return r.Upper == nil && !s.hasOldScore() && result.Lower() > 0
	}
	return r.Upper == nil || result.Upper <= *r.Upper
}

// withNewPoints returns a line with its own upper bound, and the points of a result that did not reach that bound.
func (s *Settlement) withNewPoints(old fields, upper int, result *rank.Result) (fields, error) {
	if result.Lower() > upper {
		return nil, fault.New(fault.Value, "the input bounds the rank of %s by %d, but it has %d independent points",
			result.Curve, upper, result.Lower())
	}
	searches := *result
	searches.Steps = slices.DeleteFunc(slices.Clone(result.Steps), func(s rank.Step) bool { return s.Proves != rank.Lower })
	found, err := s.describe(&searches)
	if err != nil {
		return nil, err
	}
	var steps []json.RawMessage
	for _, line := range []fields{old, found} {
		var more []json.RawMessage
		_ = json.Unmarshal(line.get("steps"), &more) // a line may have none
		steps = append(steps, more...)
	}
	return append(fields{}.from(found, "lower", "points").with("steps", steps), old...), nil
}

// sizeFields returns the naive height of a minimal model, log max(|c4|^3, c6^2). It adds the conductor if the
// discriminant is factored or easy to factor, and keeps the large primes, for a later pass.
func sizeFields(ctx context.Context, e *ec.Curve, old fields) (f fields) {
	size := slices.MaxFunc([]*big.Int{e.C4.Pow(3).Num(), e.C6.Square().Num()}, (*big.Int).CmpAbs)
	f = f.with("height", math.Round(100*arith.LogAbs(size))/100)
	if old.get("conductor") != nil {
		return f.from(old, "conductor", "primes")
	}
	if rest, err := e.Unfactored(ctx, cheapDigits); err == nil && arith.Equals(rest, 1) {
		if conductor, err := e.Conductor(ctx); err == nil {
			f = f.with("conductor", rationals(nf.Big(conductor))[0])
		}
	}
	if f = f.withPrimes(e); f.get("primes") == nil {
		return f.from(old, "primes")
	}
	return f
}

// A factor of the discriminant of a surface is worth factoring alone if it has at most so many digits.
const pieceDigits = 45

// prove runs the descents and the searches side by side, so that each stops the other: points that meet a bound leave
// nothing to descend on, and a bound below the minimum nothing to search for. A result may come with the error that
// cut it short.
func (s *Settlement) prove(ctx context.Context, r Record, c stored) (_ *rank.Result, err error) {
	defer fault.Guard(&err)
	ctx, cancel := s.limit(ctx)
	defer cancel()
	e, points := c.curve, c.points
	if err := e.Primes.Supply(ctx, c.primes...); err != nil {
		return nil, err
	}
	if shape := s.shape(); shape != nil && !shape.isSingular(r.S, r.T) {
		err = shape.factorInPieces(ctx, e, r.S, r.T)
	} else if s.Surface != nil {
		err = s.Surface.factorInPieces(ctx, e, r.S, r.T, pieceDigits)
	}
	if err != nil {
		return nil, err
	}
	if r.IsUndecided() {
		minimal, err := e.Minimal(ctx)
		if err != nil {
			return nil, err
		}
		e, points = minimal.To, seq.Map(points, minimal.Apply)
	}
	if s.Surface != nil && len(points) == 0 {
		if points, err = s.Surface.pointsOn(ctx, e, r.S, r.T); err != nil {
			return nil, err
		}
	}
	options := rank.Options{Points: points, Effort: s.Second.Effort, Enough: s.MinRank, Patience: s.patience(c.sections)}
	return rank.Of(ctx, e, options)
}

// The predicted seconds that effort 0 allows a step on a fibre that has only its sections, and on one that has
// almost the points that are wanted.
const firstPatience, lastPatience = 0.1, 4

// patience gives a fibre more time with each point that it gains. Most fibres gain few, and are soon left. One that
// reaches the minimum rank, or whose family gave no points, gets all that package rank allows.
func (s *Settlement) patience(sections int) func(lower int) float64 {
	return func(lower int) float64 {
		if sections == 0 || lower >= s.MinRank || sections >= s.MinRank {
			return math.Inf(1)
		}
		progress := float64(max(0, lower-sections)) / float64(s.MinRank-sections)
		return firstPatience * math.Pow(lastPatience/firstPatience, progress)
	}
}
