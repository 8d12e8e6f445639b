package pairing

import (
	"slices"
	"strings"
	"testing"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	. "desc/internal/curve/fixture"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
)

func digits(text string) fp.Matrix {
	return seq.Map(strings.Fields(text), func(row string) fp.Vector {
		return seq.Map([]byte(row), func(digit byte) int { return int(digit - '0') })
	})
}

func rowsOf(t *testing.T, classes []cohom.Class) []Row {
	return seq.Map(classes, func(c cohom.Class) Row { return Row{c, Must(lift.Of(t.Context(), c))} })
}

// compare lifts the given representatives themselves, and checks every entry by both methods.
func compare(t *testing.T, example, curve string, p, scalar int, reps []nf.Elem, matrix string) {
	s := Must(cohom.SelmerOf(t.Context(), Into(t, Curve(t, curve), p)))
	classes := seq.Map(reps, func(a nf.Elem) cohom.Class { return s.H.Trusted(a) })
	want := seq.Map(digits(matrix), func(row fp.Vector) fp.Vector { return s.H.P.Scale(scalar, row) })
	for _, method := range []Method{Pushout, Weil} {
		got := Must(Between(t.Context(), rowsOf(t, classes), classes, method, 0)).Matrix
		if s.Dim() != len(reps) || !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("van Beek %s by %s, on a group of dimension %d:\n got %v\nwant %v", example, method, s.Dim(), got, want)
		}
	}
}

// The thesis uses both signs. Ours is that of 1.1, 5.2 and chapter 6; 3.3.7 and 5.1 have the negative.
func TestVanBeeksMatricesOverQ(t *testing.T) {
	for _, c := range []struct {
		example, curve string
		sign           int
		generators     []int
		matrix         string
	}{
		{"1.1", "[0,0,0,0,900]", 1,
			[]int{2, 3, 5},
			"021 101 220"},
		{"5.1.3", "[0,1,0,30,225]", -1,
			[]int{2, 3, 5},
			"012 201 120"},
		{"5.2.2", "[0,1,0,30,225]", 1,
			[]int{2, 3, 5},
			"021 102 210"},
		{"6.1.2", "[1,0,0,-560715933702165990261993692150795879540,5299428030171662962897867758309003693598430128674403539600]", 1,
			[]int{2, 5, 11, 31, 34, 53, 57, 63, 87, 91, 235, 246, 258, 259, 339, 1159, 21299, 25921},
			"001222220022001202 000000000000000000 200012102110211110 100011121002212100 102201211000022102 101220201100000212 " +
				"102211021221202222 100120101022020001 001222220022001202 002002100021221200 102000111102220210 100100211210200121 " +
				"001100100111010211 002210010110200212 202110102200000121 102221101112112012 002002100021221200 100011121002212100"},
		{"6.2.1", "[26671,160276116,3518381298432,0,0]", 1,
			[]int{12, 13, 22, 28},
			"0021 0000 1002 2010"},
		{"6.3.1", "[-54701,189572370,-9579281428470,0,0]", 1,
			[]int{6, 10, 39, 807},
			"0201 1000 0000 2000"},
	} {
		compare(t, c.example, c.curve, 3, c.sign, seq.Map(c.generators, nf.Int), c.matrix)
	}
}

func TestVanBeeksMatricesOverQuadraticFields(t *testing.T) {
	w, r := nf.Cyclotomic(3).Gen(), cohom.Quadratic(nf.Int(7)).Gen()
	linear := func(x nf.Elem, a, b int) nf.Elem { return x.Times(a).Add(nf.Int(b)) }
	compare(t, "3.3.7", "y^2 = x^3 - 3(10x + 28)^2", 3, -1, []nf.Elem{w, linear(w, -7, -21)}, "02 10")
	compare(t, "5.1.2", "y^2 = x^3 - 3(4x + 52)^2", 3, -1, []nf.Elem{w, linear(w, -39, -52)}, "01 20")
	compare(t, "5.2.1", "y^2 = x^3 - 3(4x + 52)^2", 3, 1, []nf.Elem{w, linear(w, -39, -52)}, "02 10")
	compare(t, "5.2.3", "y^2 = x^3 + 7(x + 3)^2", 3, 1, []nf.Elem{linear(r, -2809798500, -7434691125), linear(r, -4691000, -12356000)}, "02 10")
}
