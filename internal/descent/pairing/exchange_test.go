package pairing

import (
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seeded"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/curve/mordell"
	"desc/internal/descent/cohom"
)

// The two kinds of lift solve different norm equations in different fields, and give one matrix.
func TestExchangedLiftsGiveTheSamePairing(t *testing.T) {
	for _, c := range []struct {
		curve string
		p     int
	}{
		{"[-43,-240,-1200,0,0]", 5}, {"[-59,-3290,-115150,0,0]", 5}, {"[-61,-630,-5670,0,0]", 5}, {"[-29,-180,-180,0,0]", 7},
	} {
		s := Must(cohom.SelmerOf(t.Context(), Into(t, Curve(t, c.curve), c.p)))
		want := Must(Between(t.Context(), rowsOf(t, s.Basis), s.Basis, Pushout, 0)).Matrix
		// With no known points the torsion is lifted too, and its row must come out 0.
		got := Must(byExchange(t.Context(), s, Must(newSparseBasis(t.Context(), s, nil)))).Matrix
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: got %v, not %v", c.curve, got, want)
		}
	}
}

// Curves from Cremona's tables, whose kernels have fields of every degree. The rank of the pairing follows from their
// ranks and the analytic orders of Sha. Products of the basis have fields of their own, and must give the same form.
func TestThePairingOfAnyIsogenyOfDegreeFiveOrSeven(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(5)
	for _, c := range []struct {
		label, curve string
		p, rank      int
	}{
		{"275b3", "[0,1,1,-195508,-33338481]", 5, 2},
		{"80106q2", "[1,0,1,-55836545782,5078445845232008]", 5, 2},
		{"150102s1", "[1,-1,0,-10530180,-13149730512]", 5, 2},
		{"50410p2", "[1,1,1,-914210660,10639027575015]", 5, 0},
		{"270175a2", "[0,-1,1,-3040398,2041547598]", 5, 0},
		{"1922c2", "[1,-1,1,-73354752,-241800700097]", 7, 2},
		{"50286n2", "[1,1,1,-1881685,-997191607]", 7, 2},
		{"90354d2", "[1,1,0,-6382494330,-196446593263212]", 7, 2},
	} {
		s := Must(cohom.SelmerOf(ctx, Must(Curve(t, c.curve).Isogenies(ctx, c.p))[0]))
		matrix := Must(OnGroup(ctx, s, Default)).Matrix
		if s.Dim() != 2 || s.P.Rank(matrix) != c.rank {
			t.Errorf("%s: the pairing is %v", c.label, matrix)
		}
		if c.p > 5 {
			continue
		}
		products := fp.Matrix{{1 + random.IntN(4), random.IntN(5)}, {random.IntN(5), 1 + random.IntN(4)}}
		got := Must(byExchange(ctx, s, sparseBasis{classes: products, change: fp.Identity(2)})).Matrix
		if want := s.P.Mul(products, matrix, 2); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: the rows of %v are %v, not %v", c.label, products, got, want)
		}
	}
}

// A twist of a curve with a point of order 5 has none. The pairing checks itself, and its rank does not depend on the model.
func TestThePairingOnRandomTwists(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(6)
	for found := 0; found < seeded.Trials(4); {
		b, d, zero := nf.Frac(2+random.IntN(200), 1+random.IntN(200)), nf.Int([]int{-1, 2, -3, 5, -7, 13}[random.IntN(6)]), nf.Int(0)
		e := Must(mordell.Twist(Must(ec.Over(nf.Q, [5]nf.Elem{nf.Int(1).Sub(b), b.Neg(), b.Neg(), zero, zero})), d))
		groups := seq.Map([]*ec.Curve{e, RandomModel(random, e).To}, func(e *ec.Curve) *cohom.Selmer {
			return Must(cohom.SelmerOf(ctx, Into(t, e, 5)))
		})
		for i, s := range groups[0].Sides() {
			rank := s.P.Rank(Must(OnGroup(ctx, s, Default)).Matrix)
			if other := s.P.Rank(Must(OnGroup(ctx, groups[1].Sides()[i], Default)).Matrix); other != rank {
				t.Errorf("the pairing for %s has the ranks %d and %d", e, rank, other)
			}
			found += min(rank, 1)
		}
	}
}

// The first curve has a Selmer group of dimension 2 that holds its torsion, so the pairing is 0 there.
func TestWeilMethodAtSeven(t *testing.T) {
	for _, curve := range []string{"[5/49,-484/343,-484/343,0,0]", "[-29,-180,-180,0,0]"} {
		s := Must(cohom.SelmerOf(t.Context(), Into(t, Curve(t, curve), 7)))
		got, want := Must(OnGroup(t.Context(), s, Weil)).Matrix, Must(OnGroup(t.Context(), s, Pushout)).Matrix
		if !slices.EqualFunc(got, want, slices.Equal) || s.Dim() == 2 && s.P.Rank(got) != 0 {
			t.Errorf("%s: got %v, not %v", curve, got, want)
		}
	}
}
