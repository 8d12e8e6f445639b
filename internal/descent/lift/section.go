package lift

import (
	"cmp"
	"context"
	"math/big"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/numbers/local"
	"desc/internal/pari"
)

// Section is a map from M to N ⊗ Q_v over N, for p > 3. There is one when the line <T> is defined over Q_v:
// at each prime that can divide a Selmer class, and at p unless the reduction there is additive. Local classes
// of M can then be read in N, without the integers of a field of degree p(p - 1).
type Section struct {
	*lineBasis
	prime *big.Int
}

// lineBasis writes M on the powers of an algebraic integer that generates the field of the line.
type lineBasis struct {
	field      *nf.Field // M
	polynomial nf.Poly   // of the generator, over Z
	change     matrix.Matrix
}

var lineBasisSlot lazy.Slot[*lineBasis]

// SectionAt returns a section at a prime, or nil if there is none or the torsion splits over Q.
func (f *Fibre) SectionAt(ctx context.Context, prime *big.Int) (*Section, error) {
	p := int(f.H.P)
	if p == 3 || f.Splits() {
		return nil, nil
	}
	basis, err := lineBasisSlot.Get(&f.Memo, func() (*lineBasis, error) {
		generator := lineTrace(f.H.Curve(), f.T, p).Times(p)
		change, ok, err := matrix.FromColumns(seq.Map(generator.Powers(p), nf.Elem.Coeffs), p).Inverse(ctx)
		if !ok {
			return nil, cmp.Or(err, fault.New(fault.Internal, "the trace of a line does not generate its field, for the %s", f.H.Isogeny))
		}
		return &lineBasis{f.M, seq.Map(generator.CharPoly(), nf.Elem.Lowest), change}, nil
	})
	if err != nil {
		return nil, err
	}
	roots, err := pari.PadicRoots(ctx, basis.polynomial.Vector(), prime, 1)
	if len(roots) == 0 {
		return nil, err
	}
	return &Section{basis, prime}, nil
}

// Log returns the class of the image of u + vY, for u and v in M and the ordinate Y of a local point. The
// point is not used if v is 0.
func (s *Section) Log(ctx context.Context, powers *local.Powers, u, v nf.Elem, point cohom.Sample) (fp.Vector, error) {
	parts := seq.Map([]nf.Elem{u, v}, func(z nf.Elem) nf.Poly { return s.change.Apply(z.In(s.field).Coeffs()) })
	return powers.LogOf(ctx, func(digits int) (local.Approximation, error) {
		root, _, err := local.FirstRoot(ctx, s.polynomial, s.prime, 8*digits)
		if err != nil {
			return root, err
		}
		b := local.Balls{Prime: s.prime, Digits: root.Digits}
		if v.IsZero() {
			return b.Eval(parts[0], root), nil
		}
		ordinate, err := point.Ordinate(ctx, b.Digits)
		if err != nil {
			return ordinate, err
		}
		return b.Add(b.Eval(parts[0], root), b.Mul(b.Eval(parts[1], root), ordinate)), nil
	})
}
