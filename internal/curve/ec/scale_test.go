package ec

import (
	"fmt"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

// The scale is the product of the Mersenne primes 2^521 - 1 and 2^607 - 1, which cannot be factored.
func TestHugeScalesAreRemovedByGCDs(t *testing.T) {
	mersenne := func(n int) nf.Elem { return nf.Int(2).Pow(n).Sub(nf.Int(1)) }
	n := mersenne(521).Mul(mersenne(607))
	for _, a := range [][5]int{{0, 0, 1, -1, 0}, {1, 0, 1, 4, -6}, {0, 0, 1, 0, -7}, {0, 0, 0, -25, 0}} {
		e, _ := FromInts(a[0], a[1], a[2], a[3], a[4])
		for _, u := range []nf.Elem{n, n.Inv(), n.Times(2 * 37).Square().Inv(), n.Over(35)} {
			scaled := e.Change(u, n.Inv(), nf.Int(3), u).To
			scaled.Primes = new(arith.Primes)
			m, err := scaled.Minimal(t.Context())
			if err != nil || !m.To.Equal(e) || !scaled.Change(m.U, m.R, m.S, m.T).To.Equal(e) {
				t.Errorf("%s scaled by %.40s: %.200v", e, u, err)
			}
		}
	}
}

// A curve for each degree above 13 in Mazur's theorem, and a twist of it.
func TestIsogeniesOfLargeDegree(t *testing.T) {
	for _, c := range []struct {
		a      [5]int
		degree int
		image  string // the j of the codomain
	}{
		{[5]int{0, 0, 1, -2174420, 1234136692}, 163, "-262537412640768000"},
		{[5]int{0, 0, 1, -7370, 243528}, 67, "-147197952000"},
		{[5]int{0, 0, 1, -38, 90}, 19, "-884736"},
		{[5]int{1, 1, 0, -660, -7600}, 17, "-297756989/2"},
		{[5]int{0, 0, 1, -860, 9707}, 43, "-884736000"},
		{[5]int{1, 1, 1, -8, 6}, 37, "-162677523113838677"},
	} {
		e, _ := FromInts(c.a[0], c.a[1], c.a[2], c.a[3], c.a[4])
		d := nf.Int(1000000007)
		twist, _ := New([5]nf.Elem{nf.Int(0), nf.Int(0), nf.Int(0), e.C4.Mul(d.Square()).Times(-27), e.C6.Mul(d.Pow(3)).Times(-54)})
		for _, e := range []*Curve{e, twist} {
			found, err := e.Isogenies(t.Context(), c.degree)
			if err != nil || len(found) != 1 || found[0].Codomain.J().String() != c.image {
				t.Fatalf("%s has the %d-isogenies %.200v, %v", e, c.degree, found, err)
			}
			if _, err := found[0].Dual(t.Context()); err != nil {
				t.Error(err)
			}
			// Isogenous curves have the same traces of Frobenius.
			primes := seq.Map([]int{101, 103, 107, 109, 113, 127}, arith.Int)
			a, _ := e.Pari().Traces(t.Context(), primes)
			b, _ := found[0].Codomain.Pari().Traces(t.Context(), primes)
			if fmt.Sprint(a) != fmt.Sprint(b) {
				t.Errorf("the traces of the %s are %v and %v", found[0], a, b)
			}
		}
	}
}
