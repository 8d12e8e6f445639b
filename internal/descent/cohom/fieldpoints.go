package cohom

import (
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
)

// Above 2, about one x in 2^(local degree + 1) gives a point. So this many tries serve up to a local degree near 12.
const maxFieldTries = 1 << 21

// searchOverK is SearchPoints over a number field. The valuation of the cubic changes only on the way to its roots,
// so the discs on that way meet every component of the Néron model, however far along an I_n or I_n* it lies.
// It draws from the formal group to the given number of levels beyond the first, which alone generates it.
func (h *Group) searchOverK(ctx context.Context, v local.Place, seed, levels int, done func(Sample) (bool, error)) error {
	squares, err := v.Squares(ctx)
	if err != nil {
		return err
	}
	// The roots have valuation at least -2 v(2), and a square is told from other numbers by 2 v(2) + 1 digits.
	two, cubic, random := v.ValuationOf(2), h.Curve().Cubic(), arith.NewRandom(seed)
	discs, err := v.DiscsToRoots(ctx, cubic, v.DiscAt(-2*(two+1+levels)), 2*two+1)
	if err != nil {
		return err
	}
	for try := 0; try < maxFieldTries; {
		const batch = 4 // to share the cost of a visit to libpari
		var xs, values []nf.Elem
		for ; len(xs) < batch; try++ {
			x := discs[try%len(discs)].At(v.Random(random))
			if value := cubic.Eval(x); !value.IsZero() && !x.Equal(h.S.X) {
				xs, values = append(xs, x), append(values, value)
			}
		}
		classes, err := squares.Logs(ctx, values...)
		if err != nil {
			return err
		}
		for i, class := range classes {
			if !fp.IsZero(class) {
				continue
			}
			if last, err := done(Sample{X: xs[i], prime: v.Prime}); last || err != nil {
				return err
			}
		}
	}
	return fault.New(fault.Undecided, "the search for points at %s fell short, on %.200s", v, h.Curve())
}

// ValuesAt returns the value of each function at a local point, for p = 2 or 3, to so many significant digits.
//
// For p = 3 the function is (Y - l)/2, where Y is the ordinate and l is linear in x. Its product with (Y + l)/2 is
// (x - x(S))^3. One factor at most can be smaller than Y/2, and that product says by how many digits.
func (h *Group) ValuesAt(ctx context.Context, v local.Place, point Sample, digits int) (selmer.Element, error) {
	ordinate := nf.Int(0)
	if h.P == 3 {
		square := h.Curve().Cubic().Eval(point.X)
		valuations, err := v.Valuations(ctx, point.X.Sub(h.S.X), square.Over(4))
		if err != nil {
			return nil, err
		}
		digits += max(0, 3*valuations[0]-valuations[1])
		if ordinate, _, err = v.NthRoot(ctx, square, 2, digits); err != nil {
			return nil, err
		}
	}
	if point.negated {
		ordinate = ordinate.Neg()
	}
	return seq.Map(h.Factors, func(l *Factor) nf.Elem { return l.Function.At(point.X, ordinate) }), nil
}
