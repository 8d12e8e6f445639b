// Package quintic is genus one curves of degree 5: intersections of five quadrics in P^4.
package quintic

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/latticesearch"
)

// Vars names the coordinates of P^4.
var Vars = []string{"x0", "x1", "x2", "x3", "x4"}

// Quintic is five quadrics that cut out a smooth curve of genus one.
type Quintic struct {
	Quadrics []poly.Poly
	model.Invariants
}

// New returns the curve of five quadratic forms in Vars.
func New(ctx context.Context, quadrics []poly.Poly) (*Quintic, error) {
	c := &Quintic{Quadrics: quadrics}
	alternating, err := pfaffianMatrix(ctx, quadrics)
	if err != nil {
		return nil, err
	}
	if alternating != nil {
		if c.C4, c.C6, err = invariants(ctx, alternating); err != nil || !c.Disc().IsZero() {
			return c, err
		}
	}
	return nil, fault.New(fault.Value, "these quadrics do not cut out a smooth curve of genus one:\n%s", c)
}

// MinimalJacobian returns the Jacobian, on its reduced minimal model if it is over Q.
func (c *Quintic) MinimalJacobian(ctx context.Context) (*ec.Curve, error) {
	return c.MinimalCurve(ctx, new(arith.Primes))
}

// CheckPoint returns an error unless the coordinates are those of a point of the curve.
func (c *Quintic) CheckPoint(p model.Point) error {
	return model.CheckZero(p, Vars, c.Quadrics, func() string { return "the curve of five quadrics" })
}

// FindPoints returns the points with coprime integer coordinates up to the bound, or with first the smallest.
func (c *Quintic) FindPoints(ctx context.Context, bound *big.Int, first bool) ([]model.Point, error) {
	forms := seq.Map(c.Quadrics, func(q poly.Poly) poly.Poly { return q.Map(nf.Elem.Lowest) })
	if i := slices.IndexFunc(forms, func(q poly.Poly) bool { return q.Field() != nf.Q }); i >= 0 {
		return nil, fault.New(fault.Unsupported, "a search needs quadrics over Q, and these are over %s", forms[i].Field())
	}
	return latticesearch.New(Vars, forms).Points(ctx, bound, first)
}

// Covering is a quintic with a map to an elliptic curve.
type Covering struct {
	*Quintic
	Map model.Map
}

// Target returns the curve that it covers.
func (c *Covering) Target(context.Context) (*ec.Curve, error) { return c.Map.Curve, nil }

// Image maps a point to that curve.
func (c *Covering) Image(_ context.Context, p model.Point) (ec.Point, error) {
	return c.Map.Apply(p), nil
}

// String writes the equations, one to a line.
func (c *Quintic) String() string {
	return strings.Join(seq.Map(c.Quadrics, poly.Poly.String), " = 0\n") + " = 0"
}

type formMatrix [5][5]poly.Poly

func build(entry func(i, j int) poly.Poly) *formMatrix {
	m := new(formMatrix)
	for i := range 5 {
		for j := range 5 {
			m[i][j] = entry(i, j)
		}
	}
	return m
}

// pfaffianMatrix returns the alternating matrix of linear forms whose rows are the relations among the
// quadrics, or nil if they have no such presentation. The quadrics are then its 4x4 Pfaffians.
func pfaffianMatrix(ctx context.Context, quadrics []poly.Poly) (*formMatrix, error) {
	var products []matrix.Vector
	for _, q := range quadrics {
		for _, x := range Vars {
			products = append(products, q.Mul(poly.Var(x)).FormCoeffs(Vars, 3))
		}
	}
	relations, err := matrix.New(products...).Relations(ctx)
	if err != nil || len(relations) != 5 {
		return nil, err
	}
	// Row i is the sum over r of A[i][r] times relation r; the conditions are entry (i, j) + entry (j, i) = 0.
	var conditions []matrix.Vector
	for i := range 5 {
		for j := range i + 1 {
			for k := range 5 {
				row := slices.Repeat(matrix.Vector{nf.Int(0)}, 25)
				for r, relation := range relations {
					row[5*i+r] = row[5*i+r].Add(relation[5*j+k])
					row[5*j+r] = row[5*j+r].Add(relation[5*i+k])
				}
				conditions = append(conditions, row)
			}
		}
	}
	kernel, err := matrix.New(conditions...).Kernel(ctx)
	if err != nil || len(kernel) != 1 {
		return nil, err
	}
	rows := matrix.Build(5, 5, func(i, r int) nf.Elem { return kernel[0][5*i+r] }).Mul(matrix.New(relations...)).Rows()
	scale := nf.Content(slices.Concat(rows...)...).Inv()
	return build(func(i, j int) poly.Poly { return poly.Form(Vars, 1, rows[i][5*j:5*j+5]).Scale(scale) }), nil
}
