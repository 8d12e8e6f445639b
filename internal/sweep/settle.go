package sweep

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/rank"
	"desc/internal/sweep/score"
)

// SecondStage is what a file of the second stage records beyond the parameters of its sweep.
type SecondStage struct {
	Input   string `json:"input"` // a digest of the curves and their bounds, in the order of work
	Curves  int    `json:"curves"`
	Effort  int    `json:"effort"`
	Partial bool   `json:"partial"` // whether the input was unfinished, or a lone shard
}

// Settlement is the second stage: it takes the curves of a file through all of package rank, best first.
// A chunk is one curve.
type Settlement struct {
	Parameters
	Runner

	input  []Record
	primes int // the bound for the scores
}

// NewSettlement prepares to settle a file of either stage. The caller may then change MinRank and Shard.
func NewSettlement(input *File, effort int) *Settlement {
	s := &Settlement{Parameters: input.Parameters, input: slices.Clone(input.Records), primes: score.DefaultBound}
	partial := !input.Done || input.Shard[1] > 1 || input.Second != nil && input.Second.Partial
	s.Shard, s.Second = [2]int{1, 1}, &SecondStage{Curves: len(s.input), Effort: effort, Partial: partial}
	return s
}

// Run carries the second stage in the file at path to its end, from its last checkpoint if it has begun.
func (s *Settlement) Run(ctx context.Context, path string) (*Summary, error) {
	if err := s.Validate(); err != nil {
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
	scorer, err := score.New(ctx, s.primes)
	if err != nil {
		return err
	}
	for i, r := range s.input {
		e, _, err := s.curveOf(r)
		if err != nil {
			return fault.New(fault.Syntax, "the line for (%d, %d) in the input is damaged: %v", r.S, r.T, err)
		}
		if e != nil {
			model := score.ModelOf(e)
			s.input[i].Score = math.Round(float64(scorer.Coarse(model)+scorer.Fine(model))*1000/score.Unit) / 1000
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

// shape returns nil unless the family is built in.
func (s *Settlement) shape() *shape {
	if s.Digest != "" {
		return nil
	}
	return shapes[s.Family]
}

// curveOf returns the curve of a record, with its known points. It is nil if the family's script gave none.
func (s *Settlement) curveOf(r Record) (e *ec.Curve, points []ec.Point, err error) {
	var line struct {
		Ainvs, Curve []rational
		Points       [][2]rational
	}
	if err := json.Unmarshal([]byte(r.Line), &line); err != nil {
		return nil, nil, err
	}
	switch ainvs := slices.Concat(line.Ainvs, line.Curve); {
	case len(ainvs) == 5:
		e, err = ec.New([5]nf.Elem(nf.Each(ainvs, func(q rational) nf.Elem { return q.Elem })))
	case s.shape() != nil:
		e, err = s.shape().model(r.S, r.T)
	}
	for i := 0; i < len(line.Points) && e != nil && err == nil; i++ {
		var p ec.Point
		if xy := line.Points[i]; !xy[0].read || !xy[1].read {
			err = fault.New(fault.Syntax, "a point needs two coordinates")
		} else if p, err = e.Point(xy[0].Elem, xy[1].Elem); err == nil {
			points = append(points, p)
		}
	}
	return e, points, err
}

// rational is a number in a file, where long integers and fractions are in quotes.
type rational struct {
	nf.Elem
	read bool
}

var rationalText = regexp.MustCompile(`^-?\d+(/\d+)?$`)

func (q *rational) UnmarshalJSON(data []byte) error {
	if text := strings.Trim(string(data), `"`); rationalText.MatchString(text) {
		if value, ok := new(big.Rat).SetString(text); ok {
			q.Elem, q.read = nf.Rat(value), true
			return nil
		}
	}
	return fault.New(fault.Syntax, "%.40s is not a rational number", data)
}

// settle returns the outcome of a curve and its new record. What the input had proved is never lost: if the
// work fails or is stopped with less, the old bounds stand.
func (s *Settlement) settle(ctx context.Context, r Record) (verdict string, record fields, err error) {
	best, err := parseFields(r.Line)
	if err != nil {
		return "", nil, err
	}
	record = append(pairFields(r.S, r.T), field{"score", fmt.Append(nil, r.Score)})
	e, points, err := s.curveOf(r)
	switch {
	case err != nil:
		return "", nil, err
	case e == nil:
		return undecided, record.from(best, "undecided"), nil
	}
	var failure error
	if r.Upper == nil || *r.Upper >= s.MinRank && r.Lower < *r.Upper {
		var result *rank.Result
		result, failure = s.prove(ctx, r, e, points)
		switch {
		case ctx.Err() != nil:
			return "", nil, context.Cause(ctx)
		case result != nil && result.Upper != rank.Unknown && (r.Upper == nil || result.Upper <= *r.Upper && result.Lower() >= r.Lower):
			if best, err = s.describe(result); err != nil {
				return "", nil, err
			}
			r.Upper = &result.Upper
		case r.Upper == nil && failure == nil:
			return undecided, record.undecided(e, noBound(result)), nil
		case r.Upper == nil:
			return undecided, record.undecided(e, failure), nil
		}
	}
	best = append(best, field{"lower", []byte("0")}, field{"points", []byte("[]")}) // for a line of the first stage
	record = record.from(best, "ainvs", "lower", "upper", "points", "steps", "assumes")
	if failure != nil {
		reason, _ := json.Marshal(failure.Error()) // a string cannot fail
		record = append(record, field{"stopped", reason})
	}
	if *r.Upper < s.MinRank {
		return fallen, record, nil
	}
	return survivors, record, nil
}

// prove tries the descents, and looks for points only if they leave the curve standing. The curve keeps its Selmer
// groups, so the second call does not compute them again. A result may come with the error that cut it short.
func (s *Settlement) prove(ctx context.Context, r Record, e *ec.Curve, points []ec.Point) (_ *rank.Result, err error) {
	defer fault.Guard(&err)
	ctx, cancel := s.limit(ctx)
	defer cancel()
	if shape := s.shape(); shape != nil && !shape.isSingular(r.S, r.T) {
		if err := shape.factorInPieces(ctx, e, r.S, r.T); err != nil {
			return nil, err
		}
	}
	if r.Upper == nil { // only a line with a bound is sure to hold the minimal model
		minimal, err := e.Minimal(ctx)
		if err != nil {
			return nil, err
		}
		e, points = minimal.To, nil
	}
	options := rank.Options{Points: points, NoSearch: true, Effort: s.Second.Effort, Enough: s.MinRank}
	bounded, err := rank.Of(ctx, e, options)
	if err != nil || bounded.Upper != rank.Unknown && bounded.Upper < s.MinRank {
		return bounded, err
	}
	options.NoSearch = false
	searched, err := rank.Of(ctx, e, options)
	if err != nil && (searched == nil || searched.Upper == rank.Unknown || bounded.Upper != rank.Unknown && searched.Upper > bounded.Upper) {
		return bounded, err
	}
	return searched, err
}
