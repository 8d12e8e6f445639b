package quartic

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/model"
	"desc/internal/numbers/local"
)

func randomQuartic(random *rand.Rand) *Quartic {
	for {
		g := nf.Poly(seq.Map(make([]int, 5), func(int) nf.Elem { return nf.Int(random.IntN(41) - 20) })).Add(nil)
		if q, err := New(g, new(arith.Primes)); err == nil {
			return q
		}
	}
}

func samePlaces(a, b []local.Place) bool {
	return slices.EqualFunc(a, b, local.Place.Equal)
}

func TestLindReichardtCurveIsEverywhereSoluble(t *testing.T) {
	q := Must(New(nf.Ints(-34, 0, 0, 0, 2), new(arith.Primes)))
	if places, points := Must(q.Obstructions(t.Context())), Must(q.FindPoints(t.Context(), arith.Int(100), false)); len(places)+len(points) > 0 {
		t.Errorf("obstructions %v and points %v", places, points)
	}
}

func TestADisguisedQuarticIsMinimisedAndReducedWithItsMap(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	images := func(q *Quartic, bound int) []ec.Point {
		return seq.Map(Must(q.FindPoints(ctx, arith.Int(bound), false)), func(p model.Point) ec.Point { return Must(q.Image(ctx, p)) })
	}
	for range 150 {
		q := Must(model.Small(ctx, randomQuartic(random)))
		disguised := q
		for range 4 {
			n := []int{2, 4, 3, 9, 5, 1000003}[random.IntN(6)]
			disguised = disguised.Changed(Change{nf.Ints(n), nf.Ints(random.IntN(1000), 1), nf.Frac(1+random.IntN(6), 1+random.IntN(6))})
		}
		small := Must(model.Small(ctx, disguised))
		if !small.I.Equal(q.I) || !small.J.Equal(q.J) || slices.ContainsFunc(small.G, func(c nf.Elem) bool { return !c.IsInt() || c.Num().BitLen() > 12 }) {
			t.Errorf("%s came back as %s", q, small)
		}
		if !samePlaces(Must(q.Obstructions(ctx)), Must(disguised.Obstructions(ctx))) {
			t.Errorf("%s and %s differ locally", q, disguised)
		}
		found := images(small, 200)
		for _, p := range images(q, 3) {
			if !q.Map.Curve.Contains(p) || !slices.ContainsFunc(found, p.Equal) {
				t.Errorf("%s is an image of %s, and not of %s", p, q, small)
			}
		}
	}
}

func TestLocalPointsAreWitnesses(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(2)
	for range 200 {
		q := randomQuartic(random)
		places := Must(q.Obstructions(ctx))
		for _, v := range local.OfQ(seq.Map([]int{2, 3, 5, 7, 11, 13}, arith.Int)) {
			x, ok, _ := q.LocalPoint(ctx, v, nf.Ints(0, -1, 1))
			if ok == slices.ContainsFunc(places, v.Equal) {
				t.Fatalf("%s at %s, with the obstructions %v", q, v, places)
			}
			if y := q.G.Eval(x); ok && (x.IsZero() || x.IsOne() || v.IsReal() && y.Sign() <= 0 || !v.IsReal() && !local.IsSquare(y, v.Prime)) {
				t.Errorf("%s has no point with x = %s at %s", q, x, v)
			}
		}
	}
}

// awkward returns a quartic with huge coefficients, or with two, three or four roots very close together.
func awkward(random *rand.Rand) *Quartic {
	number := func(bits int) nf.Elem {
		return nf.Big(arith.Below(random, arith.Pow(arith.Int(2), 1+random.IntN(bits)))).Times(1 - 2*random.IntN(2))
	}
	for {
		g, line, cluster := nf.Ints(1), nf.Poly{number(40), number(40)}, random.IntN(5)
		for i := range 4 {
			if i >= cluster {
				line = nf.Poly{number(200), number(200)}
			}
			g = g.Mul(line)
		}
		if q, err := New(g.Scale(number(300)).Add(nf.Poly{number(3), number(3), number(3), number(3), number(3)}), new(arith.Primes)); err == nil {
			return q
		}
	}
}

func TestEquivalentQuarticsHaveOneReducedForm(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(3)
	symmetric := []nf.Poly{nf.Ints(1, 0, 0, 0, 1), nf.Ints(0, 1, 0, 0, 1), nf.Ints(2, 3, 5, 3, 2), nf.Ints(1, 8, 12, 8, 4), nf.Ints(0, -1, 0, 1), nf.Ints(1, 6, -3, -8, 5), nf.Ints(0, 1, -4, 1, 1)}
	for try := range 400 {
		q := awkward(random)
		switch try % 4 {
		case 0:
			q = Must(New(symmetric[try/4%len(symmetric)], new(arith.Primes)))
		case 1:
			q = randomQuartic(random)
		}
		c, content := chartOf(q.G)
		for range random.IntN(40) {
			c = c.shifted(arith.Int(random.IntN(2001) - 1000)).swapped()
		}
		other := Must(New(c.g.poly().Scale(content), new(arith.Primes)))
		if a, b := Must(q.Reduce(ctx)).(*Quartic), Must(other.Reduce(ctx)).(*Quartic); !a.G.Equal(b.G) || !a.I.Equal(q.I) || !a.J.Equal(q.J) {
			t.Errorf("%s reduces to %s and to %s", q, a, b)
		}
	}
}

// The minimal models of y^2 = (x^2 - p^4)(x^2 + 1) at p are three, and x -> px leads to the middle one.
func TestTheMiddleMinimalModelIsTaken(t *testing.T) {
	for _, p := range []int{3, 7, 1009} {
		q, primes := Must(New(nf.Ints(-p*p*p*p, 0, 1).Mul(nf.Ints(1, 0, 1)), new(arith.Primes))), []*big.Int{arith.Int(p)}
		want := Must(Must(New(nf.Ints(-p*p, 0, 1).Mul(nf.Ints(1, 0, p*p)), new(arith.Primes))).Reduce(t.Context())).(*Quartic)
		for _, start := range []nf.Poly{nf.Ints(0, 1), nf.Ints(0, p*p), nf.Ints(5, p*p*p)} {
			moved := q.Changed(Change{start, nf.Ints(1), nf.Int(1)})
			if small := Must(SmallCovering(t.Context(), moved.G, moved.Map.Curve, primes)); !small.G.Equal(want.G) {
				t.Errorf("%s gives %s, not %s", moved, small, want)
			}
		}
	}
}
