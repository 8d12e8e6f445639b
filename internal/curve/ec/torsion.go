package ec

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/base/seq"
)

// Torsion is the torsion subgroup of the points over the base field.
type Torsion struct {
	Invariants []int // largest first
	Generators []Point
	Points     []Point // O first
}

// Torsion returns the torsion subgroup of the points over the base field.
func (e *Curve) Torsion(ctx context.Context) (*Torsion, error) {
	return e.torsion.Get(func() (*Torsion, error) {
		invariants, generators, err := e.torsionGenerators(ctx)
		t := &Torsion{invariants, generators, []Point{{}}}
		for i, g := range t.Generators {
			size := len(t.Points)
			for j := range size * (invariants[i] - 1) {
				t.Points = append(t.Points, e.Add(t.Points[j], g))
			}
		}
		return t, err
	})
}

func (e *Curve) torsionGenerators(ctx context.Context) ([]int, []Point, error) {
	if e.field != nf.Q {
		return e.torsionOverField(ctx)
	}
	switch e.torsionMultiple() {
	case 1:
		return nil, nil, nil
	case 2:
		roots, err := nf.Q.Roots(ctx, e.Cubic())
		if len(roots) == 0 {
			return nil, nil, err
		}
		return []int{2}, []Point{e.WithOrdinate(roots[0], nf.Int(0))}, nil
	}
	invariants, generators, err := e.Pari().Torsion(ctx)
	return invariants, seq.Map(generators, PointOf), err
}

// torsionMultiple returns a multiple of the number of rational torsion points, which may be 0. They remain
// distinct modulo each odd prime of good reduction.
func (e *Curve) torsionMultiple() (multiple int) {
	for _, q := range []int{5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43} {
		if trace, ok := e.countedTrace(q); ok {
			if multiple = word.GCD(multiple, q+1-trace); multiple <= 2 {
				break
			}
		}
	}
	return multiple
}
