package threedescent

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
	"desc/internal/descent/pairing"
	"desc/internal/model/cubic"
	"desc/internal/numbers/local"
)

// Pairing is the Cassels-Tate pairing of Sel(phi), in the rows, with Sel_3(E), in the columns, where
// phi is the isogeny whose kernel is the rational point S (van Beek 7.1). Its right kernel is the image
// of the Selmer group of 3 phi, and so holds the rational points.
type Pairing struct {
	Rows   *cohom.Selmer
	Matrix fp.Matrix
}

var pairingSlot lazy.Slot[*Pairing]

// Pairing returns the pairing on the two bases. It is checked to have the torsion in its kernel, and to
// agree on Sel(phi) with the pairing that comes from norm equations.
func (s *Selmer) Pairing(ctx context.Context) (*Pairing, error) {
	h := s.H
	return pairingSlot.Get(&h.Memo, func() (*Pairing, error) {
		if err := h.HasPushouts(); err != nil {
			return nil, err
		}
		rows, err := cohom.SelmerOf(ctx, h.Fibre.H.Dual.Isogeny)
		if err != nil || rows.Dim() == 0 {
			return &Pairing{Rows: rows}, err
		}
		columns, err := seq.Try(s.Basis, func(c Class) (fp.Vector, error) { return c.pairWith(ctx, rows) })
		if err != nil {
			return nil, err
		}
		p := &Pairing{rows, fp.Transpose(columns, rows.Dim())}
		square, err := pairing.OnGroup(ctx, rows, pairing.Default)
		if err != nil {
			return nil, err
		}
		if !slices.EqualFunc(square.Matrix, p.Matrix, func(a, b fp.Vector) bool { return slices.Equal(a, b[:len(a)]) }) {
			return nil, fault.New(fault.Internal, "the pairing %v with the 3-Selmer group of %s does not extend %v", p.Matrix, h.Curve(), square.Matrix)
		}
		return p, p.CheckKernel(s.Torsion)
	})
}

// Rank returns the least rank that the pairing on all of Sel_3(E) can have, by which it lowers the bound
// on the rank of E. That pairing is alternating with blocks A, B in the rows known, so its rank is at least
// 2 rank(A B) - rank(A).
func (p *Pairing) Rank() int {
	square := seq.Map(p.Matrix, func(row fp.Vector) fp.Vector { return row[:len(p.Matrix)] })
	return 2*F3.Rank(p.Matrix) - F3.Rank(square)
}

// CheckKernel checks that the classes of rational points, by their coordinates, lie in the right kernel.
func (p *Pairing) CheckKernel(images fp.Matrix) error {
	for _, image := range images {
		if slices.ContainsFunc(p.Matrix, func(row fp.Vector) bool { return F3.Dot(row, image) != 0 }) {
			return fault.New(fault.Internal, "the class %v of a point is not in the kernel of the pairing %v with the 3-Selmer group, for the %s",
				image, p.Matrix, p.Rows.H.Isogeny)
		}
	}
	return nil
}

// pairWith returns the pairing of each basis class with c: the sum over the primes of its local pairing
// with the value of the pushout form at a local point (van Beek, Definition 3.3.2). At a good prime
// both are unramified, because the form is primitive modulo the covering.
func (c Class) pairWith(ctx context.Context, rows *cohom.Selmer) (fp.Vector, error) {
	f, err := lift.FibreOf(ctx, rows.H)
	if err != nil {
		return nil, err
	}
	sum := make(fp.Vector, rows.Dim())
	for _, v := range c.H.Primes {
		if at, err := rows.H.At(ctx, local.At(v)); err != nil {
			return nil, err
		} else if at.ImageDim == 0 {
			continue
		}
		value, err := c.pushoutAt(ctx, v)
		if err != nil {
			return nil, err
		}
		for i, row := range rows.Basis {
			term, err := pairing.Local(ctx, f, local.At(v), value, row.Rep())
			if err != nil {
				return nil, err
			}
			sum[i] += term
		}
	}
	// The form gives a class by its value at S, and the local pairing takes it at the point T of its fibre.
	return F3.Scale(f.Orientation(), sum), nil
}

// pushoutAt returns a rational in the class modulo cubes of the pushout form at a point over Q_v.
func (c Class) pushoutAt(ctx context.Context, v *big.Int) (value nf.Elem, err error) {
	covering, err := c.Covering(ctx)
	if err != nil {
		return value, err
	}
	form, err := c.Pushout(ctx)
	if err != nil {
		return value, err
	}
	powers, err := c.H.Fibre.H.Powers(ctx, local.At(v))
	if err != nil {
		return value, err
	}
	_, err = powers.LogOf(ctx, func(digits int) (local.Approximation, error) {
		point, err := covering.LocalPoint(ctx, v, digits)
		if err != nil {
			return local.Approximation{}, err
		}
		value = form.Eval(cubic.Vars, point)
		return local.Approximation{Value: value, Digits: digits}, nil
	})
	return value, err
}
