package sweep

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/descent/cohom"
	"desc/internal/descent/pairing"
	"desc/internal/rank"
)

// tester reads members of a family with |s| and |t| up to a size.
type tester struct {
	*worker
	t      *testing.T
	size   int
	random *rand.Rand
}

func newTester(t *testing.T, name string, size int) tester {
	w := newSweep(name, Range{size, size}, Range{size, size}, 0)
	Must(0, w.prepare(t.Context()))
	return tester{w.newWorker(), t, size, arith.NewRandom(size)}
}

func (w tester) at(s, t int) (*member, *ec.Curve) {
	Must(0, w.readAlone(w.t.Context(), s, t))
	e, _, err := w.Family.Curve(w.t.Context(), s, t)
	return &w.member, Must(e, err)
}

// next returns a random member. High powers of small primes in s and t give the rarer kinds of reduction.
func (w tester) next() (*member, *ec.Curve) {
	number := func() int {
		factor := min(w.size, []int{1, 1, 1, 1, 2, 3, 5, 7, 16, 25, 27}[w.random.IntN(11)])
		return factor * (w.random.IntN(2*(w.size/factor)+1) - w.size/factor)
	}
	for {
		if s, t := number(), number(); !w.Family.shape.isSingular(s, t) {
			return w.at(s, t)
		}
	}
}

func (m *member) integer(p product) nf.Elem {
	n := m.value(p)
	value := nf.PowerProduct(seq.Map(m.support(), func(q uint64) nf.Elem { return nf.Int(int(q)) }), n.Exponents)
	if n.Negative {
		return value.Neg()
	}
	return value
}

// Every model in the tables must be isogenous to the family's curve, and have the stated factors.
func TestTheTablesDescribeTheFamilies(t *testing.T) {
	ctx, zero := t.Context(), nf.Int(0)
	for _, name := range Names[1:] {
		w := newTester(t, name, 500)
		for range 3 {
			m, e := w.next()
			if order := len(Must(e.Torsion(ctx)).Points); order%torsionOrder(name) != 0 {
				t.Errorf("%s(%d, %d) has %d torsion points", name, m.s, m.t, order)
			}
			if _, rest := arith.Divide(e.Disc.Num(), arith.Union(e.Primes.Known(), []*big.Int{arith.Int(2)})); rest.CmpAbs(arith.Int(1)) != 0 {
				t.Errorf("the factors of %s(%d, %d) leave %v of the discriminant", name, m.s, m.t, rest)
			}
			class := Must(e.Class(ctx, 2))
			isInClass := func(a [5]nf.Elem) bool {
				model := Must(Must(ec.New(a)).Minimal(ctx)).To
				return slices.ContainsFunc(class, func(other ec.Member) bool { return Must(other.Curve.Minimal(ctx)).To.Equal(model) })
			}
			for i, f := range m.shape.twos {
				a, b := nf.Big(f.a.Big(m.s, m.t)), m.integer(f.b)
				if !a.Square().Sub(b.Times(4)).Equal(m.integer(f.disc)) || !isInClass([5]nf.Elem{zero, a, zero, b, zero}) || len(class) <= len(m.shape.twos) {
					t.Errorf("isogeny %d of %s(%d, %d) is wrong", i, name, m.s, m.t)
				}
			}
			if f := m.shape.three; f != nil {
				a1, a3 := nf.Big(f.a1.Big(m.s, m.t)), m.integer(f.a3)
				if !a1.Pow(3).Sub(a3.Times(27)).Equal(m.integer(f.cube)) || !isInClass([5]nf.Elem{a1, zero, a3, zero, zero}) {
					t.Errorf("the 3-torsion of %s(%d, %d) is wrong", name, m.s, m.t)
				}
			}
		}
	}
}

// intoPoint returns the Selmer group in Q*/Q*^p, which belongs to the rational point of order p.
func intoPoint(t *testing.T, e *ec.Curve, p int) *cohom.Selmer {
	for _, phi := range Must(e.Isogenies(t.Context(), p)) {
		if s := Must(cohom.SelmerOf(t.Context(), phi)).Dual; s.H.Field() == nf.Q {
			return s
		}
	}
	t.Fatalf("%v has no point of order %d", e, p)
	return nil
}

func TestOddBoundsAreThoseOfTheGeneralDescent(t *testing.T) {
	for _, name := range []string{"z3", "z5", "z6", "z7", "z9", "z10", "z12", "z2x6"} {
		for _, size := range []int{12, 1500} {
			w := newTester(t, name, size)
			for range 12 {
				m, e := w.next()
				p, bound := 3, m.shape.three.bound
				if f := m.shape.higher; f != nil {
					p, bound = int(f.p), f.bound
				}
				if want := intoPoint(t, e, p).Bound(); bound(m) != want {
					t.Fatalf("%s(%d, %d) has the bound %d, not %d", name, m.s, m.t, want, bound(m))
				}
			}
		}
	}
}

