package equation

import (
	"context"
	"errors"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/cubic"
	"desc/internal/model/quadrics"
	"desc/internal/model/quartic"
)

// degreeOf returns that of a quartic, a plane cubic or a pair of quadrics as a genus one model.
func degreeOf(m model.Arithmetic) int {
	switch m.(type) {
	case *quartic.Quartic:
		return 2
	case *cubic.Covering:
		return 3
	}
	return 4
}

// above returns the rational points of a covering that map to p or -p, and perhaps others.
func above(ctx context.Context, m model.Arithmetic, p ec.Point) ([]model.Point, error) {
	switch m := m.(type) {
	case *quartic.Quartic:
		return aboveOnQuartic(ctx, m, p)
	case *cubic.Covering:
		return aboveOnCubic(ctx, m, p)
	}
	return aboveOnPair(ctx, m.(*quadrics.Covering), p)
}

// aboveOnQuartic solves X(x) = x(p), for the function X of degree 4 that the covering map is on x. Its poles lie
// above O. Of two points with the same x it returns one.
func aboveOnQuartic(ctx context.Context, q *quartic.Quartic, p ec.Point) (points []model.Point, err error) {
	fibre := q.Map.X.Den
	if !p.IsZero() {
		fibre = q.Map.X.Num.Sub(fibre.Scale(p.X))
	}
	lines, err := lineRoots(ctx, poly.Univariate(fibre, "x"))
	form := poly.Form([]string{"x", "z"}, 4, q.Coeffs())
	for _, line := range lines {
		w, ok, err := nf.Q.Root(ctx, form.Eval([]string{"x", "z"}, line), 2)
		if err != nil {
			return nil, err
		}
		if ok {
			points = append(points, model.Point{line[0], w, line[1]})
		}
	}
	return points, err
}

// lineRoots returns the rational roots of a nonzero polynomial in x as points (x : z), and then infinity.
func lineRoots(ctx context.Context, f poly.Poly) ([][]nf.Elem, error) {
	dense, _ := f.Dense()
	if f.IsZero() {
		return nil, errNotFinite
	}
	roots, err := nf.Q.Roots(ctx, dense)
	lines := seq.Map(roots, func(x nf.Elem) []nf.Elem { return []nf.Elem{nf.Big(x.Num()), nf.Big(x.Den())} })
	return append(lines, []nf.Elem{nf.Int(1), nf.Int(0)}), err
}

// aboveOnCubic intersects the cubic with the curve on which the covering map (X : Y : Z) has X = x(p) Z, or Z = 0.
func aboveOnCubic(ctx context.Context, c *cubic.Covering, p ec.Point) ([]model.Point, error) {
	m, err := c.Map(ctx)
	if err != nil {
		return nil, err
	}
	fibre := m.Forms[2]
	if !p.IsZero() {
		fibre = m.Forms[0].Sub(fibre.Scale(p.X))
	}
	return projectiveZeros(ctx, []poly.Poly{c.Form, fibre}, cubic.Vars)
}

// aboveOnPair goes by way of the quartic of the pencil. A point v lies above the member M if M holds the tangent
// line at v. For another member N, the plane Nv is then tangent to M, and so (Nv)' adj(M) (Nv) = 0.
func aboveOnPair(ctx context.Context, c *quadrics.Covering, p ec.Point) (points []model.Point, err error) {
	q, err := c.Quartic(ctx)
	if err != nil {
		return nil, err
	}
	members, err := aboveOnQuartic(ctx, q, p)
	pencil := c.Matrices()
	for _, member := range members {
		other := pencil[0]
		if member[2].IsZero() {
			other = pencil[1]
		}
		dual, err := adjugate(ctx, pencil[0].Scale(member[0]).Add(pencil[1].Scale(member[2])))
		if err != nil {
			return nil, err
		}
		var tangency poly.Poly
		for i, row := range other.Mul(dual).Mul(other).Rows() {
			tangency = tangency.Add(poly.Form(quadrics.Vars, 1, row).Mul(poly.Var(quadrics.Vars[i])))
		}
		found, err := projectiveZeros(ctx, append(c.Forms(), tangency), quadrics.Vars)
		if err != nil {
			return nil, err
		}
		points = append(points, found...)
	}
	return points, err
}

