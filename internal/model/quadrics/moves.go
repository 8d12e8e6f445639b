package quadrics

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
)

// subspaces returns the subspaces modulo p whose lattices may lead to a lower level. For p = 2 these are
// all 65 of them. For odd p they come from the singular points and the planes of the reduction.
func (q pencil) subspaces(ctx context.Context, p zmat.Int) ([]zmat.Subspace, error) {
	if p.Cmp(zmat.Of(2)) == 0 {
		return subspacesModTwo(), context.Cause(ctx)
	}
	m := &moves{ctx: ctx, p: p, forms: pencil{zmat.Mod(q[0], p), zmat.Mod(q[1], p)}}
	vertex := m.kernel(slices.Concat(q[0].matrix(), q[1].matrix()))
	m.add(vertex.Basis...)
	switch vertex.Dim() {
	case 1:
		m.addLinesThrough(vertex)
	case 2: // both forms are divisible by p on this line, and their quotients have zeros there
		for _, f := range q {
			for _, v := range m.zeros(zmat.Quo(f.along(vertex.Basis[0], vertex.Basis[1]), p), vertex.Basis) {
				m.add(v)
			}
		}
	}
	m.addMembers()
	return m.found, cmp.Or(m.err, context.Cause(ctx))
}

// subspacesModTwo lists the proper nonzero subspaces of F_2^4.
var subspacesModTwo = sync.OnceValue(func() []zmat.Subspace {
	m := &moves{p: zmat.Of(2)}
	vectors := zmat.Build(15, func(n int) zmat.Vector {
		return zmat.Build(4, func(i int) zmat.Int { return zmat.Of((n + 1) >> i & 1) })
	})
	for i, v := range vectors {
		m.add(v)
		m.add(m.kernel(zmat.Matrix{v}).Basis...)
		for _, w := range vectors[:i] {
			m.add(v, w)
		}
	}
	return m.found
})

// moves collects subspaces modulo a prime. It keeps the first error.
type moves struct {
	ctx   context.Context
	p     zmat.Int
	forms pencil // with coefficients from 0 to p - 1
	found []zmat.Subspace
	err   error
}

func (m *moves) kernel(equations zmat.Matrix) zmat.Subspace {
	s, err := zmat.Kernel(equations, 4, m.p)
	m.err = cmp.Or(m.err, err)
	return s
}

// add keeps the span of some vectors, unless it is 0, everything, or not new.
func (m *moves) add(vectors ...zmat.Vector) {
	s := m.kernel(m.kernel(vectors).Basis)
	same := func(t zmat.Subspace) bool { return slices.EqualFunc(s.Basis, t.Basis, zmat.Equal) }
	if s.Dim()%4 != 0 && !slices.ContainsFunc(m.found, same) {
		m.found = append(m.found, s)
	}
}

// roots returns the zeros (X : Z) modulo p of a binary form, given by its value at Z = 1. The zero form has none.
func (m *moves) roots(f zmat.Vector) (roots zmat.Matrix) {
	if f = zmat.Mod(f, m.p); zmat.IsZero(f) {
		return nil
	}
	if f[len(f)-1].IsZero() {
		roots = append(roots, zmat.Ints(1, 0))
	}
	if !zmat.IsZero(f[1:]) {
		finite, err := zmat.RootsMod(m.ctx, f, m.p)
		m.err = cmp.Or(m.err, err)
		for _, x := range finite {
			roots = append(roots, zmat.Vector{x, zmat.Of(1)})
		}
	}
	return roots
}

// zeros returns the points of a line at which a binary form vanishes.
func (m *moves) zeros(f zmat.Vector, line zmat.Matrix) zmat.Matrix {
	return seq.Map(m.roots(f), func(c zmat.Vector) zmat.Vector { return zmat.Combine(c, line) })
}

// complement returns the unit vectors that complete the basis of a subspace.
func complement(s zmat.Subspace) (axes zmat.Matrix) {
	for i, axis := range identity() {
		if !slices.Contains(s.Free, i) {
			axes = append(axes, axis)
		}
	}
	return axes
}

// addLinesThrough takes two cones with one vertex, and adds the lines that they share. These are the common
// zeros of two conics. Seen from a centre c, they lie in the directions at which the resultant vanishes.
func (m *moves) addLinesThrough(vertex zmat.Subspace) {
	axes := complement(vertex)
	c, line := axes[0], axes[1:]
	resultant, _, _ := m.forms.fromCentre(c, line)
	if m.forms[0].at(c).IsZero() && m.forms[1].at(c).IsZero() {
		m.add(vertex.Basis[0], c)
	}
	for _, w := range m.zeros(zmat.Build(5, func(i int) zmat.Int { return zmat.Big(resultant.Coeff(i).Num()) }), line) {
		for i, f := range m.forms {
			for _, v := range m.zeros(f.along(c, w), zmat.Matrix{c, w}) {
				if m.p.Divides(m.forms[1-i].at(v)) {
					m.add(vertex.Basis[0], v)
				}
			}
		}
	}
}

// addMembers adds the kernels of the members of the pencil of low rank, and the planes of those of rank 2.
// If every member is singular, it also adds the span of the kernels of those of rank 3.
func (m *moves) addMembers() {
	members := append(m.roots(m.largestMinor()), zmat.Ints(1, 0))
	allSingular := zmat.IsZero(zmat.Mod(m.forms.minor(allIndices, allIndices), m.p))
	if allSingular {
		members = append(members, zmat.Ints(0, 1), zmat.Ints(1, 1), zmat.Ints(1, -1))
	}
	var vertices zmat.Matrix
	for _, c := range members {
		f := m.forms.member(c)
		kernel := m.kernel(f.matrix())
		m.add(kernel.Basis...)
		switch axes := complement(kernel); kernel.Dim() {
		case 1:
			vertices = append(vertices, kernel.Basis[0])
		case 2:
			for _, v := range m.zeros(f.along(axes[0], axes[1]), axes) {
				m.add(kernel.Basis[0], kernel.Basis[1], v)
			}
		}
	}
	if allSingular {
		m.add(vertices...)
	}
}

// largestMinor returns a principal minor of the largest size that does not vanish modulo p. Every member
// whose rank is below that of the general one is a zero of it.
func (m *moves) largestMinor() (minor zmat.Vector) {
	for set := 15; set > 0; set-- {
		indices := slices.DeleteFunc(slices.Clone(allIndices), func(i int) bool { return set>>i&1 == 0 })
		if len(indices) < len(minor) {
			continue
		}
		if f := zmat.Mod(m.forms.minor(indices, indices), m.p); !zmat.IsZero(f) {
			minor = f
		}
	}
	return minor
}
