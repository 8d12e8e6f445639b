// Package finite is elliptic curves over finite fields, and reduction to them. libpari counts the points.
package finite

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/ff"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/grouplaw"
	"desc/internal/pari"
)

// Curve is y^2 + a1 xy + a3 y = x^3 + a2 x^2 + a4 x + a6 over a finite field. It is never singular.
type Curve struct {
	grouplaw.Law[ff.Elem]
	Field    *ff.Field
	A6       ff.Elem
	C4, Disc ff.Elem

	count lazy.Value[*big.Int]
	group lazy.Value[Group]
}

// Point is a point of a Curve.
type Point = grouplaw.Point[ff.Elem]

// New returns the curve with the coefficients a1, a2, a3, a4, a6.
func New(k *ff.Field, a []ff.Elem) (*Curve, error) {
	e := &Curve{Law: grouplaw.Law[ff.Elem]{K: k, A1: a[0], A2: a[1], A3: a[2], A4: a[3]}, Field: k, A6: a[4]}
	// These formulas divide by nothing, so they hold in characteristic 2 and 3.
	term := func(n int, factors ...ff.Elem) ff.Elem { return fold(k.Int(n), k.Mul, factors) }
	sum := func(terms ...ff.Elem) ff.Elem { return fold(k.Int(0), k.Add, terms) }
	b2 := sum(term(1, e.A1, e.A1), term(4, e.A2))
	b4 := sum(term(1, e.A1, e.A3), term(2, e.A4))
	b6 := sum(term(1, e.A3, e.A3), term(4, e.A6))
	b8 := sum(term(1, b2, e.A6), term(-1, e.A1, e.A3, e.A4), term(1, e.A2, e.A3, e.A3), term(-1, e.A4, e.A4))
	e.C4 = sum(term(1, b2, b2), term(-24, b4))
	e.Disc = sum(term(-1, b2, b2, b8), term(-8, b4, b4, b4), term(-27, b6, b6), term(9, b2, b4, b6))
	if ff.IsZero(e.Disc) {
		return nil, fault.New(fault.Value, "%.300s is %w: its discriminant is 0", e, fault.ErrSingular)
	}
	return e, nil
}

func fold(start ff.Elem, combine func(a, b ff.Elem) ff.Elem, items []ff.Elem) ff.Elem {
	for _, x := range items {
		start = combine(start, x)
	}
	return start
}

// Ainvs returns a1, a2, a3, a4, a6.
func (e *Curve) Ainvs() []ff.Elem { return []ff.Elem{e.A1, e.A2, e.A3, e.A4, e.A6} }

// J returns the j-invariant.
func (e *Curve) J() ff.Elem { return e.K.Div(e.K.Mul(e.C4, e.K.Mul(e.C4, e.C4)), e.Disc) }

// Equation writes the equation.
func (e *Curve) Equation() string {
	k := nf.Q
	if e.Field.Degree() > 1 { // a ring in which the coefficients print as they do here
		k = nf.Extend(nf.Q, seq.Map(e.Field.Modulus, nf.Integer), e.Field.Name)
	}
	return ec.FormatEquation(seq.Map(e.Ainvs(), func(a ff.Elem) nf.Elem { return k.FromCoordinates(a, zz.Of(1)).Lowest() }))
}

// String writes the equation and the field.
func (e *Curve) String() string { return e.Equation() + " over " + e.Field.String() }

// Is reports whether two curves have the same field and equation.
func (e *Curve) Is(f *Curve) bool {
	return e == f || e.Field.Is(f.Field) && slices.EqualFunc(e.Ainvs(), f.Ainvs(), e.Field.Equal)
}

// Contains reports whether p satisfies the equation.
func (e *Curve) Contains(p Point) bool {
	k := e.Field
	if !p.Affine {
		return true
	}
	right := k.Add(k.Mul(k.Add(k.Mul(k.Add(p.X, e.A2), p.X), e.A4), p.X), e.A6)
	return k.Equal(k.Mul(p.Y, k.Add(p.Y, k.Add(k.Mul(e.A1, p.X), e.A3))), right)
}

