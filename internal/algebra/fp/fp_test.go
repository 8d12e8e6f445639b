package fp

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func (p Field) random(r *rand.Rand, rows, columns int) Matrix {
	m := Zero(rows, columns)
	for _, row := range m {
		for j := range row {
			row[j] = r.IntN(int(p))
		}
	}
	return m
}

func TestInverses(t *testing.T) {
	for _, p := range []Field{2, 3, 7, 1<<31 - 1} {
		for _, a := range []int{1, -1, 5, int(p) - 1} {
			if p.Reduce(a*p.Inv(a)) != 1 {
				t.Errorf("1/%d = %d mod %d", a, p.Inv(a), p)
			}
		}
	}
}

// The number of invertible 3 x 3 matrices over F_3 is 26 * 24 * 18.
func TestOrderOfGL3(t *testing.T) {
	count := 0
	for code := range 19683 {
		m := Zero(3, 3)
		for i := range 9 {
			m[i/3][i%3], code = code%3, code/3
		}
		if Field(3).Rank(m) == 3 {
			count++
		}
	}
	if count != 26*24*18 {
		t.Errorf("counted %d", count)
	}
}

func TestSpans(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for trial := range 1000 {
		p := []Field{2, 3, 5, 1<<31 - 1}[trial%4]
		rows, inner, columns := r.IntN(7), r.IntN(6), r.IntN(7)
		m := p.Mul(p.random(r, rows, inner), p.random(r, inner, columns), columns)
		span, kernel := p.Span(m), p.Kernel(m)
		if span.Dim()+len(kernel) != rows || p.Rank(kernel) != len(kernel) || span.Dim() != p.Rank(Transpose(m, columns)) {
			t.Fatalf("%v mod %d: rank %d, kernel %v", m, p, span.Dim(), kernel)
		}
		if !IsZero(slices.Concat(p.Mul(kernel, m, columns)...)) {
			t.Fatalf("%v mod %d: kernel %v", m, p, kernel)
		}
		inside, other := p.Combine(p.random(r, 1, rows)[0], m, columns), p.random(r, 1, columns)[0]
		if c, ok := span.Solve(inside); !ok || !slices.Equal(p.Combine(c, m, columns), inside) {
			t.Fatalf("%v mod %d: %v solved as %v", m, p, inside, c)
		}
		p.AddTo(inside, 1, other)
		if !slices.Equal(span.Remainder(inside), span.Remainder(other)) {
			t.Fatalf("%v mod %d: the remainder depends on the representative", m, p)
		}
		r.Shuffle(rows, func(i, j int) { m[i], m[j] = m[j], m[i] })
		if !reflect.DeepEqual(span.Basis(), p.Span(m).Basis()) {
			t.Fatalf("%v mod %d: the echelon basis depends on the order", m, p)
		}
		if span.Contains(other) == span.Add(other) {
			t.Fatalf("%v mod %d: Contains and Add disagree on %v", m, p, other)
		}
	}
}

func TestIsAlternating(t *testing.T) {
	if !Field(3).IsAlternating(Matrix{{0, 1}, {2, 0}}) || Field(3).IsAlternating(Matrix{{0, 1}, {1, 0}}) ||
		Field(2).IsAlternating(Identity(2)) {
		t.Error("wrong verdict")
	}
}
