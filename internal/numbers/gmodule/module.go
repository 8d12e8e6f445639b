package gmodule

import (
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
)

// Module is M = Z/n1 x ... x Z/nk with an action of G. With a normal subgroup N, it stands for the fixed
// part M^N as a module over G/N; elements of either are written as those of M and of G.
type Module struct {
	Group  *Group
	Orders []int
	Normal []Permutation // generators of N

	ring   fp.Field    // the integers modulo the exponent of M, in which nothing is inverted
	action []fp.Matrix // for each element of G: a row m goes to m times it
	first  lazy.Value[*First]
}

// The limits on a module.
const (
	MaxFactors  = 12
	MaxExponent = 1 << 30
)

// New returns the module on which each generator acts by its matrix, after checking that this is an action.
func New(g *Group, orders []int, matrices []fp.Matrix) (*Module, error) {
	if len(orders) == 0 || slices.Min(orders) < 1 {
		return nil, fault.New(fault.Value, "a module needs the positive orders of its cyclic factors, not %s", format(orders))
	}
	exponent := arith.Int(1)
	for _, n := range orders {
		exponent = arith.LCM(exponent, arith.Int(n))
	}
	if len(orders) > MaxFactors || exponent.Cmp(arith.Int(MaxExponent)) > 0 {
		return nil, fault.New(fault.Limit, "a module is limited to %d cyclic factors and the exponent %d", MaxFactors, MaxExponent)
	}
	if len(matrices) != len(g.Generators) {
		return nil, fault.New(fault.Value, "each generator needs a matrix, and there are %d for %d", len(matrices), len(g.Generators))
	}
	m := &Module{Group: g, Orders: orders, ring: fp.Field(exponent.Int64())}
	for _, a := range matrices {
		if err := m.checkEndomorphism(a); err != nil {
			return nil, err
		}
	}
	matrices = seq.Map(matrices, m.reduceRows)
	m.action = []fp.Matrix{m.reduceRows(fp.Identity(len(orders)))}
	for i, products := range g.next {
		for j, product := range products {
			a := m.reduceRows(m.ring.Mul(m.action[i], matrices[j], len(orders)))
			if product == len(m.action) {
				m.action = append(m.action, a)
			} else if !slices.EqualFunc(a, m.action[product], slices.Equal) {
				return nil, fault.New(fault.Value, "the matrices do not give a right action: two products of generators that are both %s act differently", format(g.Elements[product]))
			}
		}
	}
	return m, nil
}

func (m *Module) checkEndomorphism(a fp.Matrix) error {
	k := len(m.Orders)
	if len(a) != k || slices.ContainsFunc(a, func(row fp.Vector) bool { return len(row) != k }) {
		return fault.New(fault.Value, "each matrix must be %d x %d", k, k)
	}
	for i, row := range a {
		if !fp.IsZero(m.reduce(m.ring.Scale(m.Orders[i], m.reduce(row)))) {
			return fault.New(fault.Value, "row %d of a matrix is the image of an element of order %d, which %s cannot be", i+1, m.Orders[i], format(row))
		}
	}
	return nil
}

// reduce returns the least representative of an element of M, or of several written in a row.
func (m *Module) reduce(v fp.Vector) fp.Vector {
	v = slices.Clone(v)
	for i := range v {
		v[i] = fp.Field(m.Orders[i%len(m.Orders)]).Reduce(v[i])
	}
	return v
}

func (m *Module) reduceRows(a fp.Matrix) fp.Matrix { return seq.Map(a, m.reduce) }

// element reads an element of M.
func (m *Module) element(v fp.Vector) (fp.Vector, error) {
	if len(v) != len(m.Orders) {
		return nil, fault.New(fault.Value, "an element of the module has %d entries, and %s has %d", len(m.Orders), format(v), len(v))
	}
	return m.reduce(v), nil
}

// Act returns v^s.
func (m *Module) Act(v fp.Vector, s Permutation) (fp.Vector, error) {
	v, err := m.element(v)
	if err != nil {
		return nil, err
	}
	at, err := m.Group.locate(s)
	if err != nil {
		return nil, err
	}
	return m.reduce(m.ring.Combine(v, m.action[at[0]], len(v))), nil
}

// Equal reports whether the modules are given in the same way.
func (m *Module) Equal(n *Module) bool {
	same := func(a, b fp.Matrix) bool { return slices.EqualFunc(a, b, slices.Equal) }
	return m == n || slices.Equal(m.Orders, n.Orders) && same(m.Group.Generators, n.Group.Generators) &&
		same(m.Normal, n.Normal) && slices.EqualFunc(m.action, n.action, same)
}

// subgroup returns the subgroup that N and the given elements generate.
func (m *Module) subgroup(generators []Permutation) (*Group, error) {
	if _, err := m.Group.locate(generators...); err != nil {
		return nil, err
	}
	if generators = slices.Concat(generators, m.Normal); len(generators) == 0 {
		generators = m.Group.Elements[:1]
	}
	return NewGroup(generators)
}

// Restrict returns the module over the subgroup with the given generators.
func (m *Module) Restrict(generators []Permutation) (*Module, error) {
	h, err := m.subgroup(generators)
	if err != nil {
		return nil, err
	}
	positions, err := m.Group.locate(h.Elements...)
	action := seq.Map(positions, func(i int) fp.Matrix { return m.action[i] })
	return &Module{Group: h, Orders: m.Orders, Normal: m.Normal, ring: m.ring, action: action}, err
}

// Fixed returns M^H as a module over G/H, for the normal subgroup H with the given generators.
func (m *Module) Fixed(generators []Permutation) (*Module, error) {
	h, err := m.subgroup(generators)
	if err != nil {
		return nil, err
	}
	if !m.Group.normalises(h) {
		return nil, fault.New(fault.Value, "the subgroup of order %d is not normal, so there is no quotient", len(h.Elements))
	}
	return m.modulo(h.Generators), nil
}

func (m *Module) modulo(normal []Permutation) *Module {
	return &Module{Group: m.Group, Orders: m.Orders, Normal: normal, ring: m.ring, action: m.action}
}
