package fieldquartic

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/mp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	"desc/internal/model"
	"desc/internal/numbers/geometry"
)

// Reduce returns the quartic on a short basis of the pairs of integers of K, and balanced by a unit. The
// discriminant changes only by a unit.
func (q *Quartic) Reduce(ctx context.Context) (model.Arithmetic, error) {
	reduced, err := q.onLattice(ctx, geometry.Integers(q.Order, 2), nf.Int(1), nil)
	if err != nil {
		return nil, err
	}
	if norm := reduced.Equation.Disc().Div(q.Equation.Disc()).In(q.Field()).AbsoluteNorm(); !norm.Square().IsOne() {
		return q, nil // the short vectors span a smaller lattice
	}
	return reduced, nil
}

// onLattice returns the quartic on two short vectors of a lattice of the given index, times the square of a short
// element of an ideal.
func (q *Quartic) onLattice(ctx context.Context, lattice []matrix.Vector, index nf.Elem, scale nf.Ideal) (*Quartic, error) {
	forms, err := q.covariant(ctx)
	if err != nil {
		return nil, err
	}
	spread := 0
	metric, err := geometry.NewMetric(ctx, q.Order, seq.Map(forms, func(f definite) [][]mp.Number {
		size := geometry.Size(f.stretch)
		spread = max(spread, max(size, -size)+max(0, geometry.Size(f.centre))+2)
		zero := mp.Integer(new(big.Int))
		return [][]mp.Number{{f.stretch, zero.Sub(f.stretch.Mul(f.centre))}, {zero, mp.Integer(big.NewInt(1)).Quo(f.stretch)}}
	}), spread)
	if err != nil {
		return nil, err
	}
	if lattice, err = metric.Reduce(ctx, lattice); err != nil {
		return nil, err
	}
	first, second, err := q.shortBasis(ctx, metric, lattice, index)
	if err != nil {
		return nil, err
	}
	q = q.substituted(nf.Poly{second[0], first[0]}, nf.Poly{second[1], first[1]}, nf.Int(1))
	scales, err := geometry.Scales(ctx, q.Order, []nf.Elem{q.Equation.I, q.Equation.J}, []int{4, 6})
	if err != nil {
		return nil, err
	}
	w, err := geometry.ShortElement(ctx, q.Order, scale, scales)
	if err != nil {
		return nil, err
	}
	return q.scaled(w), nil
}

// shortBasis returns two short vectors of a reduced lattice whose determinant has a small norm. If that norm is the
// index of the lattice, they are a basis over the integers of K.
//
// For each first vector, LLL with a heavy weight on the determinant gives the multiples of that vector, and then
// vectors whose determinants are a reduced basis of the ideal that they fill.
func (q *Quartic) shortBasis(ctx context.Context, metric geometry.Metric, lattice []matrix.Vector, index nf.Elem) (first, second matrix.Vector, err error) {
	const seconds = 24
	lengths, err := metric.Rows(ctx, lattice)
	if err != nil {
		return nil, nil, err
	}
	plain, err := geometry.Plain(ctx, q.Order, 1)
	if err != nil {
		return nil, nil, err
	}
	var least nf.Elem
	for _, u := range lattice {
		det := func(w matrix.Vector) nf.Elem { return u[0].Mul(w[1]).Sub(u[1].Mul(w[0])) }
		rows, err := plain.Rows(ctx, geometry.Singles(seq.Map(lattice, det)))
		if err != nil {
			return nil, nil, err
		}
		for i := range rows {
			rows[i] = slices.Concat(zmat.Shift(rows[i], zmat.Bits(zmat.Flat(lengths))), lengths[i])
		}
		change, err := zmat.LLL(ctx, rows)
		if err != nil {
			return nil, nil, err
		}
		others := geometry.Combinations(change[q.Field().Dim():], lattice)
		for _, coefficients := range geometry.Orthonormal(others).Shortest(seconds) {
			w := geometry.Combinations(zmat.Matrix{zmat.Ints(coefficients...)}, others)[0]
			norm := det(w).In(q.Field()).AbsoluteNorm()
			if norm = norm.Times(norm.Sign()); !norm.IsZero() && (first == nil || nf.Compare(norm, least) < 0) {
				first, second, least = u, w, norm
			}
			if norm.Equal(index) {
				return first, second, nil
			}
		}
	}
	return first, second, nil
}

// definite is the positive form |stretch (x - centre z)|^2 + |z/stretch|^2, of determinant 1.
type definite struct{ stretch, centre mp.Number }

// covariant returns Julia's covariant at each infinite place: the sum over the roots r of |x - r z|^2 / |g'(r)|.
// A quartic is reduced when this form is (Cremona and Stoll).
func (q *Quartic) covariant(ctx context.Context) ([]definite, error) {
	g := q.Equation.G[:q.Equation.G.Degree()+1]
	sizes, err := geometry.Scales(ctx, q.Order, g, slices.Repeat([]int{1}, len(g)))
	if err != nil {
		return nil, err
	}
	disc, err := geometry.Scales(ctx, q.Order, []nf.Elem{q.Equation.Disc()}, []int{1})
	if err != nil {
		return nil, err
	}
	// The discriminant has degree 6 in the coefficients. What it lacks of that size bounds how close two roots lie.
	bits := 0
	for place := range sizes {
		bits = max(bits, 6*sizes[place]-disc[place])
	}
	bits += 96
	images, err := geometry.Conjugates(ctx, q.Order, bits, g...)
	if err != nil {
		return nil, err
	}
	forms := make([]definite, len(sizes))
	for place := range forms {
		f := seq.Map(images, func(row []mp.Number) mp.Number { return row[place] })
		roots, err := mp.Roots(ctx, f, bits)
		if err != nil {
			return nil, err
		}
		forms[place] = julia(f[len(f)-1], roots)
	}
	return forms, nil
}

func julia(lead mp.Number, roots []mp.Number) definite {
	sqrt := func(x *big.Float) *big.Float { return new(big.Float).Sqrt(x) }
	quo := func(x, y *big.Float) *big.Float { return new(big.Float).Quo(x, y) }
	weights, total, moment := make([]*big.Float, len(roots)), new(big.Float), mp.Integer(new(big.Int))
	for i, r := range roots {
		slope := lead
		for _, s := range slices.Concat(roots[:i], roots[i+1:]) {
			slope = slope.Mul(r.Sub(s))
		}
		weights[i] = quo(big.NewFloat(1), sqrt(slope.Norm()))
		total, moment = mp.Plus(total, weights[i]), moment.Add(r.Scale(weights[i]))
	}
	centre, variance := moment.Over(total), new(big.Float)
	for i, r := range roots {
		variance = mp.Plus(variance, mp.Times(weights[i], r.Sub(centre).Norm()))
	}
	if len(roots) == 3 { // the fourth root is at infinity
		variance = mp.Plus(variance, quo(big.NewFloat(1), sqrt(lead.Norm())))
	}
	return definite{mp.Real(sqrt(sqrt(quo(total, variance)))), centre}
}
