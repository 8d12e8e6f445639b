package rank

import (
	"slices"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
	"desc/internal/curve/mordell"
	"desc/internal/descent/cohom"
	"desc/internal/descent/fielddescent"
)

func usesMethod(r *Result, method string) bool {
	return slices.ContainsFunc(r.Steps, func(s Step) bool { return s.Needed && s.Method == method })
}

// The first curve has two independent points. The others are in the tables of Cremona and the LMFDB, with Sha of order 4 or 9.
func TestRanksOverNumberFields(t *testing.T) {
	for _, row := range []struct {
		field, ainvs string
		rank         int
		opts         Options
	}{
		{"a^2-a-232", "2-a,18+3*a,209+9*a,2581+175*a,852-55*a", 2, Options{}},
		{"a^2-a+5", "0,0,a+1,15*a+29,50*a-181", 0, Options{}},
		{"a^3-a^2+1", "0,-a^2-a+1,a^2+1,23*a^2-56*a+3,20*a^2-169*a+96", 0, Options{}},
		{"a^2-10", "0,-1,0,758*a-2888,22188*a-75970", 1, Options{}},
		{"a^2-10", "0,-a-1,0,2*a-4,4*a-13", 0, Options{IsogeniesOnly: true}},
	} {
		r := fixture.Must(Of(t.Context(), fixture.CurveOver(fixture.FieldOfA(row.field), row.ainvs), row.opts))
		if r.Lower() != row.rank || r.Upper != row.rank || !strings.Contains(r.String(), "over Q(a) with") {
			t.Errorf("%s\nThe rank is %d.", r, row.rank)
		}
	}
}

// The rank over Q(sqrt d) is that of the curve plus that of its twist. So the descents over Q check those over K.
func TestDescentOverAQuadraticFieldAgreesWithTheTwist(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for i := range 6 {
		d := []int{-1, 2, -3, 5, -5, 10}[i]
		e, err := ec.FromInts(random.IntN(2), random.IntN(5)-2, i%2, random.IntN(21)-10, i%2*random.IntN(9))
		if err != nil {
			continue
		}
		below, twist := fixture.Must(Of(ctx, e, Options{})), fixture.Must(Of(ctx, fixture.Must(mordell.Twist(e, nf.Int(d))), Options{}))
		over := fixture.RandomModel(random, e.BaseChange(nf.Radical(nf.Q, 2, nf.Int(d), "a"))).To
		s := fixture.Must(fixture.Must(cohom.OfTwo(ctx, over)).Selmer(ctx))
		rank, bound := below.Lower()+twist.Lower(), s.Bound()-s.P.Rank(fixture.Must(s.PairingBy(ctx, fielddescent.Pairer(s))))
		if r := fixture.Must(Of(ctx, over, Options{})); bound < rank || (bound-rank)%2 != 0 || r.Lower() != rank || r.Upper != rank {
			t.Errorf("%s\nOver Q the ranks add up to %d, and the 2-descent over K gives %d.", r, rank, bound)
		}
	}
}

// The class group of this field is out of reach, but the curve comes from Q. By Tunnell's theorem 1 is not a congruent number,
// and by Heegner's a prime that is 5 modulo 8 is, with rank 1.
func TestTheTwistServesWhereTheClassGroupIsOutOfReach(t *testing.T) {
	k := fixture.FieldOfA("a^2-1000000000000000000000000000000000000000000000000000000001773")
	if r := fixture.Must(Of(t.Context(), fixture.CurveOver(k, "0,0,0,-1,0"), Options{NoSearch: true})); r.Upper != 1 || !usesMethod(r, "twist") {
		t.Error(r)
	}
}

func TestAModelOverQIsFoundInDisguise(t *testing.T) {
	ctx := t.Context()
	for _, k := range []*nf.Field{fixture.FieldOfA("a^2-a+6"), fixture.FieldOfA("a^3+a+6")} {
		e := fixture.RandomModel(arith.NewRandom(2), fixture.CurveOver(k, "0,0,1,-1,0")).To
		q := fixture.Must(fixture.Must(e.Integers(ctx)).MaximalSubfields(ctx, e.Primes))[0]
		if _, ok, _ := fixture.Must(modelOver(ctx, q, e)).IsomorphismTo(ctx, e); !ok {
			t.Errorf("the model over Q does not become %s", e)
		}
		if below := fixture.Must(modelOver(ctx, q, fixture.Must(mordell.Twist(e, k.Gen())))); below != nil {
			t.Errorf("a twist by an element of norm 6 is said to come from %s", below)
		}
	}
}

// Over Q(sqrt m, sqrt n) the rank is the sum of those of four twists. By Tunnell's and Heegner's theorems, 1 and 2 are
// not congruent numbers, and a prime p = 7 modulo 8 and 2p are, with rank 1. No class group of this field is in reach.
func TestTheRankOverABiquadraticField(t *testing.T) {
	p := arith.Int(1_000_000_000_000_000_031)
	two := nf.Radical(nf.Q, 2, nf.Int(2), "s")
	e := fixture.Curve(t, "[-1,0]").BaseChange(nf.Radical(two, 2, nf.Big(p), "r"))
	if r := fixture.Must(Of(t.Context(), e, Options{NoSearch: true})); r.Upper != 2 || !usesMethod(r, methodTwist) {
		t.Error(r)
	}
}

// Each method has the same facts over Q and over K, and each descent says what follows for Sha.
func TestStepsHaveTheSameKeysOverEveryField(t *testing.T) {
	keys := func(e *ec.Curve) map[string][]string {
		found := map[string][]string{}
		for _, isogeniesOnly := range []bool{false, true} {
			j := newJob(e, Options{NoSearch: true, IsogeniesOnly: isogeniesOnly})
			fixture.Must(0, j.begin(t.Context()))
			fixture.Must(0, j.work(t.Context()))
			if len(j.sha()) == 0 || len(j.descents) == 0 {
				t.Errorf("%s has nothing on Sha, or nothing to check", e)
			}
			for _, step := range j.steps {
				found[step.Method] = seq.Map(step.Facts, func(f Fact) string { return f.Name })
			}
		}
		return found
	}
	// The curve of Lind and Reichardt has Sha = (Z/2)^2 over Q, and keeps it over a field of odd degree.
	e := fixture.Curve(t, "[17,0]")
	overQ, overK := keys(e), keys(e.BaseChange(fixture.FieldOfA("a^3-a-1")))
	for _, method := range []string{methodTwo, methodIsogeny, methodIsogenyPairing} {
		if len(overQ[method]) == 0 || !slices.Equal(overQ[method], overK[method]) {
			t.Errorf("%s has the facts %v over Q, and %v over K", method, overQ[method], overK[method])
		}
	}
}

func TestADescentOutOfReachIsSkippedAndPointsAreStillFound(t *testing.T) {
	r := fixture.Must(Of(t.Context(), fixture.CurveOver(fixture.FieldOfA("a^7-1000*a+1009"), "0,0,1,a,0"), Options{}))
	skipped := slices.ContainsFunc(r.Steps, func(s Step) bool { return s.Method == "2-descent" && s.Status == Skipped })
	if r.Upper != Unknown || r.Lower() < 1 || !skipped {
		t.Error(r)
	}
}
