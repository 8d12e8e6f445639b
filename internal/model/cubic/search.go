package cubic

import (
	"context"
	"math/big"

	"desc/internal/algebra/poly"
	"desc/internal/model"
	"desc/internal/model/latticesearch"
)

// Search prepares a cubic over Q for searches. Their time is about proportional to the bound.
func (c *Cubic) Search() *latticesearch.Curve { return latticesearch.New(Vars, []poly.Poly{c.Form}) }

// FindPoints returns the points with coprime integer coordinates up to the bound, or with first the smallest.
func (c *Cubic) FindPoints(ctx context.Context, bound *big.Int, first bool) ([]model.Point, error) {
	if err := c.OverQ(); err != nil {
		return nil, err
	}
	return c.Search().Points(ctx, bound, first)
}
