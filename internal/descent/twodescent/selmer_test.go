package twodescent

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/descent/cohom"
	"desc/internal/descent/pairing"
)

// sample returns the tabulated curves and random ones, on models that are not minimal or integral.
func sample(random *rand.Rand, count int) (curves []*ec.Curve) {
	for _, c := range tabulated {
		curves = append(curves, curve(c.a))
	}
	for range count {
		e, err := ec.FromInts(random.IntN(2), random.IntN(3), random.IntN(2), random.IntN(2000)-1000, random.IntN(20000)-10000)
		switch a, b := 1+random.IntN(300), 1+random.IntN(300); {
		case err != nil || random.IntN(3) == 0:
			e = WithTwoIsogeny(random, 300)
		case random.IntN(2) == 0:
			e = Must(ec.FromInts(0, a-b, 0, -a*b, 0))
		}
		curves = append(curves, e.Change(nf.Frac(1+random.IntN(3), 1+random.IntN(3)), nf.Frac(random.IntN(5), 3), nf.Int(random.IntN(2)), nf.Int(1)).To)
	}
	return curves
}

// gp's ellrank is the second opinion. It gives the bound, the rank of the pairing, and points.
func TestSelmerGroupAndPairingAgreeWithEllrank(t *testing.T) {
	if _, err := exec.LookPath("gp"); err != nil {
		t.Skip("gp is not installed")
	}
	ctx, curves, paired := t.Context(), sample(arith.NewRandom(1), 90), 0
	gp := exec.CommandContext(ctx, "gp", "-q", "-f", "-s", "100M")
	gp.Stdin = strings.NewReader(strings.Join(seq.Map(curves, func(e *ec.Curve) string {
		return fmt.Sprintf(`r = ellrank(ellinit(%s)); print(strjoin(concat([[r[2], r[3]], concat(concat([[]], r[4]))]), " "))`, e.Coefficients())
	}), "\n"))
	lines := slices.Collect(strings.Lines(string(Must(gp.Output()))))
	if len(lines) != len(curves) {
		t.Fatalf("gp answered for %d curves of %d", len(lines), len(curves))
	}
	for i, e := range curves {
		numbers := seq.Map(strings.Fields(lines[i]), func(word string) nf.Elem {
			q, _ := new(big.Rat).SetString(word)
			return nf.Rat(q)
		})
		upper, rank := int(numbers[0].Num().Int64()), int(numbers[1].Num().Int64())
		var points []ec.Point
		for p := range slices.Chunk(numbers[2:], 2) {
			points = append(points, ec.Point{X: p[0], Y: p[1]})
		}
		s := Must(SelmerOf(ctx, e))
		matrix, images := Must(s.Pairing(ctx)), Must(s.Images(ctx, points))
		if s.FreeDim() != upper+rank || F2.Rank(matrix) != rank || len(Must(s.Kernel(ctx, images[:len(images)/2]))) != upper {
			t.Errorf("%s: %s with the pairing %v, against %s", e, s, matrix, lines[i])
		}
		if s.CheckPairing(matrix, images) != nil || F2.Rank(slices.Concat(images, s.Torsion)) != len(images)+s.H.KernelDim() {
			t.Errorf("%s: the points %v have the coordinates %v", e, points, images)
		}
		paired += rank
	}
	if paired < 16 {
		t.Errorf("the pairings had rank %d in all", paired)
	}
}

func TestPointsOfACoveringHaveItsClass(t *testing.T) {
	ctx, random, found := t.Context(), arith.NewRandom(2), 0
	for _, e := range sample(random, 30) {
		s := Must(SelmerOf(ctx, e))
		coordinates := seq.Map(make(fp.Vector, s.Dim()), func(int) int { return random.IntN(2) })
		c := Must(s.Element(ctx, coordinates))
		// A square factor changes nothing.
		q := Must(Covering(ctx, Must(s.H.Class(ctx, c.Rep().Mul(s.H.Field().Gen().Times(1009).Add(nf.Int(10007)).Square())))))
		if level := q.Disc().Div(Must(e.Minimal(ctx)).To.Disc); !level.IsOne() && !level.Equal(nf.Int(4096)) {
			t.Errorf("%s is not minimal for %s", q, e)
		}
		for _, p := range Must(q.FindPoints(ctx, arith.Int(30), false)) {
			image := Must(q.Image(ctx, p))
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
		s := Must(SelmerOf(ctx, e))
		a := s.H.Field().Gen().Sub(nf.Int(random.IntN(20)))
		c, err := s.H.Class(ctx, a.Mul(a.Norm()))
		if err != nil {
			continue
		}
		_, member, _ := s.Coordinates(ctx, c)
		q, err := Covering(ctx, c)
		if soluble := !fault.Is(err, fault.Insoluble) && len(Must(Must(q, err).Obstructions(ctx))) == 0; soluble != member {
			t.Errorf("%s: membership of %s is %v", e, c, member)
		}
	}
}

// The kernel of the pairing on the Selmer group of the dual isogeny is the image of the 2-Selmer group.
func TestIsogenyPairingCutsOutTheTwoSelmerGroup(t *testing.T) {
	ctx, random, paired := t.Context(), arith.NewRandom(4), 0
	for range 60 {
		e := WithTwoIsogeny(random, 300)
		d, s := Must(SelmerOf(ctx, e)), Must(cohom.SelmerOf(ctx, Into(t, e, 2)))
		rank := F2.Rank(Must(pairing.OnGroup(ctx, s, pairing.Default)).Matrix)
		if want := d.FreeDim(); s.Bound()-rank != want {
			t.Errorf("%s: the bound is %d - %d, not %d", e, s.Bound(), rank, want)
		}
		paired += rank
	}
	if paired < 6 {
		t.Errorf("the pairings had rank %d in all", paired)
	}
}
