package csa

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	. "desc/internal/curve/fixture"
)

// spannedBy returns the structure constants of a basis of the matrices.
func spannedBy(t testing.TB, basis []matrix.Matrix) [][]matrix.Vector {
	flat := func(m matrix.Matrix) matrix.Vector { return slices.Concat(m.Rows()...) }
	inverse, ok, err := matrix.FromColumns(seq.Map(basis, flat), len(basis)).Inverse(t.Context())
	if err != nil || !ok {
		t.Fatal("not a basis", err)
	}
	return seq.Map(basis, func(m matrix.Matrix) []matrix.Vector {
		return seq.Map(basis, func(n matrix.Matrix) matrix.Vector { return inverse.Apply(flat(m.Mul(n))) })
	})
}

func randomBasis(random *rand.Rand, n, digits int) []matrix.Matrix {
	bound := arith.Pow(arith.Int(10), digits)
	return zmat.Build(n*n, func(int) matrix.Matrix {
		return matrix.Build(n, n, func(int, int) nf.Elem { return nf.Big(arith.Below(random, bound)).Sub(nf.Int(4)) })
	})
}

// example681 is the obstruction algebra of CFOSS 8.1, from the trivialisation printed there.
func example681(t testing.TB) [][]matrix.Vector {
	return spannedBy(t, seq.Map([][]int{
		{1, 0, 0, 0, 1, 0, 0, 0, 1}, {6, -6, 3, 6, -6, 0, 0, -9, 0}, {-4, -3, -3, 0, 2, -3, 9, -9, 2},
		{0, 0, 0, 0, 0, 0, 12, 15, 0}, {2, 3, 3, 0, -4, 3, 18, -18, 2}, {2, 9, -6, 0, 2, -6, -9, 9, -4},
		{-5, 3, 3, 0, -11, 3, -9, -9, 16}, {1, -12, 3, -12, -8, 3, -9, 9, 7}, {7, -9, -3, 9, -11, 6, 15, -15, 4},
	}, func(m []int) matrix.Matrix {
		return matrix.Build(3, 3, func(i, j int) nf.Elem { return nf.Int(m[3*i+j]) })
	}))
}

func checkSplit(t *testing.T, a *Algebra) {
	t.Helper()
	images, err := a.Trivialise(t.Context(), new(arith.Primes))
	if err != nil {
		t.Fatal(err)
	}
	if !Must(New(t.Context(), spannedBy(t, images))).Equal(a) {
		t.Errorf("the matrices %v have other structure constants", images)
	}
}

func TestObstructionAlgebraOf681b1(t *testing.T) {
	a := Must(New(t.Context(), example681(t)))
	want := arith.Mul(arith.Pow(arith.Int(3), 20), arith.Pow(arith.Int(227), 4))
	if got := Must(a.firstOrder(t.Context())).Disc; got.Cmp(want) != 0 {
		t.Errorf("discriminant %s, want %s", got, want)
	}
	if f := a.CharPoly(a.Basis()[2]); !f.Equal(nf.Ints(-227, -12, 0, 1)) {
		t.Errorf("a3 has the polynomial %s", f.Format("x"))
	}
	if _, ok := a.Inverse(a.Basis()[3]); ok {
		t.Error("a4 is a zero divisor")
	}
	checkSplit(t, a)
}

func TestMatrixAlgebrasOnRandomBases(t *testing.T) {
	random := arith.NewRandom(3)
	for _, c := range []struct{ n, digits, count int }{{2, 1, 40}, {2, 80, 3}, {3, 1, 10}, {3, 30, 1}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			for range c.count {
				checkSplit(t, Must(New(t.Context(), spannedBy(t, randomBasis(random, c.n, c.digits)))))
			}
		})
	}
}