// Times returns n*p.
func (e *Curve) Times(ctx context.Context, n *big.Int, p Point) (Point, error) {
	if n.Sign() < 0 {
		n, p = arith.Neg(n), e.Neg(p)
	}
	q, small := zz.Big(e.Field.P).Small()
	if !small || e.Field.Degree() > 1 || !p.Affine {
		return times(ctx, e.Law, n, p)
	}
	word := func(a ff.Elem) int { return a[0].Residue(q) }
	law := grouplaw.Law[int]{K: grouplaw.Residues(q), A1: word(e.A1), A2: word(e.A2), A3: word(e.A3), A4: word(e.A4)}
	multiple, err := times(ctx, law, n, grouplaw.Affine(word(p.X), word(p.Y)))
	if !multiple.Affine {
		return Point{}, err
	}
	return grouplaw.Affine(e.Field.Int(multiple.X), e.Field.Int(multiple.Y)), err
}

func times[T any](ctx context.Context, law grouplaw.Law[T], n *big.Int, p grouplaw.Point[T]) (grouplaw.Point[T], error) {
	var multiple grouplaw.Point[T]
	for i := n.BitLen() - 1; i >= 0 && ctx.Err() == nil; i-- {
		if multiple = law.Add(multiple, multiple); n.Bit(i) == 1 {
			multiple = law.Add(multiple, p)
		}
	}
	return multiple, context.Cause(ctx)
}

func (e *Curve) inPari() pari.FiniteCurve {
	return pari.FiniteCurve{P: e.Field.P, Modulus: toPari(e.Field.Modulus), A: seq.Map(e.Ainvs(), toPari)}
}

func toPari(a ff.Elem) []*big.Int   { return seq.Map(a, zz.Int.Big) }
func fromPari(a []*big.Int) ff.Elem { return seq.Map(a, zz.Big) }

// Count returns the number of points.
func (e *Curve) Count(ctx context.Context) (*big.Int, error) {
	return e.count.Get(func() (*big.Int, error) {
		if e.Field.Size().BitLen() > ec.CountBits {
			return nil, fault.New(fault.Limit, "points are counted only over fields with fewer than 2^%d elements", ec.CountBits)
		}
		return e.inPari().Count(ctx)
	})
}

// Group is the group of points.
type Group struct {
	Invariants []*big.Int // largest first
	Generators []Point    // the first has the largest order, and the second generates the quotient by it
}

// Group returns the group of points.
func (e *Curve) Group(ctx context.Context) (Group, error) {
	return e.group.Get(func() (Group, error) {
		if _, err := e.Count(ctx); err != nil {
			return Group{}, err
		}
		invariants, generators, err := e.inPari().Group(ctx)
		return Group{invariants, seq.Map(generators, func(p pari.Matrix) Point { return grouplaw.Affine(fromPari(p[0]), fromPari(p[1])) })}, err
	})
}

// Order returns the order of a point.
func (e *Curve) Order(ctx context.Context, p Point) (*big.Int, error) {
	if !p.Affine {
		return arith.Int(1), nil
	}
	count, err := e.Count(ctx)
	if err != nil {
		return nil, err
	}
	return e.inPari().Order(ctx, pari.Matrix{toPari(p.X), toPari(p.Y)}, count)
}

// LiftX returns the points with the given x.
func (e *Curve) LiftX(ctx context.Context, x ff.Elem) ([]Point, error) {
	found, err := e.inPari().Ordinates(ctx, toPari(x))
	ordinates := seq.Map(found, fromPari)
	slices.SortFunc(ordinates, ff.Compare)
	return seq.Map(ordinates, func(y ff.Elem) Point { return grouplaw.Affine(x, y) }), err
}

// MaxPoints is the length of the longest list that Points makes.
const MaxPoints = 1_000_000

// Points returns O and then the other points, in the order of their coordinates.
func (e *Curve) Points(ctx context.Context) ([]Point, error) {
	if count, err := e.Count(ctx); err != nil {
		return nil, err
	} else if count.Cmp(arith.Int(MaxPoints)) > 0 {
		return nil, fault.New(fault.Limit, "the curve has %s points, and at most %d are listed", count, MaxPoints)
	}
	g, err := e.Group(ctx)
	points := []Point{{}}
	for i, generator := range g.Generators {
		for j := range len(points) * int(g.Invariants[i].Int64()-1) {
			if err := context.Cause(ctx); err != nil {
				return nil, err
			}
			points = append(points, e.Add(points[j], generator))
		}
	}
	slices.SortFunc(points[1:], func(p, q Point) int { return cmp.Or(ff.Compare(p.X, q.X), ff.Compare(p.Y, q.Y)) })
	return points, err
}
