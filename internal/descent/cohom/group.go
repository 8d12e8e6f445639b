// Package cohom is descent by multiplication by 2 and by an isogeny, over Q or a number field K: the cohomology
// group, its classes, the local images, and the Selmer group. Coverings and pairings are in other packages.
//
// All these descents have one shape. The curve has points S of prime order p over a few fields L that extend K.
// The function with divisor p(S) - p(O) maps the points over K to the product of the L*/L*^p, and the cohomology
// group is a subgroup of that product (van Beek 2.3). For multiplication by 2 the S are all the points of order 2.
// For an isogeny onto the curve, S generates the kernel of the dual.
package cohom

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cubicdescent"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
)

// Group is H^1(K, E[2]), or H^1(K, E[phi]) for an isogeny phi: E -> F of prime degree p. It is the classes whose
// norm to K is a p-th power, except that it is all of them if L = K, and an eigenspace (see Twist) if p > 3.
type Group struct {
	Isogeny *ec.Isogeny // nil for E[2]
	Dual    *Group      // that of the dual isogeny
	P       fp.Field
	Base    *nf.Order           // the integers of K
	Model   ec.Isomorphism      // from the curve whose points it receives to its NearMinimal model
	Primes  []*big.Int          // p, and those below the places at which a model is singular
	Factors []*Factor           // by rising degree
	*Factor                     // the first, which for an isogeny is the only one
	Cubic   *cubicdescent.Field // for E[2] over Q, unless there is a point of order 2
	Memo    lazy.Memo

	ring        nf.Etale
	sigma       nf.Elem // for an isogeny over Q, the image of the generator of L under a generator of its Galois group
	eigenvalue  int     // by which that multiplies S
	locals      lazy.Map[string, *Local]
	completions lazy.Map[string, selmer.Completion]
}

// A Factor is one of the fields L, with its point on the small model.
type Factor struct {
	Order    *nf.Order
	S        ec.Point
	Function ec.Function
	Root     nf.Elem // the image of the generator of the group's Field

	base *nf.Order
	dual lazy.Value[nf.Poly] // nf.Lagrange for the x of S
}

var groupSlot lazy.Slot[*Group]

// newGroup returns a group that receives the points of a curve, without its fields.
func newGroup(ctx context.Context, e *ec.Curve, p int) (h *Group, err error) {
	h = &Group{P: fp.Field(p)}
	if h.Base, err = e.Integers(ctx); err != nil {
		return nil, err
	}
	if h.Model, err = e.NearMinimal(ctx); err != nil {
		return nil, err
	}
	bad, err := e.Support(ctx)
	h.Primes = arith.Union(bad, []*big.Int{arith.Int(p)})
	return h, err
}

// addFactor adds the field of a point s of the small model.
func (h *Group) addFactor(o *nf.Order, s ec.Point, root nf.Elem) {
	function := h.Curve().TorsionFunction(s, int(h.P))
	h.Factors = append(h.Factors, &Factor{Order: o, S: s, Function: function, Root: root, base: h.Base})
	h.Factor, h.ring.Roots = h.Factors[0], append(h.ring.Roots, root.In(o.Field()))
}

// BaseField returns K.
func (h *Group) BaseField() *nf.Field { return h.Model.From.Field() }

// OverQ reports whether K is Q.
func (h *Group) OverQ() bool { return h.BaseField() == nf.Q }

// Field returns the product of the fields L, in which representatives are written.
func (h *Group) Field() *nf.Field { return h.ring.Field }

// Curve returns the small model, on which the points S and the functions lie.
func (h *Group) Curve() *ec.Curve { return h.Model.To }

// Places returns the real places of K, and those above Primes.
func (h *Group) Places(ctx context.Context) ([]local.Place, error) {
	return local.Of(ctx, h.Base, h.Primes)
}

// Algebra returns the fields as the Selmer engine takes them.
func (h *Group) Algebra() selmer.Algebra {
	return selmer.Algebra{P: h.P, Orders: seq.Map(h.Factors, func(l *Factor) *nf.Order { return l.Order })}
}

// Equal reports whether the groups belong to the same curve or isogeny.
func (h *Group) Equal(g *Group) bool {
	if h.Isogeny == nil || g.Isogeny == nil {
		return h.Isogeny == g.Isogeny && h.Model.From.Equal(g.Model.From)
	}
	return h.Isogeny.Equal(g.Isogeny)
}

// Module writes E[2] or E[phi].
func (h *Group) Module() string {
	if h.Isogeny == nil {
		return "E[2]"
	}
	return "E[phi]"
}

// Name writes the group.
func (h *Group) Name() string { return fmt.Sprintf("H^1(%s, %s)", h.BaseField(), h.Module()) }

// Ambient writes the group of classes in which this one lies.
func (h *Group) Ambient() string {
	switch {
	case h.Isogeny == nil:
		return fmt.Sprintf("L*/L*^2, where L = %s[%s] with %s", h.BaseField(), h.ring.Name(), h.ring.Relations())
	case h.Field() == nf.Q:
		return fmt.Sprintf("Q*/Q*^%d", h.P)
	}
	return fmt.Sprintf("%s*/%[1]s*^%d, where %s", h.Field(), h.P, h.ring.Relations())
}

// KernelDim returns the dimension of E[2](K), or of E[phi](K).
func (h *Group) KernelDim() int {
	switch {
	case h.Isogeny == nil:
		return len(h.Factors) - 1
	case h.Dual.IsEverything():
		return 1
	}
	return 0
}

// IsEverything reports whether the group is all of K*/K*^p.
func (h *Group) IsEverything() bool { return h.Isogeny != nil && h.Degree() == 1 }

// Norm returns the norm of an element to K. Each field is a simple extension of K, or K itself.
func (h *Group) Norm(x selmer.Element) nf.Elem {
	norms := slices.Clone(x)
	for i, l := range h.Factors {
		if l.Degree() > 1 {
			norms[i] = x[i].In(l.Order.Field()).Norm()
		}
	}
	return nf.Product(norms...)
}

// Degree returns the degree of the field over K.
func (l *Factor) Degree() int { return l.Order.Field().Dim() / l.base.Field().Dim() }

// Trace returns the trace to K of an element of the field.
func (l *Factor) Trace(x nf.Elem) nf.Elem {
	return x.In(l.Order.Field()).TraceTo(l.base.Field())
}
