package fieldquartic

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	. "desc/internal/curve/fixture"
	"desc/internal/model"
	"desc/internal/model/quartic"
	"desc/internal/numbers/local"
)

func randomQuartic(t *testing.T, random *rand.Rand, k *nf.Field, size int) *Quartic {
	for {
		g := seq.Map(make([]int, 5), func(int) nf.Elem { return RandomElement(random, k, size) })
		if q, err := New(t.Context(), k, g, new(arith.Primes)); err == nil {
			return q
		}
	}
}

// disguised changes the variables by a matrix with large entries, and scales y.
func disguised(random *rand.Rand, q *Quartic) *Quartic {
	for {
		c := seq.Map(make([]int, 5), func(int) nf.Elem { return RandomElement(random, q.Field(), 9) })
		if !c[0].Mul(c[3]).Equal(c[1].Mul(c[2])) && !c[4].IsZero() {
			shear := nf.Poly{c[0].Pow(5), nf.Int(1)}
			return q.substituted(nf.Poly(c[:2]).Compose(shear), nf.Poly(c[2:4]).Compose(shear), c[4])
		}
	}
}

func discriminantNorm(q *Quartic) nf.Elem {
	return q.Equation.Disc().In(q.Field()).AbsoluteNorm().Square()
}

// A quartic with the point (0 : 1 : 1) is hidden. Its small model must show a point again.
func TestSmallUndoesADisguise(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for _, k := range AwkwardFields() {
		// Only with principal ideals and small units is the model sure to be minimal.
		classes := Must(Must(k.MaximalOrder(ctx, new(arith.Primes))).ClassGroup(ctx))
		easy := len(classes.Invariants) == 0 && Must(classes.Regulator(ctx)).Cmp(big.NewFloat(3)) < 0
		for range 3 {
			g := slices.Concat(nf.Poly{nf.Int(1)}, randomQuartic(t, random, k, 3).Equation.G[1:])
			q := Must(New(ctx, k, g, new(arith.Primes)))
			small := Must(disguised(random, q).Small(ctx, nil))
			bits := slices.Max(seq.Map(small.Equation.G, nf.Elem.Bits))
			if bits > 14 || easy && nf.Compare(discriminantNorm(small), discriminantNorm(q)) > 0 || !arith.Equals(Must(q.Order.Denominator(ctx, small.Equation.G...)), 1) {
				t.Errorf("%s became %s", q, small)
			}
			p := Must(small.Search(ctx, 1e5, true))
			if len(p) != 1 || small.CheckPoint(p[0]) != nil || !q.Curve.Contains(Must(small.Image(ctx, p[0]))) {
				t.Errorf("the search on %s gave %v", small, p)
			}
		}
	}
}

// A place of degree 1 has the same completion as the place of Q below it, and one of odd degree keeps a quartic insoluble.
func TestSolubilityAgreesWithThatOverQ(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(2)
	primes := seq.Map([]int{2, 3, 5, 37, 41}, arith.Int)
	for _, k := range AwkwardFields() {
		for range 25 {
			g := seq.Map(make([]int, 5), func(int) nf.Elem {
				return nf.Int(random.IntN(9) - 4).Mul(nf.Big(primes[random.IntN(len(primes))]).Pow(random.IntN(3)))
			})
			g = nf.Poly(g).Scale(nf.Big(primes[random.IntN(len(primes))]))
			below, err := quartic.New(g, new(arith.Primes))
			if err != nil {
				continue
			}
			q := Must(New(ctx, k, g, new(arith.Primes)))
			for _, v := range Must(local.Of(ctx, q.Order, primes)) {
				want := Must(below.IsSolubleAt(ctx, local.Numbered(v.Number())))
				x, got, err := q.LocalPoint(ctx, v, nf.Ints(0, -1, 1))
				if err != nil || got != want && (want || v.Degree()%2 == 1) {
					t.Fatalf("%s at %s: %t, %v", q, v, got, err)
				}
				if got && (x.IsZero() || x.IsOne() || slices.Contains(Must(Must(v.Squares(ctx)).Logs(ctx, q.Equation.G.Eval(x)))[0], 1)) {
					t.Errorf("%s is not a point of %s at %s", x, q, v)
				}
			}
		}
	}
}

func TestObstructionsDoNotDependOnTheModel(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(3)
	for _, k := range AwkwardFields()[:6] {
		for range 4 {
			q := randomQuartic(t, random, k, 2)
			q = Must(New(ctx, k, q.Equation.G.Scale(RandomElement(random, k, 3).Times(2).Add(nf.Int(1))), new(arith.Primes)))
			if want, got := Must(q.Obstructions(ctx)), Must(disguised(random, q).Obstructions(ctx)); !slices.EqualFunc(want, got, local.Place.Equal) {
				t.Errorf("%s is obstructed at %v, and in disguise at %v", q, want, got)
			}
		}
	}
}

func TestTheSieveLosesNoPoint(t *testing.T) {
	ctx := t.Context()
	for _, k := range AwkwardFields()[:4] {
		q := Must(New(ctx, k, InGenerator(k, "1,-2*a,a^2+2,-2*a-3,4"), new(arith.Primes)))
		box := side{q.Order.Basis(), halfBox(2, 3)}
		want := collector{q: q}
		Must(0, want.try(ctx, nf.Int(1), nf.Int(0)))
		for j := range box.values {
			for i := range box.symmetric().values {
				Must(0, want.try(ctx, box.symmetric().at(i), box.at(j)))
			}
		}
		same := func(p, r model.Point) bool { return slices.EqualFunc(p, r, nf.Elem.Equal) }
		if got := Must(q.FindPoints(ctx, arith.Int(9), false)); len(got) < 4 || !slices.EqualFunc(got, want.points, same) {
			t.Errorf("%s has the points %v, not %v", q, want.points, got)
		}
	}
}
