package quadrics

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	. "desc/internal/curve/fixture"
	"desc/internal/model"
	"desc/internal/numbers/local"
)

func ints(coeffs ...int) []nf.Elem { return seq.Map(coeffs, nf.Int) }

// randomPair returns a covering of its minimal Jacobian. If pointed, (1 : 0 : 0 : 0) lies on it. Each
// coefficient is multiplied by a random power of p.
func randomPair(t *testing.T, random *rand.Rand, pointed bool, p int) *Covering {
	form := func() []nf.Elem {
		return zmat.Build(terms, func(i int) nf.Elem {
			if pointed && i == 0 {
				return nf.Int(0)
			}
			return nf.Int(random.IntN(9) - 4).Mul(nf.Int(p).Pow(random.IntN(3)))
		})
	}
	for {
		if pair, err := New(form(), form()); err == nil {
			return pair.Over(Must(pair.MinimalCurve(t.Context(), new(arith.Primes))))
		}
	}
}

// disguise returns a change made of shears, and of scalings by the given numbers.
func disguise(random *rand.Rand, scalings ...int) Change {
	step := func(n, scale int) matrix.Matrix {
		i, j, c := random.IntN(n), 1+random.IntN(n-1), random.IntN(41)-20
		return matrix.Build(n, n, func(row, column int) nf.Elem {
			switch {
			case row == i && column == i:
				return nf.Int(scale)
			case row == column:
				return nf.Int(1)
			case row == i && column == (i+j)%n:
				return nf.Int(c)
			}
			return nf.Int(0)
		})
	}
	t := Change{matrix.Identity(2), matrix.Identity(4)}
	for _, scale := range scalings {
		t = t.Then(Change{step(2, 1+random.IntN(2)), step(4, 1).Mul(step(4, scale)).Mul(step(4, 1))})
	}
	return t
}

func TestTheWorkedExampleOf7823(t *testing.T) {
	ctx := t.Context()
	pair := Must(New(ints(1, 1, 1, 0, -1, 0, -1, 1, 2, 2), ints(0, 1, 1, 2, 0, 1, 2, 2, -1, 0)))
	e := Curve(t, "[0,0,0,0,7823]")
	if !pair.C4.Equal(e.C4) || !pair.C6.Equal(e.C6) {
		t.Errorf("the invariants are %s and %s", pair.C4, pair.C6)
	}
	// The generator that Stoll found by 4-descent.
	const x = "2263582143321421502100209233517777/143560497706190989485475151904721"
	if p := Must(pair.Over(e).Image(ctx, ints(590, -474, 332, -207))); !e.Contains(p) || p.X.String() != x {
		t.Errorf("the image is %s", p)
	}
}

func TestDegeneratePairsAreRefused(t *testing.T) {
	for why, forms := range map[string][2][]nf.Elem{
		"not independent": {ints(1, 0, 0, 0, 1, 0, 0, 1, 0, 1), ints(2, 0, 0, 0, 2, 0, 0, 2, 0, 2)},
		"is a cone":       {ints(1, 0, 0, 0, 1, 0, 0, 1, 0, 0), ints(1, 0, 0, 0, 2, 0, 0, 3, 0, 0)},
		"repeated root":   {ints(1, 0, 0, 0, 1, 0, 0, 1, 0, 1), ints(1, 0, 0, 0, 1, 0, 0, 2, 0, 3)},
	} {
		if _, err := New(forms[0], forms[1]); !errors.Is(err, fault.ErrSingular) || !strings.Contains(err.Error(), why) {
			t.Errorf("%s: %v", why, err)
		}
	}
}

func TestADisguisedPairIsMinimisedAndReducedWithItsMap(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for try := range 240 {
		p := []int{2, 3, 5, 7, 101, 1_000_003}[try%6]
		c := randomPair(t, random, true, []int{1, min(p, 101)}[try/6%2])
		disguised := Must(c.Transform(disguise(random, slices.Repeat([]int{p}, 1+random.IntN(6))...)))
		minimal := Must(disguised.Minimise(ctx)).(*Covering)
		small := Must(minimal.Reduce(ctx)).(*Covering)
		change := minimal.Change.Then(*small.Change)
		if !small.C4.Equal(c.Curve.C4) || !small.C6.Equal(c.Curve.C6) || !small.den.IsOne() || small.forms.bits() > 2*c.forms.bits()+2 {
			t.Fatalf("%s came back as %s", c, small)
		}
		if !Must(disguised.Transform(change)).Equal(small.Pair) {
			t.Fatalf("the change does not take %s to %s", disguised, small)
		}
		point := ints(1, 0, 0, 0)
		moved, _, _ := disguised.Change.Then(change).Matrix.Solve(ctx, point)
		if got, want := Must(small.Image(ctx, moved)), Must(c.Image(ctx, point)); !got.Equal(want) || !c.Curve.Contains(got) {
			t.Fatalf("%s and %s map one point to %s and %s", c, small, want, got)
		}
	}
}

