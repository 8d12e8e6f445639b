package grouplaw

import (
	"math/rand/v2"
	"testing"
)

// The law must be associative, and by Lagrange the number of points must kill each of them. The primes
// 2 and 3 need the long form of the equation.
func TestTheLawMakesAGroup(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, q := range []int{2, 3, 5, 7, 101} {
		for range 30 {
			l := Law[int]{Residues(q), random.IntN(q), random.IntN(q), random.IntN(q), random.IntN(q)}
			a6, points, smooth := random.IntN(q), []Point[int]{{}}, true
			for x := range q {
				for y := range q {
					if (y*(y+l.A1*x+l.A3)-x*(x*(x+l.A2)+l.A4)-a6)%q == 0 {
						points = append(points, Affine(x, y))
						smooth = smooth && ((2*y+l.A1*x+l.A3)%q != 0 || (x*(3*x+2*l.A2)+l.A4-l.A1*y)%q != 0)
					}
				}
			}
			for i := 0; smooth && i < 20; i++ {
				a, b, c := points[random.IntN(len(points))], points[random.IntN(len(points))], points[random.IntN(len(points))]
				if l.Add(l.Add(a, b), c) != l.Add(a, l.Add(b, c)) || l.Mul(len(points), a).Affine || l.Add(l.Mul(-3, a), l.Mul(4, a)) != a {
					t.Fatalf("%v with a6 = %d fails on %v, %v, %v", l, a6, a, b, c)
				}
			}
		}
	}
}

func TestDivisionUndoesMultiplication(t *testing.T) {
	const q = Residues(1<<31 - 1)
	random := rand.New(rand.NewPCG(2, 2))
	for range 1000 {
		if a, b := random.IntN(int(q)), 1+random.IntN(int(q)-1); q.Div(q.Mul(a, b), b) != a {
			t.Fatalf("%d times %d over %[2]d", a, b)
		}
	}
}
