package pairing

import (
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
	"desc/internal/numbers/local"
)

// withSha returns Selmer groups of every twist class on which the pairing is not zero.
func withSha(t *testing.T) (groups []*cohom.Selmer) {
	ctx, random := t.Context(), arith.NewRandom(8)
	for _, delta := range Deltas {
		for try := 0; ; try++ {
			if try == 400 {
				t.Fatalf("no pairing was nonzero for Delta = %d", delta)
			}
			s := Must(cohom.SelmerOf(ctx, Into(t, WithThreeIsogeny(random, delta, 300), 3)))
			if s.Dim() >= 2 && s.H.P.Rank(Must(OnGroup(ctx, s, Default)).Matrix) > 0 {
				groups = append(groups, s)
				break
			}
		}
	}
	return groups
}

func TestThePairingIsBilinearAndIndependentOfItsChoices(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(9)
	groups := append(withSha(t), Must(cohom.SelmerOf(ctx, Into(t, Curve(t, "[-7, -30, -90, 0, 0]"), 5))))
	for _, s := range groups {
		p, n := s.H.P, s.Dim()
		matrix := Must(OnGroup(ctx, s, Pushout)).Matrix
		coordinates := fp.Zero(3, n)
		for _, row := range coordinates {
			for j := range row {
				row[j] = random.IntN(int(p))
			}
		}
		// Products of the basis get lifts of their own, which are then changed by a cube and by a class
		// of the dual group that ramifies at new primes.
		classes := seq.Map(coordinates, func(v fp.Vector) cohom.Class { return Must(s.Element(ctx, v)) })
		rows := rowsOf(t, classes)
		twisted := seq.Map(rows, func(r Row) Row {
			chi := r.Lift.M.Gen().Times(1 + random.IntN(9)).Add(nf.Int(11 + 10*random.IntN(9)))
			scale := s.H.Dual.Field().Gen().Times(1 + random.IntN(30)).Add(nf.Int(1 + random.IntN(30)))
			l, extra := r.Lift, Must(s.H.Dual.Order.SupportOf(ctx, s.H.Curve().Primes, scale))
			return Row{r.Class, &lift.Lift{Fibre: l.Fibre, A: l.A, Rho: l.Rho.Mul(l.Sigma(chi)).Div(chi),
				B: l.B.Mul(scale).Div(chi.Pow(int(p))), Primes: arith.Union(l.Primes, extra)}}
		})
		want := p.Mul(p.Mul(coordinates, matrix, n), fp.Transpose(coordinates, n), len(coordinates))
		for seed, rows := range [][]Row{rows, twisted, rows} {
			for _, method := range []Method{Pushout, Weil} {
				if got := Must(Between(ctx, rows, classes, method, seed)).Matrix; !slices.EqualFunc(got, want, slices.Equal) {
					t.Errorf("%s with seed %d gives %v, not %v, on %v for the %s", method, seed, got, want, coordinates, s.H.Isogeny)
				}
			}
		}
	}
}

func TestLocalPairingsOfGlobalClassesAddToZero(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(10)
	nonzero := 0
	for _, delta := range Deltas {
		h := Must(cohom.OfIsogeny(ctx, Into(t, WithThreeIsogeny(random, delta, 20), 3)))
		some := func(h *cohom.Group) nf.Elem {
			return h.Project(h.Field().Gen().Times(1 + random.IntN(50)).Add(nf.Int(1 + random.IntN(50))))
		}
		xi, a, known := some(h.Dual), some(h), new(arith.Primes)
		sum := 0
		for _, v := range arith.Union(Must(h.Order.SupportOf(ctx, known, a, nf.Int(3))), Must(h.Dual.Order.SupportOf(ctx, known, xi))) {
			term := Must(Local(ctx, Must(lift.FibreOf(ctx, h)), local.At(v), xi, a))
			sum, nonzero = sum+term, nonzero+min(term, 1)
		}
		if sum%3 != 0 {
			t.Errorf("%s and %s pair to %d, for the %s", xi, a, sum, h.Isogeny)
		}
	}
	if nonzero < 5 {
		t.Errorf("only %d local terms were not zero", nonzero)
	}
}

func TestPointsLieInTheKernel(t *testing.T) {
	// Van Beek's E9(-11, 28) has a pairing of rank 2 on a group of dimension 4.
	e := Curve(t, "[26671, 160276116, 3518381298432, 0, 0]")
	s := Must(cohom.SelmerOf(t.Context(), Into(t, e, 3)))
	table := Must(OnGroup(t.Context(), s, Default))
	if err := s.CheckPairing(table.Matrix, Must(s.Images(t.Context(), []ec.Point{{X: nf.Int(0), Y: nf.Int(0)}}))); err != nil {
		t.Error(err)
	}
	if s.CheckPairing(table.Matrix, fp.Identity(s.Dim())) == nil {
		t.Error("the whole group passed for the kernel")
	}
}