// The curve with a1 and a3 is z3(a3, a1^3). A wrong image at 3 would change the parity of the bound.
func TestAdditiveReductionAt3(t *testing.T) {
	w := newTester(t, "z3", 27*27*27)
	for a1 := 3; a1 <= 27; a1 += 3 {
		for unit := 1; unit < 27; unit++ {
			for _, a3 := range []int{unit, 3 * unit, 9 * unit} {
				if unit%3 == 0 || 27*a3 == a1*a1*a1 {
					continue
				}
				if m, e := w.at(a3, a1*a1*a1); m.shape.three.bound(m) != intoPoint(t, e, 3).Bound() {
					t.Fatalf("the bound is wrong for a1 = %d and a3 = %d", a1, a3)
				}
			}
		}
	}
}

// For each threshold, the filter must name the first step whose general bound is below it.
func TestFishersFormulasAgreeWithTheGeneralDescent(t *testing.T) {
	ctx := t.Context()
	for _, size := range []int{12, 1500} {
		w := newTester(t, "z9", size)
		for range 15 {
			m, e := w.next()
			first := intoPoint(t, e, 3)
			second := intoPoint(t, first.H.Dual.Curve(), 3)
			bounds := []int{first.Bound(), second.Bound(), second.Bound() - three.Rank(Must(pairing.OnGroup(ctx, second, pairing.Default)).Matrix)}
			for minRank := range 12 {
				want := []string{"", firstBound, secondBound, splitBound}[1+slices.IndexFunc(bounds, func(bound int) bool { return bound < minRank })]
				if got := nineFilter(ctx, m, minRank); got != want {
					t.Fatalf("z9(%d, %d) has the bounds %v, but at rank %d the filter says %q", m.s, m.t, bounds, minRank, got)
				}
			}
		}
	}
}

func TestRowsAreThoseOfTheGeneralPairing(t *testing.T) {
	ctx := t.Context()
	for name, size := range map[string]int{"z3": 1_000_000, "z6": 3000, "z9": 2000, "z12": 300, "z2x6": 300} {
		w := newTester(t, name, size)
		for nonzero := 0; nonzero < 12; {
			m, e := w.next()
			if m.shape.three.bound(m) < 2 {
				continue
			}
			group, b := intoPoint(t, e, 3), m.shape.three.block(m, m.shape.three.images(m))
			matrix, primes := Must(pairing.OnGroup(ctx, group, pairing.Default)).Matrix, seq.Map(m.support(), func(q uint64) nf.Elem { return nf.Int(int(q)) })
			coordinates := func(x fp.Vector) fp.Vector {
				return Must(group.H.Order.Coordinates(ctx, cohom.Reps(group.Basis), []nf.Elem{nf.PowerProduct(primes, x)}, 3))[0]
			}
			var got, want fp.Vector
			for _, x := range b.rows {
				form, ok := b.Row(ctx, x)
				if !ok {
					t.Fatalf("%s(%d, %d): no row for %v on %v", name, m.s, m.t, x, primes)
				}
				left := three.Combine(coordinates(x), matrix, group.Dim())
				for _, y := range b.columns {
					got, want = append(got, three.Dot(form, y)), append(want, three.Dot(left, coordinates(y)))
				}
			}
			if !slices.Equal(got, want) && !slices.Equal(got, three.Scale(2, want)) {
				t.Fatalf("%s(%d, %d) has the entries %v, not %v", name, m.s, m.t, want, got)
			}
			nonzero += three.Rank(fp.Matrix{want})
		}
	}
}

// The steps in words are among those of the general descent, so they can never prove more. In the families of
// even torsion they should nearly always prove as much.
func TestFiltersNeverBeatTheGeneralDescent(t *testing.T) {
	tried, equal := 0, 0
	for _, name := range []string{"z2", "z4", "z6", "z8", "z12", "z2x2", "z2x4", "z2x6", "z2x8"} {
		w := newTester(t, name, 300)
		for range 8 {
			m, e := w.next()
			upper := Must(rank.Of(t.Context(), e, rank.Options{NoSearch: true, DescentsOnly: true, IsogeniesOnly: true})).Upper
			if step := w.filter(t.Context(), upper); step != "" {
				t.Errorf("%s(%d, %d) has the bound %d, but the %s gives less", name, m.s, m.t, upper, step)
			}
			if tried++; w.filter(t.Context(), upper+1) != "" {
				equal++
			}
		}
	}
	if equal < tried*8/10 {
		t.Errorf("only %d of %d bounds were reached", equal, tried)
	}
}

// Published curves of record rank, from van Beek 6.2 and 6.3, must pass every filter at their rank.
func TestRecordCurvesSurvive(t *testing.T) {
	for _, record := range []struct {
		name       string
		s, t, rank int
	}{{"z9", -23, 385, 4}, {"z9", -240, 473, 4}, {"z9", -355, 629, 4}, {"z12", 859, 593, 4}} {
		w := newTester(t, record.name, int(max(word.Abs(record.s), word.Abs(record.t))))
		if w.at(record.s, record.t); w.filter(t.Context(), record.rank) != "" {
			t.Errorf("%v was removed", record)
		}
	}
}
