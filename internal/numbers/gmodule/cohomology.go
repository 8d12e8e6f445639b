package gmodule

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// boundary returns the matrix that takes v to the values v^s - v on the given elements of G.
func (m *Module) boundary(elements []Permutation) fp.Matrix {
	positions, _ := m.Group.locate(elements...)
	matrix := fp.Zero(len(m.Orders), 0)
	for _, s := range positions {
		block := seq.Map(m.action[s], slices.Clone)
		for i := range block {
			block[i][i] = m.ring.Reduce(block[i][i] - 1)
		}
		fp.Beside(matrix, block)
	}
	return matrix
}

func (m *Module) fixedBy(elements []Permutation) fp.Matrix {
	return m.kernel(fp.Identity(len(m.Orders)), m.boundary(elements))
}

// H0 returns the elements that the group fixes.
func (m *Module) H0(ctx context.Context) (*Quotient, error) {
	return m.quotient(ctx, m.fixedBy(m.Group.Generators), nil)
}

// First is H^1. A cocycle has xi(st) = xi(s)^t + xi(t), and is kept as its values on the generators,
// written in a row. The cocycles of G/N in M^N are those of G in M that vanish on N.
type First struct {
	*Quotient
	Module *Module
	values []fp.Matrix // for each element of G, the matrix that takes a cocycle to its value there
}

// H1 returns the cocycles modulo the coboundaries.
func (m *Module) H1(ctx context.Context) (*First, error) {
	return m.first.Get(func() (*First, error) {
		k := len(m.Orders)
		n := k * len(m.Group.Generators)
		h, cocycles := &First{Module: m, values: []fp.Matrix{fp.Zero(n, k)}}, fp.Identity(n)
		// The first edge of the Cayley graph into an element gives the value there, and each other a condition.
		for s, products := range m.Group.next {
			if err := context.Cause(ctx); err != nil {
				return nil, err
			}
			for j, product := range products {
				value := m.ring.Mul(h.values[s], m.action[m.Group.next[0][j]], k)
				for i := range k {
					value[j*k+i][i] = m.ring.Reduce(value[j*k+i][i] + 1)
				}
				if product == len(h.values) {
					h.values = append(h.values, value)
					continue
				}
				for i := range value {
					m.ring.AddTo(value[i], -1, h.values[product][i])
				}
				cocycles = m.kernel(cocycles, value)
			}
		}
		normal, err := m.Group.locate(m.Normal...)
		if err != nil {
			return nil, err
		}
		for _, s := range normal {
			cocycles = m.kernel(cocycles, h.values[s])
		}
		h.Quotient, err = m.quotient(ctx, cocycles, m.ring.Mul(m.fixedBy(m.Normal), m.boundary(m.Group.Generators), n))
		return h, err
	})
}

// Class is an element of H^1, by a cocycle that is the same for equal classes.
type Class struct {
	H       *First
	Cocycle fp.Vector
}

// Class returns the class of the cocycle with the given values on the generators, if there is one.
func (h *First) Class(ctx context.Context, values fp.Matrix) (Class, error) {
	m := h.Module
	if len(values) != len(m.Group.Generators) {
		return Class{}, fault.New(fault.Value, "a cocycle is given by its values on the %d generators, not by %d", len(m.Group.Generators), len(values))
	}
	for _, v := range values {
		if _, err := m.element(v); err != nil {
			return Class{}, err
		}
	}
	c := Class{h, h.reduce(slices.Concat(values...))}
	span, err := m.quotient(ctx, append(slices.Clip(h.Generators), c.Cocycle), m.residues(toBig(h.hermite)))
	if err == nil && span.Order().Cmp(h.Order()) != 0 {
		err = fault.New(fault.Value, "no cocycle has these values on the generators")
	}
	return c, err
}

// Values returns the values of the cocycle on the generators.
func (c Class) Values() fp.Matrix {
	return slices.Collect(slices.Chunk(c.Cocycle, len(c.H.Module.Orders)))
}

// At returns the value of the cocycle at an element of G.
func (c Class) At(s Permutation) (fp.Vector, error) {
	m := c.H.Module
	at, err := m.Group.locate(s)
	if err != nil {
		return nil, err
	}
	return m.reduce(m.ring.Combine(c.Cocycle, c.H.values[at[0]], len(m.Orders))), nil
}

// Plus returns c + n d, for a class d of the same group.
func (c Class) Plus(n int, d Class) Class {
	sum := slices.Clone(c.Cocycle)
	c.H.Module.ring.AddTo(sum, n, d.Cocycle)
	return Class{c.H, c.H.reduce(sum)}
}

// Times returns n c.
func (c Class) Times(n *big.Int) Class {
	return c.Plus(arith.Residue(n, int(c.H.Module.ring))-1, c)
}

// Restrict returns the class on the subgroup with the given generators.
func (c Class) Restrict(ctx context.Context, generators []Permutation) (Class, error) {
	m, err := c.H.Module.Restrict(generators)
	if err != nil {
		return Class{}, err
	}
	return c.on(ctx, m)
}

// Inflate takes a class of H^1(G/N, M^N) to H^1(G, M).
func (c Class) Inflate(ctx context.Context) (Class, error) { return c.on(ctx, c.H.Module.modulo(nil)) }

// on returns the class of the same function in the cohomology of another module.
func (c Class) on(ctx context.Context, m *Module) (Class, error) {
	h, err := m.H1(ctx)
	if err != nil {
		return Class{}, err
	}
	values, err := seq.Try(m.Group.Generators, c.At)
	if err != nil {
		return Class{}, err
	}
	return h.Class(ctx, values)
}
