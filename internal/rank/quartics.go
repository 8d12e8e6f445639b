package rank

import (
	"context"
	"fmt"
	"math"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/zmat"
	"desc/internal/curve/ec"
	"desc/internal/descent/twodescent"
	"desc/internal/model/squaresieve"
)

// A quarticSearch looks for the points that the kernel of the pairing on a 2-Selmer group still allows.
// A missing point lies on the quartic of its class, and its sums with the known points lie on many more.
// They differ much in size, so each round tries many classes, more deeply than the last.
type quarticSearch struct {
	on      ec.Member
	s       *twodescent.Selmer
	classes fp.Matrix // a basis of the kernel, torsion included
	found   *fp.Span  // the classes that are known to hold a point
}

// offerQuartics offers the search, given a basis of the kernel modulo torsion.
func offerQuartics(j *job, on ec.Member, s *twodescent.Selmer, kernel fp.Matrix) {
	found := s.P.Span(s.Torsion)
	q := &quarticSearch{on, s, slices.Concat(kernel, found.Basis()), found}
	q.offer(j, 0)
}

func (q *quarticSearch) offer(j *job, depth int) {
	// The first round has time for about one class in each dimension, and each later one for four times as many.
	seconds := float64(len(q.classes)) * 2 * q.s.H.QuarticSeconds() * math.Pow(4, float64(depth))
	name := "the 2-coverings of " + j.name(q.on.Curve)
	j.offer(task{method: "2-coverings", curve: q.on.Curve, aim: search, cost: seconds, what: fmt.Sprintf("a search to depth %d on %s", depth, name),
		useful: func() bool { return q.found.Dim() < len(q.classes) },
		run: func(ctx context.Context) error {
			points, err := q.round(ctx, j, depth, seconds)
			if err != nil {
				return err
			}
			q.offer(j, depth+1)
			return j.admit(ctx, q.on, points, Step{Text: "A search on " + name, Facts: []Fact{{"depth", depth}}})
		}})
}

func (q *quarticSearch) round(ctx context.Context, j *job, depth int, seconds float64) (points []ec.Point, err error) {
	known, err := twoClasses(ctx, j, q.on, q.s)
	for _, class := range known {
		q.found.Add(class)
	}
	// Sieving gets at least the time that making the quartic took, and more if the classes are few.
	count := min(seconds/(2*q.s.H.QuarticSeconds()), math.Exp2(float64(len(q.classes)))-math.Exp2(float64(q.found.Dim())))
	height := 100
	for count > 0 && (squaresieve.Box{X: 2 * height, Z: 2 * height}).Seconds() < seconds/count/2 {
		height *= 2
	}
	wanted, random, tried := j.gap(), arith.NewRandom(depth), map[string]bool{}
	for err == nil && len(points) < wanted && len(tried) < int(count) && q.found.Dim() < len(q.classes) {
		exponents := zmat.Build(len(q.classes), func(int) int { return random.IntN(2) })
		if depth == 0 { // the quartics of the basis are made already
			exponents = fp.Identity(len(q.classes))[len(tried)]
		}
		class := q.s.P.Combine(exponents, q.classes, q.s.Dim())
		if key := fmt.Sprint(class); !tried[key] {
			if tried[key] = true; !q.found.Contains(class) {
				points, err = q.try(ctx, class, height, points)
			} else if depth > 0 {
				count = min(count+1, math.Exp2(float64(len(q.classes))))
			}
		}
	}
	return points, err
}

// try adds to the points one from the quartic of a class, if it finds one.
func (q *quarticSearch) try(ctx context.Context, class fp.Vector, height int, points []ec.Point) ([]ec.Point, error) {
	c, err := q.s.Covering(ctx, class)
	if err != nil {
		return nil, err
	}
	skew, err := c.Skew(ctx)
	if err != nil {
		return nil, err
	}
	stretch := min(math.Exp(skew/2), float64(height))
	for _, h := range []float64{100, float64(height)} {
		found, err := c.PointsIn(ctx, squaresieve.Box{X: int(h * stretch), Z: max(1, int(h/stretch))}, 1)
		if err != nil {
			return nil, err
		}
		if len(found) > 0 {
			q.found.Add(class)
			return append(points, c.Map.Apply(found[0])), nil
		}
	}
	return points, nil
}