func TestReductionUndoesAHugeShear(t *testing.T) {
	random := arith.NewRandom(2)
	for range 5 {
		c, shear := randomPair(t, random, false, 1), disguise(random, slices.Repeat([]int{1}, 60)...)
		shear.Pencil = matrix.Identity(2)
		if reduced, change, err := Must(c.Transform(shear)).Pair.Reduce(t.Context()); err != nil || reduced.forms.bits() > 4 || !change.Det().IsOne() {
			t.Errorf("%s came back as %s (%v)", c, reduced, err)
		}
	}
}

// liftsFrom searches the lattices above the points modulo p for a smooth point, which Hensel's lemma lifts.
// A singular point v leads to the lattice of the vectors that are multiples of v modulo p.
func liftsFrom(r restriction, p int) bool {
	q := zmat.Of(p)
	for n := 1; n < p*p*p*p; n++ {
		v := zmat.Ints(n%p, n/p%p, n/p/p%p, n/p/p/p)
		first := slices.IndexFunc(v, func(x zmat.Int) bool { return !x.IsZero() })
		if !v[first].IsOne() || !q.Divides(r.forms[0].at(v)) || !q.Divides(r.forms[1].at(v)) || zmat.IsZero(zmat.Mod(zmat.Combine(v, r.basis), q)) {
			continue
		}
		if Must(zmat.Kernel(zmat.Matrix{zmat.Apply(r.forms[0].matrix(), v), zmat.Apply(r.forms[1].matrix(), v)}, 4, q)).Dim() == 2 {
			return true
		}
		next := r.on(Must(zmat.Span(zmat.Matrix{v}, 4, q)).Lattice(4, q))
		if next.forms = next.forms.saturated(); liftsFrom(next, p) {
			return true
		}
	}
	return false
}

func TestLocalSolubilityAgreesWithASearchForSmoothPoints(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(3)
	insoluble := 0
	for try := range 100 {
		p := []int{2, 2, 3, 3, 5}[try%5]
		c := randomPair(t, random, false, p)
		want := liftsFrom(restriction{c.forms.saturated(), identity()}, p)
		if got := !slices.ContainsFunc(Must(c.Obstructions(ctx)), local.At(arith.Int(p)).Equal); got != want {
			t.Errorf("%s at %d: %v", c, p, got)
		}
		if !want {
			insoluble++
			Must(model.Small(ctx, c))
		}
	}
	if insoluble < 5 {
		t.Errorf("only %d pairs were insoluble", insoluble)
	}
}

// Two real quadrics in four variables meet unless some member of their pencil is definite.
func TestRealSolubility(t *testing.T) {
	for want, signs := range map[bool][]nf.Elem{false: ints(1, 0, 0, 0, 1, 0, 0, -1, 0, -1), true: ints(1, 0, 0, 0, -1, 0, 0, 1, 0, -1)} {
		second := zmat.Build(terms, func(i int) nf.Elem { return signs[i].Times(i + 1) })
		if pair := Must(New(signs, second)); Must(pair.IsSolubleAt(t.Context(), local.Real)) != want {
			t.Errorf("%s", pair)
		}
	}
}

func TestEquivalenceFindsADisguise(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(4)
	split := Must(New(ints(1, 0, 0, 0, 1, 0, 0, -1, 0, 0), ints(1, 0, 0, 0, 59, 0, 0, 0, 0, -1)))
	for try := range 12 {
		pair := split
		if try > 2 {
			pair = randomPair(t, random, false, 1).Pair
		}
		change := disguise(random, 6, 1-2*(try%2), 35)
		disguised := Must(pair.Transform(change))
		if try%3 == 0 {
			pair, disguised = disguised, pair
		}
		found, ok, err := pair.Equivalence(ctx, disguised)
		if !ok || found.Det().Sign() < change.Det().Sign() || !Must(pair.Transform(found)).Equal(disguised) {
			t.Errorf("%s and %s: %v, %v", pair, disguised, ok, err)
		}
	}
}
