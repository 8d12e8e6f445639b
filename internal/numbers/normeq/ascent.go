package normeq

// The way back from the last equation of a descent to the first.

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

// product is a product of powers in a pure cubic algebra.
type product []power

type power struct {
	base     triple
	exponent int // 1 or -1
}

func (p product) expand(m pure) triple {
	parts := map[int]triple{1: scalar(nf.Int(1)), -1: scalar(nf.Int(1))}
	for _, f := range p {
		parts[f.exponent] = m.mul(parts[f.exponent], f.base)
	}
	return m.div(parts[1], parts[-1])
}

func (p product) inverse() product {
	return seq.Map(p, func(f power) power { return power{f.base, -f.exponent} })
}

// undo turns a solution of the equation after a step into one of the equation before it.
func (d descender) undo(ctx context.Context, s Step, after product) (product, error) {
	zero, one := nf.Int(0), nf.Int(1)
	switch s.Move {
	case Finished:
		xi, _ := d.evident(s.A, s.B)
		return product{{xi, 1}}, nil
	case Stalled:
		xi, err := d.byLattice(ctx, s.A, s.B)
		return product{{xi, 1}}, err
	case RemoveCubes:
		before := seq.Map(after, func(f power) power { return power{f.base.twist(s.x.Inv()), f.exponent} })
		if s.y.IsOne() {
			return before, nil
		}
		return append(before, power{scalar(s.y), 1}), nil
	case ReduceForm:
		// The norm of b2·(cU + b1·V − Uα) is b times the new b.
		return append(after.inverse(), power{triple{s.x, s.y.Neg(), zero}, 1}), nil
	case Exchange:
		return d.exchange(ctx, s.B, s.A, after)
	}
	// Theorem 4.2.1, with e = εb and c = a + e: a solution for (c, e/a) gives one for (e/a, c). There
	// 1 + α has norm c/a, which leaves one for (e/a, a), and so for (a, e/a).
	e := s.x.Pow(3).Mul(s.B)
	ratio := e.Div(s.A)
	solution, err := d.exchange(ctx, s.A.Add(e), ratio, append(after, power{scalar(s.x.Div(s.A)), 1}))
	if err != nil {
		return nil, err
	}
	solution, err = d.exchange(ctx, ratio, s.A, append(solution, power{triple{one, one, zero}, -1}))
	return append(solution, power{triple{zero, s.x.Inv(), zero}, 1}), err
}

// longestExchange is the size in bits past which a solution is not carried through an exchange. Each
// exchange about doubles it, so that a long descent would end with millions of digits.
const longestExchange = 4096

// exchange turns a solution for (a, b) into one for (b, a), where b is not a cube.
//
// Every element is (p + qα)/(r + sα), by van Beek's (4.2). It has norm b if p³ + aq³ = b(r³ + as³),
// and that says as well that (p − rβ)/(sβ − q) has norm a, where β³ = b.
func (d descender) exchange(ctx context.Context, a, b nf.Elem, solution product) (product, error) {
	m := pure{a, nf.Int(1)}
	xi := solution.expand(m)
	if xi.bits() > longestExchange {
		var err error
		if xi, err = d.byLattice(ctx, a, b); err != nil {
			return nil, err
		}
	}
	adjoint := m.adjoint(xi)
	point := []nf.Elem{adjoint[1].Neg(), adjoint[2], xi[1], xi[2].Neg()}
	point = seq.Map(point, nf.Content(point...).Inv().Mul)
	p, q, r, s := point[0], point[1], point[2], point[3]
	return product{{triple{q.Neg(), s, nf.Int(0)}, -1}, {triple{p, r.Neg(), nf.Int(0)}, 1}}, nil
}

// byLattice solves an equation of the descent by the lattice method.
func (d descender) byLattice(ctx context.Context, a, b nf.Elem) (triple, error) {
	e, err := newEquation(ctx, d.field, a, b, d.known)
	if err != nil {
		return triple{}, err
	}
	return e.solve(ctx)
}
