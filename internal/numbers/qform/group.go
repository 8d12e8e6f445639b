package qform

import (
	"context"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
)

// Group is the narrow or wide class group of a quadratic order, written as the direct product of the
// cyclic groups of its generators. Its elements are numbered by their exponents, the first running fastest.
type Group struct {
	D          *big.Int
	Narrow     bool
	Generators []Form
	Orders     []int
	Invariants []int // largest first; they are the Orders unless the caller chose the generators

	classes  *classes
	members  []int // a narrow class in each element
	position []int // the element that holds each narrow class
	wide     lazy.Value[*Group]
}

// ClassGroup returns the narrow class group of discriminant d: the forms modulo SL_2(Z).
func ClassGroup(ctx context.Context, d *big.Int) (*Group, error) {
	c, err := listClasses(ctx, d)
	if err != nil {
		return nil, err
	}
	return c.group(ctx, true)
}

// sign returns the class by which the narrow or the wide group divides.
func (c *classes) sign(narrow bool) int {
	if narrow || c.d.Sign() < 0 {
		return 0
	}
	i, _ := c.find(Principal(c.d).Opposite())
	return i
}

func (c *classes) group(ctx context.Context, narrow bool) (*Group, error) {
	generators, err := c.smith(ctx, c.sign(narrow))
	if err != nil {
		return nil, err
	}
	g, err := (&Group{D: c.d, Narrow: narrow, classes: c}).On(ctx, generators)
	if fault.Is(err, fault.Value) {
		return nil, fault.New(fault.Internal, "the class group of discriminant %s failed its check: %s", c.d, err)
	} else if err != nil {
		return nil, err
	}
	g.Invariants = g.Orders
	return g, nil
}

// On returns the same group on other generators, which must be independent.
func (g *Group) On(ctx context.Context, generators []Form) (*Group, error) {
	c := g.classes
	h := &Group{D: g.D, Narrow: g.Narrow, Generators: generators, Invariants: g.Invariants, classes: c,
		position: slices.Repeat([]int{-1}, len(c.forms))}
	merge := c.sign(g.Narrow) != 0
	add := func(f Form) {
		class, _ := c.find(f)
		h.position[class] = len(h.members)
		if merge {
			opposite, _ := c.find(f.Opposite())
			h.position[opposite] = len(h.members)
		}
		h.members = append(h.members, class)
	}
	add(c.form(0))
	for _, f := range generators {
		if err := f.HasDisc(g.D); err != nil {
			return nil, err
		}
		size, order, power := len(h.members), 1, f
		for ; h.Index(power) < 0; order, power = order+1, power.Mul(f) {
			for i := range size {
				if err := context.Cause(ctx); err != nil {
					return nil, err
				}
				add(h.Element(i).Mul(power))
			}
		}
		if h.Index(power) != 0 {
			return nil, fault.New(fault.Value, "the generators are not independent: %.200s^%d is a nontrivial product of the earlier ones", f, order)
		}
		h.Orders = append(h.Orders, order)
	}
	if missed := slices.Index(h.position, -1); missed >= 0 {
		return nil, fault.New(fault.Value, "the forms do not generate the class group: they miss %s", c.form(missed))
	}
	return h, nil
}

// Wide returns the group modulo the form that starts with -1. It keeps the generators, or all but one
// of them, if those are independent there and no fewer would do.
func (g *Group) Wide(ctx context.Context) (*Group, error) {
	if !g.Narrow {
		return g, nil
	}
	return g.wide.Get(func() (*Group, error) {
		wide, err := g.classes.group(ctx, false)
		if err != nil {
			return nil, err
		}
		for omit := len(g.Generators); omit >= 0; omit-- {
			kept := slices.Concat(g.Generators[:omit], g.Generators[min(omit+1, len(g.Generators)):])
			if len(kept) != len(wide.Generators) {
				continue
			}
			if on, err := wide.On(ctx, kept); err == nil {
				return on, nil
			}
		}
		return wide, context.Cause(ctx)
	})
}

// Order returns the class number.
func (g *Group) Order() int { return len(g.members) }

// Element returns a reduced form in the class with a given number.
func (g *Group) Element(i int) Form { return g.classes.form(g.members[i]) }

// Index returns the number of the class of a form of the group's discriminant.
func (g *Group) Index(f Form) int {
	class, _ := g.classes.find(f)
	return g.position[class]
}

// Exponents returns the exponents on the generators of the class with a given number.
func (g *Group) Exponents(i int) []int { return digits(i, g.Orders) }

// Number is the inverse of Exponents. It takes any integers.
func (g *Group) Number(exponents []int) (i int) {
	for j, n := range slices.Backward(g.Orders) {
		i = i*n + (exponents[j]%n+n)%n
	}
	return i
}

// Log returns the exponents on the generators of a form of the group's discriminant.
func (g *Group) Log(f Form) []int { return g.Exponents(g.Index(f)) }

// Equal reports whether the groups are the same, on the same generating classes.
func (g *Group) Equal(h *Group) bool {
	return g.D.Cmp(h.D) == 0 && g.Narrow == h.Narrow &&
		slices.EqualFunc(g.Generators, h.Generators, func(a, b Form) bool { return g.Index(a) == g.Index(b) })
}

func (g *Group) String() string {
	if g.Order() == 1 {
		return "trivial group"
	}
	return strings.Join(seq.Map(g.Orders, func(n int) string { return "Z/" + strconv.Itoa(n) }), " x ")
}
