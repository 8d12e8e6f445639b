package twodescent

import (
	"math/rand/v2"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/descent/isogenydescent"
	"desc/internal/descent/pairing"
)

// sample returns the tabulated curves and random ones, on models that are not minimal or integral.
func sample(random *rand.Rand, count int) (curves []*ec.Curve) {
	for _, c := range tabulated {
		curves = append(curves, curve(c.a))
	}
	for range count {
		e, err := ec.FromInts(random.IntN(2), random.IntN(3), random.IntN(2), random.IntN(2000)-1000, random.IntN(20000)-10000)
		if err != nil || random.IntN(2) == 0 {
			e = WithTwoIsogeny(random, 40)
		}
		curves = append(curves, e.Change(nf.Frac(1+random.IntN(3), 1+random.IntN(3)), nf.Frac(random.IntN(5), 3), nf.Int(random.IntN(2)), nf.Int(1)).To)
	}
	return curves
}

func TestSelmerGroupAndPairingAgreeWithLibpari(t *testing.T) {
	ctx, paired := t.Context(), 0
	for _, e := range sample(arith.NewRandom(1), 40) {
		d := Must(Of(ctx, e))
		s, want := Must(d.Selmer(ctx)), Must(d.Run(ctx, 0, nil))
		matrix, images := Must(s.Pairing(ctx)), Must(s.Images(ctx, want.Points))
		if s.Dim() != want.Selmer || F2.Rank(matrix) != want.Pairing {
			t.Errorf("%s: %s with the pairing %v, against %+v", e, s, matrix, want)
		}
		if F2.Rank(F2.Mul(images, matrix, s.Dim())) > 0 || F2.Rank(slices.Concat(images, s.Torsion)) != len(images)+d.Torsion {
			t.Errorf("%s: the points %v have the coordinates %v", e, want.Points, images)
		}
		paired += want.Pairing
	}
	if paired < 8 {
		t.Errorf("the pairings had rank %d in all", paired)
	}
}

func TestPointsOfACoveringHaveItsClass(t *testing.T) {
	ctx, random, found := t.Context(), arith.NewRandom(2), 0
	for _, e := range sample(random, 30) {
		s := Must(Must(Of(ctx, e)).Selmer(ctx))
		coordinates := nf.Each(make(fp.Vector, s.Dim()), func(int) int { return random.IntN(2) })
		c := Must(s.Element(ctx, coordinates))
		// A square factor changes nothing.
		q := Must(Must(s.H.Class(ctx, c.Rep.Mul(s.H.L.Gen().Times(1009).Add(nf.Int(10007)).Square()))).Covering(ctx))
		if level := q.Disc().Div(Must(e.Minimal(ctx)).To.Disc); !level.IsOne() && !level.Equal(nf.Int(4096)) {
			t.Errorf("%s is not minimal for %s", q, e)
		}
		for _, p := range Must(q.Points(ctx, 30, false)) {
			image := q.Map.Apply(p)
			if found++; !e.Contains(image) || !Must(Must(s.H.Image(ctx, image)).Equal(ctx, c)) {
				t.Errorf("%v on %s maps to %s on %s", p, q, image, e)
			}
		}
	}
	if found < 30 {
		t.Errorf("only %d points were found", found)
	}
}

func TestClassesOutsideTheSelmerGroupAreObstructed(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(3)
	for _, e := range sample(random, 10) {
		s := Must(Must(Of(ctx, e)).Selmer(ctx))
		a := s.H.L.Gen().Sub(nf.Int(random.IntN(20)))
		c, err := s.H.Class(ctx, a.Mul(a.Norm()))
		if err != nil {
			continue
		}
		_, member, _ := s.Coordinates(ctx, c)
		q, err := c.Covering(ctx)
		if soluble := !fault.Is(err, fault.Insoluble) && len(Must(Must(q, err).Obstructions(ctx))) == 0; soluble != member {
			t.Errorf("%s: membership of %s is %v", e, c.Rep, member)
		}
	}
}

// The kernel of the pairing on the Selmer group of the dual isogeny is the image of the 2-Selmer group.
func TestIsogenyPairingCutsOutTheTwoSelmerGroup(t *testing.T) {
	ctx, random, paired := t.Context(), arith.NewRandom(4), 0
	for range 60 {
		e := WithTwoIsogeny(random, 300)
		d, s := Must(Of(ctx, e)), Must(isogenydescent.Of(ctx, Into(t, e, 2)))
		rank := F2.Rank(Must(pairing.OnGroup(ctx, s, pairing.Default)).Matrix)
		if want := len(Must(d.fields.Quartics(ctx))) - d.Torsion; s.Bound()-rank != want {
			t.Errorf("%s: the bound is %d - %d, not %d", e, s.Bound(), rank, want)
		}
		paired += rank
	}
	if paired < 6 {
		t.Errorf("the pairings had rank %d in all", paired)
	}
}
