package gmodule

import (
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/base/seq"
	. "desc/internal/curve/fixture"
)

func module(generators []Permutation, orders []int, matrices ...fp.Matrix) *Module {
	return Must(New(Must(NewGroup(generators)), orders, matrices))
}

// permutationModule returns (Z/n)^d, twisted by a sign on each generator.
func permutationModule(generators []Permutation, n, sign int) *Module {
	d := len(generators[0])
	return module(generators, slices.Repeat([]int{n}, d), seq.Map(generators, func(s Permutation) fp.Matrix {
		a := fp.Zero(d, d)
		for i, image := range s {
			a[i][image-1] = sign
		}
		return a
	})...)
}

var s4 = []Permutation{{2, 1, 3, 4}, {2, 3, 4, 1}}

func TestKnownGroups(t *testing.T) {
	for name, c := range map[string]struct {
		m      *Module
		h0, h1 []int
	}{
		"a trivial action gives Hom": {module([]Permutation{{2, 3, 4, 1}}, []int{6, 8}, fp.Identity(2)), []int{24, 2}, []int{4, 2}},
		"negation on Z/8":            {module([]Permutation{{2, 1}}, []int{8}, fp.Matrix{{-1}}), []int{2}, []int{2}},
		"Hilbert 90 for F_81":        {module([]Permutation{{2, 3, 4, 1}}, []int{80}, fp.Matrix{{3}}), []int{2}, nil},
		"GL2(F_2) on its plane":      {module([]Permutation{{2, 1, 3}, {2, 3, 1}}, []int{2, 2}, fp.Matrix{{0, 1}, {1, 0}}, fp.Matrix{{0, 1}, {1, 1}}), nil, nil},
		"Shapiro gives Hom(S3, Z/6)": {permutationModule(s4, 6, 1), []int{6}, []int{2}},
		"the zero module":            {module([]Permutation{{1}}, []int{1}, fp.Matrix{{0}}), nil, nil},
	} {
		if h0, h1 := Must(c.m.H0(t.Context())), Must(c.m.H1(t.Context())); !slices.Equal(h0.Invariants, c.h0) || !slices.Equal(h1.Invariants, c.h1) {
			t.Errorf("%s: %v and %v", name, h0.Invariants, h1.Invariants)
		}
	}
}

// For a cyclic group, H^1 is the kernel of the norm modulo the image of s - 1.
func TestCyclicGroupsByCounting(t *testing.T) {
	random := arith.NewRandom(1)
	for done := 0; done < 60; {
		cycle := Permutation{2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 1}
		orders, g := []int{2 + random.IntN(11), 2 + random.IntN(11)}, Must(NewGroup([]Permutation{cycle}))
		m, err := New(g, orders, []fp.Matrix{{{random.IntN(12), random.IntN(12)}, {random.IntN(12), random.IntN(12)}}})
		if err != nil {
			continue
		}
		done++
		size, fixed, killed := orders[0]*orders[1], 0, 0
		for i := range size {
			v, norm := fp.Vector{i % orders[0], i / orders[0]}, fp.Vector{0, 0}
			for _, s := range g.Elements {
				m.ring.AddTo(norm, 1, Must(m.Act(v, s)))
			}
			if fp.IsZero(m.reduce(norm)) {
				killed++
			}
			if slices.Equal(v, Must(m.Act(v, cycle))) {
				fixed++
			}
		}
		if h0, h1 := Must(m.H0(t.Context())), Must(m.H1(t.Context())); !arith.Equals(h0.Order(), fixed) || !arith.Equals(h1.Order(), killed*fixed/size) {
			t.Errorf("%v on %v: %v and %v", m.action[1], orders, h0.Invariants, h1.Invariants)
		}
	}
}

func TestInflationAndRestrictionAreExact(t *testing.T) {
	ctx := t.Context()
	dihedral := []Permutation{{2, 1, 4, 3}, {2, 3, 4, 1}}
	for _, m := range []*Module{permutationModule(s4, 4, 1), permutationModule(s4, 6, -1), permutationModule(dihedral, 4, -1), module(dihedral, []int{4}, fp.Matrix{{-1}}, fp.Matrix{{1}})} {
		for _, normal := range [][]Permutation{nil, {{2, 1, 4, 3}, {3, 4, 1, 2}}, m.Group.Generators} {
			below, above := Must(Must(m.Fixed(normal)).H1(ctx)), Must(m.H1(ctx))
			var inflated, kernel []string
			for i := range int(below.Order().Int64()) {
				inflated = append(inflated, format(Must(Class{below, below.Element(i)}.Inflate(ctx)).Cocycle))
			}
			for i := range int(above.Order().Int64()) {
				if c := (Class{above, above.Element(i)}); fp.IsZero(Must(c.Restrict(ctx, normal)).Cocycle) {
					kernel = append(kernel, format(c.Cocycle))
				}
			}
			if slices.Sort(inflated); !slices.Equal(inflated, slices.Sorted(slices.Values(kernel))) {
				t.Errorf("modulo %v: the image %v, and the kernel %v", normal, inflated, kernel)
			}
		}
	}
}

func TestWhatIsNoActionOrCocycleIsRefused(t *testing.T) {
	two := Must(NewGroup([]Permutation{{2, 1}}))
	_, notPermutation := NewGroup([]Permutation{{1, 1}})
	_, tooLarge := NewGroup([]Permutation{{2, 1, 3, 4, 5, 6, 7, 8}, {2, 3, 4, 5, 6, 7, 8, 1}})
	_, wrongOrder := New(two, []int{5}, []fp.Matrix{{{2}}})
	_, notEndomorphism := New(two, []int{2, 4}, []fp.Matrix{{{0, 1}, {1, 0}}})
	_, notNormal := permutationModule(s4, 2, 1).Fixed(s4[:1])
	_, notCocycle := Must(Must(New(two, []int{4}, []fp.Matrix{{{1}}})).H1(t.Context())).Class(t.Context(), fp.Matrix{{1}})
	if i := slices.Index([]error{notPermutation, tooLarge, wrongOrder, notEndomorphism, notNormal, notCocycle}, nil); i >= 0 {
		t.Errorf("case %d was accepted", i)
	}
}
