package integral

import (
	"context"
	"errors"
	"math"

	"desc/internal/base/fault"
)

// A place is one at which x may be large. It bounds its share of the height of a solution.
type place interface {
	// share bounds it for the points with the coefficients n or -n.
	share(n []int) float64
	// region holds about one in e^logIndex of the vectors up to a height, and among them n or -n for each one whose
	// share may exceed shareOutside.
	region(ctx context.Context, h *heights, logHeight, logIndex float64) (*region, error)
	shareOutside(logIndex float64) float64
}

// A reduction tries the vectors of a region at each place. The solutions that are left then have a lower height.
type reduction struct {
	logIndex  float64
	logBudget float64 // of the number of vectors that a region should hold
	height    float64 // the new bound
}

const (
	fewVectors  = 1000 // which are tried at once
	leastIndex  = 32   // for each place; below it, regions save nothing
	maxLogIndex = 25   // for a region whose vectors can be told apart in 64 bits
)

// plan returns a reduction that leaves a good part fewer vectors, unless it is better to try them all. Its
// regions are as small as can be, but no smaller than the given budget.
func (s *search) plan(logHeight, logBudget float64) (reduction, bool) {
	logCount := s.heights.logCount(logHeight)
	for ; logCount > math.Log(fewVectors); logBudget++ {
		r := reduction{logIndex: logCount - logBudget, logBudget: logBudget, height: s.base + slack}
		mustBeEmpty := r.logIndex > maxLogIndex || s.heights.logCoefficient(logHeight) > math.Log(maxEntry)
		if mustBeEmpty {
			r.logIndex = logCount + 4
		}
		for _, v := range s.places {
			r.height += v.shareOutside(r.logIndex)
		}
		if r.logIndex < math.Log(float64(leastIndex*(len(s.places)+1))) {
			break
		}
		if s.heights.logCount(math.Log(r.height)) < logCount-0.3 {
			return r, true
		}
		if mustBeEmpty {
			break
		}
	}
	return reduction{}, false
}

// checkWork refuses a search that would take hours, before it starts.
func (s *search) checkWork(logHeight float64) error {
	const maxTests, maxPoints = 1e11, 2e8
	places, vectors := float64(len(s.places)), 0.0
	for r, ok := s.plan(logHeight, 1); ok; r, ok = s.plan(logHeight, r.logBudget) {
		logHeight, vectors = math.Log(r.height), vectors+4*places*math.Exp(r.logBudget)
	}
	vectors += math.Exp(s.heights.logCount(logHeight))
	points := math.Exp(s.heights.logCount(math.Log(s.base))) * float64(len(s.torsion.Points))
	if vectors*places > maxTests || points > maxPoints {
		return fault.New(fault.Limit,
			"the solutions have a height of about %.0f at most, but in rank %d that leaves some %.0e points to try",
			math.Exp(logHeight), len(s.basis), max(vectors, points))
	}
	return nil
}

// reduce lowers the bound e^logHeight for as long as that pays, and returns the logarithm of the last one.
func (s *search) reduce(logHeight float64) (float64, error) {
	if err := s.checkWork(logHeight); err != nil {
		return 0, err
	}
	for r, ok := s.plan(logHeight, 1); ok; r, ok = s.plan(logHeight, r.logBudget) {
		height := s.base + slack
		for _, v := range s.places {
			share, err := s.clear(v, logHeight, r)
			if err != nil {
				return 0, err
			}
			height += share
		}
		if math.Log(height) > logHeight-0.01 {
			break
		}
		logHeight = math.Log(height)
		s.proof.LogBounds = append(s.proof.LogBounds, logHeight)
	}
	return logHeight, nil
}

// clear tries the vectors of a region that are above the planned bound, and returns the share of the others.
// If it cannot try them all, it takes a narrower region.
func (s *search) clear(v place, logHeight float64, r reduction) (float64, error) {
	visit := func(n []int) error {
		height := s.heights.of(n)
		switch {
		case height < r.height*(1-slack) || math.Log(height) > logHeight+slack || !s.admits(n, height):
			return nil
		case height > s.testable:
			return errCrowded
		}
		return s.try(n, height)
	}
	for attempt := range 16 {
		logIndex := r.logIndex + float64(int(1)<<attempt-1)
		region, err := v.region(s.ctx, s.heights, logHeight, logIndex)
		if err == nil {
			err = region.each(s.ctx, math.Exp(r.logBudget), visit)
		}
		if !errors.Is(err, errCrowded) {
			return v.shareOutside(logIndex), err
		}
		if math.Log(v.shareOutside(logIndex)) > logHeight {
			return math.Inf(1), nil
		}
	}
	return 0, fault.New(fault.Undecided, "lattice reduction did not lower the bound on the integral points of %.200s",
		s.curve)
}
