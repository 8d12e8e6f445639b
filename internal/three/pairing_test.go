package three

import (
	"math/big"
	"testing"

	"desc/internal/ec"
	"desc/internal/fault"
	"desc/internal/nf"
)

func largeCurve(a ...string) *ec.Curve {
	return must(ec.New([5]nf.Elem(nf.Each(a, func(text string) nf.Elem {
		n, _ := new(big.Int).SetString(text, 10)
		return nf.Big(n)
	}))))
}

func TestPublishedPairings(t *testing.T) {
	for _, row := range []struct {
		source              string
		e                   *ec.Curve
		rows, columns, rank int
		bound               int
	}{
		{"van Beek 7.2.1", curve(0, 361, 0, -304, 64), 2, 3, 2, 0},
		{"van Beek 7.2.2", largeCurve("65665682140851", "-1481220605116015166345388222", "12411885028385166662473273808099951567130", "0", "0"), 3, 5, 2, 2},
		{"van Beek 7.2.3", largeCurve("3412915561", "7783205086201291110", "8629378603862287301735591250", "0", "0"), 1, 5, 0, 4},
		// Here Sha[3] = (Z/3)^2 by Cremona's tables, and Sel(phi) holds half of it.
		{"5514a2", curve(1, 0, 0, -18264, -951768), 1, 3, 1, 0},
	} {
		s := must(SelmerOf(t.Context(), row.e))
		p := must(s.Pairing(t.Context()))
		if p.Rows.Dim() != row.rows || s.Dim() != row.columns || F3.Rank(p.Matrix) != row.rank || s.Bound()-p.Rank() != row.bound {
			t.Errorf("%s: the matrix is %v, and the bound %d", row.source, p.Matrix, s.Bound()-p.Rank())
		}
	}
}

// 160398z3 has rank 1 and Sha[3] = (Z/3)^2, by Cremona's tables.
func TestPointsLieInTheKernel(t *testing.T) {
	ctx, e := t.Context(), curve(1, -1, 0, -1191225852, 15825136015818)
	s := must(SelmerOf(ctx, e))
	p, d := must(s.Pairing(ctx)), must(s.Modulo(ctx, nil))
	soluble := 0
	for i := range d.Count {
		if len(must(must(d.Covering(ctx, i)).Points(ctx, 300))) > 0 {
			soluble++
			if err := p.CheckKernel([][]int{d.Coordinates(i)}); err != nil {
				t.Error(err)
			}
		}
	}
	if soluble != 4 || p.Rank() != 2 {
		t.Errorf("%d cubics have points, and the pairing is %v", soluble, p.Matrix)
	}
}

func TestThePairingNeedsARationalKernel(t *testing.T) {
	if _, err := must(SelmerOf(t.Context(), curve(0, 1, 1, -85687, -9682913))).Pairing(t.Context()); !fault.Is(err, fault.Unsupported) {
		t.Errorf("got %v", err)
	}
}