// adjugate returns that of a matrix of size 4, up to sign, by the theorem of Cayley and Hamilton.
func adjugate(ctx context.Context, m matrix.Matrix) (matrix.Matrix, error) {
	f, err := m.CharPoly(ctx)
	sum := matrix.Identity(4)
	for i := 3; i > 0; i-- {
		sum = sum.Mul(m).Add(matrix.Identity(4).Scale(f.Coeff(i)))
	}
	return sum, err
}

var errNotFinite = fault.New(fault.Internal, "a fibre of a covering map is not finite")

// projectiveZeros returns the rational points of a finite intersection. Elimination can fail in special
// coordinates, and is then repeated in random ones.
func projectiveZeros(ctx context.Context, forms []poly.Poly, vars []string) (points []model.Point, err error) {
	random, n := arith.NewRandom(1), len(vars)
	for attempt := range 20 {
		triangle := func(i, j int) nf.Elem {
			if i == j {
				return nf.Int(1)
			}
			return nf.Int(random.IntN(attempt+1) * min(max(j-i, 0), 1))
		}
		change := matrix.Build(n, n, triangle).Transpose().Mul(matrix.Build(n, n, triangle))
		linear := seq.Map(change.Rows(), func(row matrix.Vector) poly.Poly { return poly.Form(vars, 1, row) })
		moved := seq.Map(forms, func(f poly.Poly) poly.Poly { return f.Substitute(vars, linear) })
		points, err = zerosByCharts(ctx, moved, vars)
		if !errors.Is(err, errNotFinite) {
			return seq.Map(points, func(p model.Point) model.Point { return model.Normalise(change.Apply(p)) }), err
		}
	}
	return nil, err
}

// zerosByCharts finds for each k the zeros whose last coordinate other than 0 is coordinate k.
func zerosByCharts(ctx context.Context, forms []poly.Poly, vars []string) (points []model.Point, err error) {
	for k := range vars {
		tail := zmat.Build(len(vars)-k, func(i int) nf.Elem { return nf.Int(max(1-i, 0)) })
		heads, err := affineZeros(ctx, substituted(forms, vars[k:], tail), vars[:k])
		if err != nil {
			return nil, err
		}
		for _, head := range heads {
			points = append(points, slices.Concat(head, tail))
		}
	}
	return points, nil
}

func substituted(polys []poly.Poly, vars []string, values []nf.Elem) []poly.Poly {
	return seq.Map(polys, func(f poly.Poly) poly.Poly { return f.Substitute(vars, seq.Map(values, poly.Const)) })
}

// affineZeros eliminates the last variable by resultants, solves for the others, and substitutes them.
func affineZeros(ctx context.Context, polys []poly.Poly, vars []string) (zeros [][]nf.Elem, err error) {
	polys = slices.DeleteFunc(polys, poly.Poly.IsZero)
	switch {
	case slices.ContainsFunc(polys, func(f poly.Poly) bool { return f.Degree() == 0 }):
		return nil, nil
	case len(vars) == 0:
		return [][]nf.Elem{nil}, nil
	case len(polys) < len(vars):
		return nil, errNotFinite
	case len(vars) == 1:
		dense, _ := polys[0].Dense()
		roots, err := nf.Q.Roots(ctx, dense)
		for _, root := range roots {
			if !slices.ContainsFunc(polys, func(f poly.Poly) bool { return !f.Eval(vars, []nf.Elem{root}).IsZero() }) {
				zeros = append(zeros, []nf.Elem{root})
			}
		}
		return zeros, err
	}
	others, last := vars[:len(vars)-1], vars[len(vars)-1]
	if polys[0].DegreeIn(last) < 1 {
		return nil, errNotFinite
	}
	eliminated, err := seq.Try(polys[1:], func(f poly.Poly) (poly.Poly, error) { return poly.Resultant(ctx, polys[0], f, last) })
	if err != nil {
		return nil, err
	}
	heads, err := affineZeros(ctx, eliminated, others)
	for _, head := range heads {
		tails, err := affineZeros(ctx, substituted(polys, others, head), []string{last})
		if err != nil {
			return nil, err
		}
		for _, tail := range tails {
			zeros = append(zeros, slices.Concat(head, tail))
		}
	}
	return zeros, err
}
