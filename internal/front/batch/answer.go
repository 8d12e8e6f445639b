package batch

import (
	"context"
	"fmt"

	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/curvetext"
	"desc/internal/curve/ec"
	"desc/internal/rank"
	"desc/internal/rank/certificate"
	"desc/internal/rank/equation"
)

// answer has a result, an error, or both if the work was stopped.
type answer struct {
	result *rank.Result     // nil for a conic
	report *equation.Report // nil for a Weierstrass equation
	err    error

	certificate *certificate.Certificate // if one was asked for
	uncertified error                    // or why there is none
}

func (a answer) failed() bool { return a.result == nil && a.report == nil }

func (b *Batch) answer(ctx context.Context, entry curvetext.Entry, strategy rank.Options) answer {
	known, err := b.knownPoints(entry)
	if err != nil {
		return answer{err: err}
	}
	if entry.Model != nil {
		points := seq.Map(known, func(p curvetext.Point) []nf.Elem { return []nf.Elem{p.X, p.Y, p.Z} })
		report, err := equation.Solve(ctx, entry.Curve, points, b.Primes, strategy)
		if report == nil {
			return answer{err: err}
		}
		return answer{result: report.Rank, report: report, err: err}
	}
	e, err := ec.FromText(ctx, entry.Curve)
	if err != nil && entry.Written != nil {
		err = equation.WithGenus(err)
	}
	if err != nil {
		return answer{err: err}
	}
	for _, p := range b.Primes {
		e.Primes.Trust(p)
	}
	if strategy.Points, err = e.PointsFromText(known); err != nil {
		return answer{err: err}
	}
	result, err := rank.Of(ctx, e, strategy)
	return answer{result: result, err: err}
}

// knownPoints returns those of the entry, and then those of the batch.
func (b *Batch) knownPoints(entry curvetext.Entry) ([]curvetext.Point, error) {
	known := entry.Points
	for _, source := range b.Points {
		points, err := b.Reader.PointsOn(entry.Curve, source.Text)
		if err != nil {
			return nil, fmt.Errorf("%s, %w", source.Name, err)
		}
		known = append(known, points...)
	}
	return known, nil
}
