package cubic

import (
	"math/big"
	"slices"

	"desc/internal/algebra/zmat"
)

// isTiny reports whether p is 2 or 3, where derivatives say too little and points can be listed.
func isTiny(p zmat.Int) bool { return p.BitLen() <= 2 }

// pointsMod lists the smooth and the singular points over F_2 or F_3.
func (f integerForm) pointsMod(p zmat.Int) (smooth, singular zmat.Matrix) {
	for point := range planeOver(p.Big().Int64()) {
		switch v := point.integers(); {
		case !p.Divides(f.at(v)):
		case zmat.IsZero(zmat.Mod(f.gradient(v), p)):
			singular = append(singular, v)
		default:
			smooth = append(smooth, v)
		}
	}
	return smooth, singular
}

// vertex returns the directions along which f is constant modulo q, which is prime to 6. It is a point
// for three lines through a point, a line for a triple line, and otherwise 0.
func (f integerForm) vertex(q zmat.Int) (zmat.Subspace, error) {
	return zmat.Kernel(zmat.Build(9, func(n int) zmat.Vector { return f.second(n/3, n%3) }), 3, q)
}

// singularLocus returns the singular point or line modulo q of a form whose invariants vanish there.
// It finds no roots, so q need not be known to be prime.
func (f integerForm) singularLocus(q zmat.Int) (zmat.Subspace, error) {
	if isTiny(q) {
		_, singular := f.pointsMod(q)
		return zmat.Span(singular, 3, q)
	}
	if locus, err := f.coneLocus(q); err != nil || locus.Dim() > 0 {
		return locus, err
	}
	// For a cusp, or a conic with a tangent, the tangent is a multiple line of the Hessian. On that line
	// the derivatives of f are multiples of one square.
	tangent, err := f.hessian().coneLocus(q)
	if err != nil || tangent.Dim() != 2 {
		return zmat.Subspace{}, err
	}
	u, v := tangent.Basis[0], tangent.Basis[1]
	return zmat.Kernel(slices.Concat(f.secondsAt(u), f.secondsAt(v), zmat.Matrix{zmat.Cross(u, v)}), 3, q)
}

// coneLocus returns the singular locus of a form in two variables, and 0 for any other form.
func (f integerForm) coneLocus(q zmat.Int) (zmat.Subspace, error) {
	vertex, err := f.vertex(q)
	if err != nil || vertex.Dim() != 1 {
		return vertex, err
	}
	// The Hessian ac - b^2 of a binary cubic is the square of its repeated factor, if there is one.
	i, j := (vertex.Free[0]+1)%3, (vertex.Free[0]+2)%3
	a, b, c := f.second(i, i), f.second(i, j), f.second(j, j)
	return zmat.Kernel(zmat.Build(3, func(k int) zmat.Vector {
		return zmat.Combine(zmat.Vector{c[k], a[k], b[k].Times(-2)}, zmat.Matrix{a, c, b})
	}), 3, q)
}

// restriction is a form written on the basis of a sublattice, and divided by its content there.
type restriction struct {
	form    integerForm
	basis   zmat.Matrix
	content zmat.Int
}

func restrictionOf(f integerForm) restriction { return restriction{f, identity(), zmat.Of(1)} }

// restrict passes to the vectors that lie in a subspace modulo q.
func (m restriction) restrict(s zmat.Subspace, q zmat.Int) restriction {
	basis := s.Lattice(3, q)
	g := m.form.on(basis)
	content := zmat.Content(g)
	return restriction{zmat.Quo(g, content), zmat.Mul(basis, m.basis), m.content.Mul(content)}
}

// drop returns the factor whose 12th power has left the discriminant.
func (m restriction) drop() *big.Rat {
	return new(big.Rat).SetFrac(m.content.Big(), determinant(m.basis).Big())
}
