// Package gmodule is the cohomology in degrees 0 and 1 of a finite group acting on a finite abelian
// group. As in Aggarwal, section 3, the action is on the right.
package gmodule

import (
	"fmt"
	"slices"

	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// Permutation lists the images of 1, ..., n.
type Permutation = []int

// compose returns s followed by t.
func compose(s, t Permutation) Permutation { return seq.Map(s, func(i int) int { return t[i-1] }) }

// Group is a group of permutations with its Cayley graph.
type Group struct {
	Generators []Permutation
	Elements   []Permutation // the identity first, and each after one from which a generator leads to it
	next       [][]int       // the position of each element times each generator
	position   map[string]int
}

// The limits on a group.
const (
	MaxOrder      = 5040
	MaxGenerators = 8
)

// NewGroup returns the group that permutations of one length generate.
func NewGroup(generators []Permutation) (*Group, error) {
	if len(generators) == 0 {
		return nil, fault.New(fault.Value, "a group needs a generator; for the trivial group give the identity")
	}
	if len(generators) > MaxGenerators || len(generators[0]) > MaxOrder {
		return nil, fault.New(fault.Limit, "a group is limited to %d generators, which permute at most %d points", MaxGenerators, MaxOrder)
	}
	identity := make(Permutation, len(generators[0]))
	for i := range identity {
		identity[i] = i + 1
	}
	for _, s := range generators {
		if !slices.Equal(slices.Sorted(slices.Values(s)), identity) {
			return nil, fault.New(fault.Value, "%s is not a permutation of 1..%d, given by its images", format(s), len(identity))
		}
	}
	g := &Group{Generators: generators, Elements: []Permutation{identity}, position: map[string]int{format(identity): 0}}
	for i := 0; i < len(g.Elements); i++ {
		if len(g.Elements) > MaxOrder {
			return nil, fault.New(fault.Limit, "the group has more than %d elements, which is the limit", MaxOrder)
		}
		g.next = append(g.next, seq.Map(generators, func(s Permutation) int {
			product := compose(g.Elements[i], s)
			key := format(product)
			if _, seen := g.position[key]; !seen {
				g.position[key], g.Elements = len(g.Elements), append(g.Elements, product)
			}
			return g.position[key]
		}))
	}
	return g, nil
}

// locate returns the positions of elements.
func (g *Group) locate(elements ...Permutation) ([]int, error) {
	positions := make([]int, len(elements))
	for i, s := range elements {
		var ok bool
		if positions[i], ok = g.position[format(s)]; !ok {
			return nil, fault.New(fault.Value, "%s is not in the group", format(s))
		}
	}
	return positions, nil
}

// normalises reports whether conjugation by the elements of g keeps h.
func (g *Group) normalises(h *Group) bool {
	for _, s := range g.Generators {
		for _, t := range h.Generators {
			conjugate := make(Permutation, len(s))
			for i, image := range compose(t, s) {
				conjugate[s[i]-1] = image
			}
			if _, ok := h.position[format(conjugate)]; !ok {
				return false
			}
		}
	}
	return true
}

// format writes a list as a script would.
func format(v []int) string {
	text := []byte{'['}
	for i, n := range v {
		if i > 0 {
			text = append(text, ", "...)
		}
		text = fmt.Append(text, n)
	}
	return string(append(text, ']'))
}
