package threedescent

import (
	"math/big"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
)

func largeCurve(a ...string) *ec.Curve {
	return Must(ec.New([5]nf.Elem(seq.Map(a, func(text string) nf.Elem {
		n, _ := new(big.Int).SetString(text, 10)
		return nf.Big(n)
	}))))
}

// The ranks are those of the columns that van Beek computes: all in 7.2.1 and 7.2.3, and Sel(phi) in 7.2.2.
func TestPublishedPairings(t *testing.T) {
	for _, row := range []struct {
		example             string
		e                   *ec.Curve
		rows, columns, rank int
	}{
		{"7.2.1", curve(0, 361, 0, -304, 64), 2, 3, 2},
		{"7.2.2", largeCurve("65665682140851", "-1481220605116015166345388222", "12411885028385166662473273808099951567130", "0", "0"), 3, 3, 2},
		{"7.2.3", largeCurve("3412915561", "7783205086201291110", "8629378603862287301735591250", "0", "0"), 1, 5, 0},
	} {
		p := Must(Must(SelmerOf(t.Context(), row.e)).Pairing(t.Context()))
		if len(p.Matrix) != row.rows || F3.Rank(seq.Map(p.Matrix, func(r fp.Vector) fp.Vector { return r[:row.columns] })) != row.rank {
			t.Errorf("%s: the matrix is %v", row.example, p.Matrix)
		}
	}
}

// 160398z3 has rank 1 and Sha[3] = (Z/3)^2, by Cremona's tables.
func TestPointsLieInTheKernel(t *testing.T) {
	ctx, e := t.Context(), curve(1, -1, 0, -1191225852, 15825136015818)
	s := Must(SelmerOf(ctx, e))
	p, d := Must(s.Pairing(ctx)), Must(s.Modulo(ctx, nil))
	soluble := 0
	for i := range d.Count {
		if len(Must(Must(d.Covering(ctx, i)).FindPoints(ctx, arith.Int(300), false))) > 0 {
			soluble++
			if err := p.CheckKernel(fp.Matrix{d.Coordinates(i)}); err != nil {
				t.Error(err)
			}
		}
	}
	if soluble != 4 || p.Rank() != 2 {
		t.Errorf("%d cubics have points, and the pairing is %v", soluble, p.Matrix)
	}
}

func TestThePairingNeedsARationalKernel(t *testing.T) {
	if _, err := Must(SelmerOf(t.Context(), curve(0, 1, 1, -85687, -9682913))).Pairing(t.Context()); !fault.Is(err, fault.Unsupported) {
		t.Errorf("got %v", err)
	}
}
