package groupring

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/curve/fixture"
	"desc/internal/numbers/qform"
)

func classGroup(t *testing.T, d int, want string) *qform.Group {
	g := fixture.Must(qform.ClassGroup(t.Context(), arith.Int(d)))
	if g.String() != want {
		t.Fatalf("D = %d has the group %s, not %s", d, g, want)
	}
	return g
}

// product multiplies out the product of s - 1 over the classes s.
func product(g *qform.Group, classes ...qform.Form) Element {
	e := Element{g, make([]int, g.Order())}
	e.Coeffs[0] = 1
	for _, s := range classes {
		next := make([]int, g.Order())
		for i, c := range e.Coeffs {
			next[i] -= c
			next[g.Index(g.Element(i).Mul(s))] += c
		}
		e.Coeffs = next
	}
	return e
}

func TestTermOfAProduct(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for _, g := range []*qform.Group{classGroup(t, -3299, "Z/9 x Z/3"), classGroup(t, -84, "Z/2 x Z/2"), classGroup(t, 12*607*607, "Z/38 x Z/2"), classGroup(t, -4, "trivial group")} {
		for range 10 {
			var classes []qform.Form
			want := Constant(g, arith.Int(1))
			for n := 1; n <= 4; n++ {
				classes = append(classes, g.Element(random.IntN(g.Order())))
				want = fixture.Must(want.Mul(ctx, Linear(g, classes[n-1])))
				e := product(g, classes...)
				if got, ok, err := e.Term(ctx, n); err != nil || !ok || !got.Equal(want) {
					t.Fatalf("%v: got %s, %t, %v; want %s", classes, got, ok, err, want)
				}
				if _, ok, _ := e.Term(ctx, n+1); ok != want.IsZero() {
					t.Fatalf("%v has the term %s, and lying in the next power is %t", classes, want, ok)
				}
			}
		}
	}
}

// In Klein's group x^2 = -2x, so x^2 y = x y^2: the graded ring is not the symmetric algebra.
func TestKleinRelation(t *testing.T) {
	g := classGroup(t, -84, "Z/2 x Z/2")
	x, y := g.Generators[0], g.Generators[1]
	a, _, _ := product(g, x, x, y).Leading(t.Context())
	b, _, _ := product(g, x, y, y).Leading(t.Context())
	if a.Degree != 3 || !a.Equal(b) {
		t.Errorf("got %s and %s", a, b)
	}
}

func TestOrderOfVanishing(t *testing.T) {
	ctx, g := t.Context(), classGroup(t, -87, "Z/6")
	// 3(s^2 - 1) is -(s^2 - 1)^3 up to higher terms, as s^2 has order 3.
	e := product(g, g.Element(2))
	for i := range e.Coeffs {
		e.Coeffs[i] *= 3
	}
	if term, ok, err := e.Leading(ctx); err != nil || !ok || term.Degree != 3 {
		t.Errorf("got %s, %t, %v", term, ok, err)
	}
	// For s and u of coprime orders, (s - 1)(u - 1) lies in every power.
	e = product(g, g.Element(2), g.Element(3))
	if _, ok, err := e.Leading(ctx); err != nil || ok || e.IsZero() {
		t.Errorf("got %t, %v", ok, err)
	}
	if term, ok, _ := e.Term(ctx, MaxDegree); !ok || !term.IsZero() {
		t.Errorf("got %s, %t", term, ok)
	}
}

func TestDeterminantAndOddPart(t *testing.T) {
	ctx, g := t.Context(), classGroup(t, -87, "Z/6")
	s := g.Element
	det := fixture.Must(Determinant(ctx, g, [][]qform.Form{{s(1), s(2), s(3)}, {s(0), s(1), s(4)}, {s(5), s(0), s(4)}})) // 29
	if odd := fixture.Must(det.OddPart(ctx)); det.String() != "5*(s1 - 1)^3" || odd.String() != "2*(s1 - 1)^3" {
		t.Errorf("got %s, with the odd part %s", det, odd)
	}
}
