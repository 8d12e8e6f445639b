// Package grouplaw is the chord and tangent law of a Weierstrass cubic, over any field.
package grouplaw

import "desc/internal/algebra/word"

// Field is the arithmetic of a field whose elements have the type T.
type Field[T any] interface {
	Add(a, b T) T
	Sub(a, b T) T
	Mul(a, b T) T
	Div(a, b T) T
	Equal(a, b T) bool
}

// Point is a point with coordinates of the type T. The zero value is the origin O.
type Point[T any] struct {
	X, Y   T
	Affine bool
}

// Affine returns the point (x, y).
func Affine[T any](x, y T) Point[T] { return Point[T]{x, y, true} }

// Law is the group law of y^2 + a1 xy + a3 y = x^3 + a2 x^2 + a4 x + a6, which does not involve a6.
type Law[T any] struct {
	K              Field[T]
	A1, A2, A3, A4 T
}

// Neg returns -p.
func (l Law[T]) Neg(p Point[T]) Point[T] {
	if p.Affine {
		p.Y = l.K.Sub(p.Y, l.ordinate(p))
	}
	return p
}

// ordinate returns 2y + a1 x + a3, which changes sign with the point.
func (l Law[T]) ordinate(p Point[T]) T {
	k := l.K
	return k.Add(k.Add(p.Y, p.Y), k.Add(k.Mul(l.A1, p.X), l.A3))
}

// Opposed reports whether two affine points add up to O.
func (l Law[T]) Opposed(p, q Point[T]) bool { return l.K.Equal(p.X, q.X) && l.K.Equal(p.Y, l.Neg(q).Y) }

// Derivative returns 3x^2 + 2 a2 x + a4.
func (l Law[T]) Derivative(x T) T {
	k := l.K
	shifted := k.Add(x, l.A2)
	return k.Add(k.Mul(x, k.Add(x, k.Add(shifted, shifted))), l.A4)
}

// Slope returns the slope of the chord or tangent through affine points that are not opposed.
func (l Law[T]) Slope(p, q Point[T]) T {
	k := l.K
	if k.Equal(p.X, q.X) {
		return k.Div(k.Sub(l.Derivative(p.X), k.Mul(l.A1, p.Y)), l.ordinate(p))
	}
	return k.Div(k.Sub(q.Y, p.Y), k.Sub(q.X, p.X))
}

// Add returns p + q.
func (l Law[T]) Add(p, q Point[T]) Point[T] {
	switch {
	case !p.Affine:
		return q
	case !q.Affine:
		return p
	case l.Opposed(p, q):
		return Point[T]{}
	}
	k, slope := l.K, l.Slope(p, q)
	x := k.Sub(k.Mul(slope, k.Add(slope, l.A1)), k.Add(l.A2, k.Add(p.X, q.X)))
	return l.Neg(Affine(x, k.Add(p.Y, k.Mul(slope, k.Sub(x, p.X)))))
}

// Mul returns n*p.
func (l Law[T]) Mul(n int, p Point[T]) Point[T] {
	switch {
	case n < 0:
		return l.Mul(-n, l.Neg(p))
	case n == 0:
		return Point[T]{}
	}
	half := l.Mul(n/2, p)
	if n%2 == 1 {
		return l.Add(l.Add(half, half), p)
	}
	return l.Add(half, half)
}

// Residues is the field of the integers modulo a prime below 2^63, each kept between 0 and the prime.
type Residues int

func (q Residues) Add(a, b int) int    { return q.Sub(a, int(q)-b) }
func (q Residues) Mul(a, b int) int    { return int(word.MulMod(uint64(a), uint64(b), uint64(q))) }
func (q Residues) Equal(a, b int) bool { return a == b }

func (q Residues) Sub(a, b int) int {
	if a < b {
		return a - b + int(q)
	}
	return a - b
}

func (q Residues) Div(a, b int) int { return q.Mul(a, int(word.Inverse(uint64(b), uint64(q)))) }