// hilbert reports whether ax^2 + by^2 = z^2 has a primitive solution modulo m, a power of p.
func hilbert(a, b, p, m int) bool {
	squares := map[int]bool{}
	for z := range m {
		squares[z*z%m] = true
	}
	for x := range m {
		for y := range m {
			if (x%p != 0 || y%p != 0) && squares[((a*x*x+b*y*y)%m+m)%m] {
				return true
			}
		}
	}
	return false
}

func TestQuaternionsAgainstHilbertSymbols(t *testing.T) {
	values := []int{-15, -7, -6, -3, -2, -1, 1, 2, 3, 5, 10, 14}
	for _, a := range values {
		for _, b := range values {
			want := Places{Real: a < 0 && b < 0}
			for _, c := range [][2]int{{2, 32}, {3, 27}, {5, 25}, {7, 49}} {
				if !hilbert(a, b, c[0], c[1]) {
					want.Primes = append(want.Primes, arith.Int(c[0]))
				}
			}
			algebra := Must(Quaternion(t.Context(), nf.Int(36*a), nf.Frac(b, 25)))
			if got := Must(algebra.Ramified(t.Context(), new(arith.Primes))); got.String() != want.String() {
				t.Errorf("(%d, %d) is ramified at %s, not %s", a, b, want, got)
			} else if len(want.Primes) == 0 {
				checkSplit(t, algebra)
			}
		}
	}
}

func TestCyclicAlgebras(t *testing.T) {
	cubic := nf.Extend(nf.Q, nf.Ints(1, -4, 1, 1), "u") // CFOSS 8.2
	quintic := nf.Extend(nf.Q, nf.Ints(1, 3, -3, -4, 1, 1), "u")
	sigma, tau := nf.Ints(-3, 1, 1).Eval(cubic.Gen()), nf.Ints(-2, 0, 1).Eval(quintic.Gen())
	large, _ := new(big.Int).SetString("1000000007", 10)
	for _, c := range []struct {
		image, b nf.Elem
		want     string
	}{
		{sigma, nf.Int(9 * 5 * 49), "3, 7"},
		{sigma, nf.Int(2), "2, 13"},
		{sigma, sigma.Add(nf.Big(large)).Norm(), ""},
		// In the real subfield of Q(zeta_11) the primes that split are those that are 1 or -1 modulo 11.
		{tau, nf.Int(2), "2, 11"},
		{tau, nf.Int(23 * 43 * 32), ""},
	} {
		a := Must(Cyclic(t.Context(), c.image.Field(), c.image, c.b))
		if got := Must(a.Ramified(t.Context(), new(arith.Primes))).String(); got != c.want {
			t.Errorf("b = %s: ramified at %q, want %q", c.b, got, c.want)
		}
		if c.want == "" {
			checkSplit(t, a)
		} else if _, err := a.Trivialise(t.Context(), new(arith.Primes)); !fault.Is(err, fault.Insoluble) {
			t.Errorf("b = %s: got %v", c.b, err)
		}
	}
}

func TestNewRefusesOtherAlgebras(t *testing.T) {
	for name, constant := range map[string]func(i, j, k int) bool{
		"commutative":     func(i, j, k int) bool { return (i+j)%4 == k },
		"nilpotent":       func(i, j, k int) bool { return i+j == k },
		"not associative": func(i, j, k int) bool { return (i+3*j)%4 == k },
	} {
		products := zmat.Build(4, func(i int) []matrix.Vector {
			return matrix.Build(4, 4, func(j, k int) nf.Elem {
				if constant(i, j, k) {
					return nf.Int(1)
				}
				return nf.Int(0)
			}).Rows()
		})
		if _, err := New(t.Context(), products); !fault.Is(err, fault.Value) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func BenchmarkTrivialise(b *testing.B) {
	for i, products := range [][][]matrix.Vector{example681(b), spannedBy(b, randomBasis(arith.NewRandom(1), 3, 30))} {
		b.Run([]string{"681b1", "300 digits"}[i], func(b *testing.B) {
			for b.Loop() {
				Must(Must(New(b.Context(), products)).Trivialise(b.Context(), new(arith.Primes)))
			}
		})
	}
}
