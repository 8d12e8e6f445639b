package surface

import (
	"context"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
)

// Height returns the canonical height, the limit of deg x(nP)/n^2. By Shioda's formula it is 2 chi + 2 P.O, less
// a term for each singular fibre that P meets away from the identity component.
func (e *Curve) Height(ctx context.Context, p Section) (nf.Elem, error) {
	fibres, err := e.Fibres(ctx)
	if err != nil || !p.Affine {
		return nf.Int(0), err
	}
	m, err := e.Minimal(ctx)
	if err != nil {
		return nf.Int(0), err
	}
	e, p = m.To, m.Apply(p)
	poles := p.X.Den().Degree() + max(0, -e.order(p.X, 2, nil))
	height := nf.Int(2*e.Chi() + poles)
	slope := e.Derivative(p.X)
	psi3 := e.rightSide(p.X).Mul(p.X).Times(12).Sub(slope.Square())
	for _, f := range fibres {
		y := e.order(p.Y, 3, f.Place)
		if y <= 0 || e.order(slope, 4, f.Place) <= 0 {
			continue
		}
		var term nf.Elem
		switch third := e.order(psi3, 8, f.Place); {
		case f.multiplicative:
			twice := min(2*y, f.Order) // the number of the component
			term = nf.Frac(twice*(2*f.Order-twice), 4*f.Order)
		case third >= 3*y:
			term = nf.Frac(2*y, 3)
		default:
			term = nf.Frac(third, 4)
		}
		height = height.Sub(term.Times(f.Degree()))
	}
	return height, nil
}

// HeightMatrix returns the pairing whose value at P and P is the height of P.
func (e *Curve) HeightMatrix(ctx context.Context, sections []Section) ([]matrix.Vector, error) {
	gram := make([]matrix.Vector, len(sections))
	for i, p := range sections {
		gram[i] = make(matrix.Vector, len(sections))
		var err error
		if gram[i][i], err = e.Height(ctx, p); err != nil {
			return nil, err
		}
		for j, q := range sections[:i] {
			sum, err := e.CheckedAdd(ctx, p, q)
			if err != nil {
				return nil, err
			}
			h, err := e.Height(ctx, sum)
			if err != nil {
				return nil, err
			}
			gram[i][j] = h.Sub(gram[i][i]).Sub(gram[j][j]).Over(2)
			gram[j][i] = gram[i][j]
		}
	}
	return gram, nil
}

// Independent returns a longest sublist that is independent modulo torsion. A fibre on which they stay independent
// proves that they are. That the sublist is longest is proved by the rank of the height pairing, or for a constant
// curve by the fibre itself, since there every section is constant.
func (e *Curve) Independent(ctx context.Context, sections []Section) ([]Section, error) {
	m, err := e.Minimal(ctx)
	if err != nil {
		return nil, err
	}
	short, rank := seq.Map(sections, m.Apply), -1
	// By Silverman's specialisation theorem only finitely many fibres lose rank.
	for n := 10; n < 1<<40; n += n/2 + 1 {
		fibre, err := m.To.At(nf.Int(n))
		if err != nil {
			continue
		}
		points := seq.Map(short, func(p Section) ec.Point { return PointAt(p, nf.Int(n)) })
		free, err := mordell.Independent(ctx, fibre, points)
		if err != nil {
			return nil, err
		}
		if len(free) < len(sections) && m.To.Chi() > 0 && rank < 0 {
			gram, err := e.HeightMatrix(ctx, sections)
			if err != nil {
				return nil, err
			}
			if rank, err = matrix.New(gram...).Rank(ctx); err != nil {
				return nil, err
			}
		}
		if len(free) == rank || rank < 0 {
			return matching(sections, points, free), nil
		}
	}
	return nil, fault.New(fault.Internal, "no fibre of %.300s shows the rank %d that the heights give", e, rank)
}

// matching returns the sections whose points make up a sublist.
func matching(sections []Section, points, sublist []ec.Point) (chosen []Section) {
	for i, p := range points {
		if len(chosen) < len(sublist) && p.Equal(sublist[len(chosen)]) {
			chosen = append(chosen, sections[i])
		}
	}
	return chosen
}

// Order returns the order of a section, or 0 if that is infinite. Torsion goes one to one into every smooth fibre.
func (e *Curve) Order(ctx context.Context, p Section) (int, error) {
	for n := 1; ; n++ {
		fibre, err := e.At(nf.Int(n))
		if err != nil {
			continue
		}
		order, err := fibre.Order(ctx, PointAt(p, nf.Int(n)))
		if order == 0 || err != nil {
			return 0, err
		}
		if height, err := e.Height(ctx, p); err != nil || !height.IsZero() {
			return 0, err
		}
		return order, nil
	}
}
