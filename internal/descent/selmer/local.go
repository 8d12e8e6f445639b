package selmer

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/numbers/local"
)

// Completion is the group of classes of an Algebra at one place of the base field. Its coordinates are
// those of each field in turn.
type Completion []*local.Powers

// At returns the classes at a place.
func (a Algebra) At(ctx context.Context, v local.Place) (Completion, error) {
	return seq.Try(a.Orders, func(o *nf.Order) (*local.Powers, error) { return local.NewPowers(ctx, o, v, int(a.P)) })
}

// Dim returns the number of coordinates.
func (c Completion) Dim() (dim int) {
	for _, powers := range c {
		dim += powers.Dim
	}
	return dim
}

// Valuations returns the positions of the coordinates that are valuations, one for each prime ideal.
func (c Completion) Valuations() (positions []int) {
	for k, powers := range c {
		for _, block := range powers.Blocks {
			positions = append(positions, c[:k].Dim()+block.Start)
		}
	}
	return positions
}

// Logs returns the coordinates of elements.
func (c Completion) Logs(ctx context.Context, elements ...Element) (fp.Matrix, error) {
	logs := fp.Zero(len(elements), 0)
	for k, powers := range c {
		block, err := powers.Logs(ctx, components(elements, k)...)
		if err != nil {
			return nil, err
		}
		fp.Beside(logs, block)
	}
	return logs, nil
}

// Condition asks that a class lie, at one place, in the coset Offset + Image.
type Condition struct {
	At     Completion
	Image  *fp.Span
	Offset fp.Vector // nil for the subgroup itself
}

// Rows returns a row for each element, linear in it, that is zero exactly when the element lies in Image.
func (c Condition) Rows(ctx context.Context, elements ...Element) (fp.Matrix, error) {
	logs, err := c.At.Logs(ctx, elements...)
	return seq.Map(logs, c.Image.Remainder), err
}
