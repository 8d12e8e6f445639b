package integral

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/seq"
	"desc/internal/model"
	"desc/internal/model/plane"
	"desc/internal/rank/equation"
)

// A cover is a plane equation of genus one that is quadratic in y, after a change of variables in GL_2(Z).
type cover struct {
	*plane.DoubleCover
	toUser, fromUser matrix.Matrix
}

// asCover returns an equation over Z as a cover, or nil. A cubic becomes one if its leading form has a linear
// factor, which is then taken for x. A repeated factor is best, as the coefficient of y^2 is then constant.
func asCover(ctx context.Context, f poly.Poly) (*cover, error) {
	forms := [][2]*big.Int{{arith.Int(1), new(big.Int)}, {new(big.Int), arith.Int(1)}}
	if f.Degree() == 3 {
		_, factors, err := poly.Factor(ctx, f.Homogenise("z").CoeffsIn("z")[0], nf.Q)
		if err != nil {
			return nil, err
		}
		best := slices.MaxFunc(factors, func(a, b poly.Power) int { return a.Exponent - b.Exponent })
		if best.Base.Degree() > 1 {
			return nil, nil
		}
		forms = [][2]*big.Int{{best.Base.Coeff(plane.Vars, 1, 0).Num(), best.Base.Coeff(plane.Vars, 0, 1).Num()}}
	}
	for _, form := range forms {
		s, t := new(big.Int), new(big.Int)
		new(big.Int).GCD(s, t, form[0], form[1])
		a, b, c, d := nf.Big(form[0]), nf.Big(form[1]), nf.Big(t).Neg(), nf.Big(s)
		toUser := matrix.New(matrix.Vector{d, b.Neg()}, matrix.Vector{c.Neg(), a})
		linear := func(row matrix.Vector) poly.Poly { return poly.Form(plane.Vars, 1, row) }
		g := f.Substitute(plane.Vars, seq.Map(toUser.Rows(), linear))
		if g.DegreeIn("y") != 2 {
			continue
		}
		if double, err := plane.NewDoubleCover(ctx, g); err != nil || double.HasGenusOne() {
			return &cover{double, toUser, matrix.New(matrix.Vector{a, b}, matrix.Vector{c, d})}, err
		}
	}
	return nil, nil
}

// point returns the user's coordinates of a point of w^2 = G(x), or nil if it is at infinity.
func (c *cover) point(x, w nf.Elem) []nf.Elem {
	y, finite := c.Y(x, w)
	if !finite {
		return nil
	}
	return c.toUser.Apply(matrix.Vector{x, y})
}

// charted returns the cover by way of w^2 = G(x). If G is a cubic, its point at infinity is taken to O, so that
// x is linear in the abscissa of the Jacobian.
func (c *cover) charted(ctx context.Context, known *arith.Primes) (*charted, error) {
	q, err := equation.Quartic(ctx, c.G, known)
	sh := &charted{model: q}
	if c.G.Degree() == 3 {
		sh.origin = []model.Point{{nf.Int(1), nf.Int(0), nf.Int(0)}}
	}
	sh.fromModel = func(p model.Point) []nf.Elem { return c.point(p[0].Div(p[2]), p[1].Div(p[2].Square())) }
	sh.toModel = func(p []nf.Elem) model.Point {
		p = c.fromUser.Apply(p)
		if w, smooth := c.W(p[0], p[1]); smooth {
			return model.Point{p[0], w, nf.Int(1)}
		}
		return nil
	}
	return sh, err
}
