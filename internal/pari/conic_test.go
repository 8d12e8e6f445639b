package pari

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"desc/internal/base/seq"
)

// diagonalInAnotherBasis returns the Gram matrix of a diagonal form after some random shears.
func diagonalInAnotherBasis(diagonal []int64, random *rand.Rand) Matrix {
	n := len(diagonal)
	gram := make(Matrix, n)
	for i, a := range diagonal {
		gram[i] = seq.Map(make([]int64, n), big.NewInt)
		gram[i][i].SetInt64(a)
	}
	for range 12 {
		pair := random.Perm(n)
		i, j := pair[0], pair[1]
		for k := range n {
			gram[i][k].Add(gram[i][k], gram[j][k])
		}
		for k := range n {
			gram[k][i].Add(gram[k][i], gram[k][j])
		}
	}
	return gram
}

// The form X^2 - aY^2 + aZ^2 - bW^2 vanishes at (0, 1, 1, 0). On the first of these, in about half of all bases,
// qfsolve of libpari 2.15 finds an obstruction at 2.
func TestAQuadricWithAPointGetsOneInEveryBasis(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, diagonal := range [][]int64{{1, -3921, 3921, -680721}, {1, -7, 7, -17}, {1, -15, 15, -33}, {3, -5, 5}} {
		for range 40 {
			gram := diagonalInAnotherBasis(diagonal, random)
			if point, place, err := (Conic{Gram: gram}).Point(t.Context()); point == nil {
				t.Fatalf("%v has the obstruction %v, %v", gram, place, err)
			}
		}
	}
}

// A 4-descent on [0,823,0,992395,0] meets this form, on which qfsolve fails in nearly every basis.
func TestAQuadricFarFromMinimalGetsAPoint(t *testing.T) {
	const a, b = "2535872303533013109089913465246875", "2535872303619700122952277059450325"
	gram := seq.Map([][]string{
		{a, b, a, a},
		{b, "2535872303706387136817603988349412", b, b},
		{a, b, "2535872303532977443060910452681850", "2535872303533706975472335709693725"},
		{a, b, "2535872303533706975472335709693725", "2535872303519514254195537614641500"},
	}, func(row []string) []*big.Int { return seq.Map(row, number) })
	point, place, err := Conic{Gram: gram}.Point(t.Context())
	if point == nil {
		t.Fatalf("got the obstruction %v, %v", place, err)
	}
	value, size := new(big.Int), 0
	for i, row := range gram {
		size += point[i].BitLen()
		for j, entry := range row {
			value.Add(value, new(big.Int).Mul(entry, new(big.Int).Mul(point[i], point[j])))
		}
	}
	if value.Sign() != 0 || size == 0 {
		t.Errorf("%v is not a point", point)
	}
}

// Sums of squares: 7 is no sum of three in Q_2, and X^2 + Y^2 = 3(Z^2 + W^2) fails at 2 and 3.
func TestATrueObstructionIsKept(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, c := range []struct {
		diagonal []int64
		places   map[int64]bool
	}{
		{[]int64{1, 1, 1, -7}, map[int64]bool{2: true}},
		{[]int64{1, 1, -3, -3}, map[int64]bool{2: true, 3: true}},
		{[]int64{1, 1, -3}, map[int64]bool{2: true, 3: true}},
		{[]int64{1, 2, 3, 5, 7}, map[int64]bool{0: true}},
	} {
		point, place, err := Conic{Gram: diagonalInAnotherBasis(c.diagonal, random)}.Point(t.Context())
		if point != nil || err != nil || !c.places[place.Int64()] {
			t.Errorf("%v gave %v, %v, %v", c.diagonal, point, place, err)
		}
	}
}
