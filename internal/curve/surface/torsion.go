package surface

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/ratfunc"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/grouplaw"
)

// Torsion is the group of the sections of finite order.
type Torsion struct {
	Invariants []int // largest first
	Generators []Section
	Sections   []Section // O first
}

// Torsion returns the sections of finite order. On a short model over Z[t] their coordinates lie in Z[t], so they
// can be read from the digits of the torsion points of the fibre at a large integer. The group goes one to one into
// that fibre, so it is whole if all those points come from torsion sections, as they do for almost every fibre.
func (e *Curve) Torsion(ctx context.Context) (*Torsion, error) {
	return e.torsion.Get(func() (*Torsion, error) {
		m, err := e.Minimal(ctx)
		if err != nil {
			return nil, err
		}
		// A small fibre with no torsion settles most curves at once, whatever their size.
		large := max(m.To.A4.Bits(), m.To.A6.Bits()) + 4*m.To.Chi()
		for i, bits := range []int{3, 8, large, large + 16, 2*large + 32} {
			base := arith.Add(arith.Pow(arith.Int(2), bits), arith.Int(2*i+3))
			if group, err := m.torsionAt(ctx, base); group != nil || err != nil {
				return group, err
			}
		}
		return nil, fault.New(fault.Undecided, "each fibre that was tried has torsion points that seem to come from no section")
	})
}

// torsionAt returns nil unless the fibre at t = base shows the whole group.
func (m Isomorphism) torsionAt(ctx context.Context, base *big.Int) (*Torsion, error) {
	fibre, err := m.To.At(nf.Big(base))
	if err != nil {
		return nil, nil
	}
	found, err := fibre.Torsion(ctx)
	if err != nil {
		return nil, err
	}
	read := func(p ec.Point) Section {
		if p.IsZero() {
			return Section{}
		}
		return grouplaw.Affine(fromDigits(p.X.Num(), base), fromDigits(p.Y.Num(), base))
	}
	for _, point := range found.Points {
		p := read(point)
		if !m.To.Contains(p) {
			return nil, nil
		}
		if order, err := m.To.Order(ctx, p); order == 0 {
			return nil, err
		}
	}
	back := func(p ec.Point) Section { return m.Back(read(p)) }
	return &Torsion{found.Invariants, seq.Map(found.Generators, back), seq.Map(found.Points, back)}, nil
}

// fromDigits returns the polynomial with the least coefficients that has the value n at the base.
func fromDigits(n, base *big.Int) ratfunc.Func {
	var f nf.Poly
	half := new(big.Int).Rsh(base, 1)
	for n.Sign() != 0 {
		digit := arith.Sub(arith.Mod(arith.Add(n, half), base), half)
		f, n = append(f, nf.Big(digit)), arith.Quo(arith.Sub(n, digit), base)
	}
	return ratfunc.Of(f)
}
