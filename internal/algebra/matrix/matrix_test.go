package matrix

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

func random(r *rand.Rand, k *nf.Field, rows, columns int) Matrix {
	return Build(rows, columns, func(_, _ int) nf.Elem {
		return k.FromInts(seq.Map(k.Basis(), func(nf.Elem) *big.Int { return arith.Int(r.IntN(7) - 3) }), arith.Int(1+r.IntN(2)))
	})
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestHilbertMatrix(t *testing.T) {
	h := Build(4, 4, func(i, j int) nf.Elem { return nf.Frac(1, i+j+1) })
	if det := must(h.Det(t.Context())); !det.Equal(nf.Frac(1, 6048000)) {
		t.Errorf("det = %s", det)
	}
	inverse, _, _ := h.Inverse(t.Context())
	if !nf.Poly(inverse.Rows()[0]).Equal(nf.Ints(16, -120, 240, -140)) {
		t.Errorf("inverse = %v", inverse)
	}
}

func TestKernelsAndSolutions(t *testing.T) {
	r, ctx := arith.NewRandom(1), t.Context()
	for trial := range 300 {
		k := []*nf.Field{nf.Q, nf.Cyclotomic(3)}[trial%2]
		rows, inner, columns := r.IntN(6), r.IntN(5), r.IntN(6)
		m := random(r, k, rows, inner).Mul(random(r, k, inner, columns))
		rank, kernel := must(m.Rank(ctx)), must(m.Kernel(ctx))
		if rank > inner || rank+len(kernel) != columns || rank+len(must(m.Relations(ctx))) != rows {
			t.Fatalf("%v: rank %d, kernel %v", m, rank, kernel)
		}
		for _, v := range kernel {
			if nf.Poly(m.Apply(v)).Degree() >= 0 {
				t.Fatalf("%v does not kill %v", m, v)
			}
		}
		b := m.Apply(random(r, k, columns, 1).Column(0))
		if x, ok, err := m.Solve(ctx, b); !ok || !slices.EqualFunc(m.Apply(x), b, nf.Elem.Equal) {
			t.Fatalf("%v x = %v: %v, %v", m, b, x, err)
		}
		if _, ok, _ := m.SolveAll(ctx, Identity(rows)); ok != (rank == rows) {
			t.Fatalf("%v of rank %d: right inverse %v", m, rank, ok)
		}
		// Over a larger field, plain elimination takes the place of libpari.
		modular, _, _ := m.Echelon(ctx)
		plain, _, _ := m.Scale(nf.Cyclotomic(3).Gen()).Echelon(ctx)
		if !modular.Equal(plain) {
			t.Fatalf("%v: echelon forms %v and %v", m, modular, plain)
		}
	}
}

func TestEchelonSurvivesUnluckyPrimes(t *testing.T) {
	// The first entry vanishes modulo the primes just above 2^31 and 2^63.
	n := nf.Int(1)
	for _, bits := range []int{31, 32, 62, 63} {
		for i := range 3000 {
			if p := arith.Add(arith.Pow(arith.Int(2), bits), arith.Int(i)); p.ProbablyPrime(0) {
				n = n.Mul(nf.Big(p))
			}
		}
	}
	echelon, _, err := New(Vector{n, nf.Int(1)}).Echelon(t.Context())
	if err != nil || !echelon.Equal(New(Vector{nf.Int(1), n.Inv()})) {
		t.Errorf("got %v, %v", echelon, err)
	}
}

func TestDeterminantsAndCayleyHamilton(t *testing.T) {
	r, ctx := arith.NewRandom(2), t.Context()
	for trial := range 120 {
		k := []*nf.Field{nf.Q, nf.Cyclotomic(3), nf.Radical(nf.Q, 2, nf.Int(1), "t")}[trial%3]
		n := r.IntN(5)
		a, b := random(r, k, n, n), random(r, k, n, n)
		det, chi := must(a.Det(ctx)), must(a.CharPoly(ctx))
		if !det.Mul(must(b.Det(ctx))).Equal(must(a.Mul(b).Det(ctx))) || !chi[0].Equal(det.Mul(nf.Int(-1).Pow(n))) {
			t.Fatalf("%v: det %s, characteristic polynomial %v", a, det, chi)
		}
		value := a.Sub(a)
		for _, c := range slices.Backward(chi) {
			value = value.Mul(a).Add(Identity(n).Scale(c))
		}
		if !value.Equal(a.Sub(a)) || !chi.Coeff(n-1).Equal(a.Trace().Neg()) {
			t.Fatalf("%v does not satisfy %v", a, chi)
		}
	}
}

func TestFailures(t *testing.T) {
	m := New(Vector{nf.Radical(nf.Q, 2, nf.Int(1), "t").Gen().Add(nf.Int(1))})
	if _, err := m.Rank(t.Context()); !fault.Is(err, fault.Value) {
		t.Errorf("zero divisor: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Identity(3).Scale(nf.Cyclotomic(3).Gen()).Rank(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
