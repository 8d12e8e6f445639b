package lift

import (
	"context"
	"fmt"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
)

// lineField solves norm equations in L, the field of degree p over which <T> is defined. As M = L(zeta)
// has degree prime to p over L, a rational number is a norm from M to N exactly when it is one from L.
type lineField struct {
	fibre   *Fibre
	classes lazy.Value[lineClasses]
	units   lazy.Map[string, lineUnits]
}

type lineClasses struct {
	*nf.ClassGroup
	inM nf.Elem // the image of L's generator
}

type lineUnits struct {
	elements []nf.Elem
	primes   []*big.Int
	norms    *fp.Span // their valuations at the primes
}

// CheckField refuses a field of degree p whose class group is out of reach.
func CheckField(p, digits int) error {
	const maxDigits = 52
	if digits > maxDigits {
		return fault.New(fault.Limit, "lifting needs the units of a field of degree %d whose discriminant has about %d digits; the limit is %d", p, digits, maxDigits)
	}
	return nil
}

// LineDigits predicts the number of digits of the discriminant of L, for a group inside Q*/Q*^p with
// p > 3. The primes other than p that ramify do so totally.
func LineDigits(h *cohom.Group) int {
	p := int(h.P)
	disc := arith.Pow(arith.Int(p), p-2)
	for _, q := range h.Primes {
		if h.RamifiesInTorsion(q) {
			disc.Mul(disc, arith.Pow(q, p-1))
		}
	}
	return len(disc.String())
}

func (l *lineField) classGroup(ctx context.Context) (lineClasses, error) {
	return l.classes.Get(func() (lineClasses, error) {
		e, p := l.fibre.H.Curve(), int(l.fibre.H.P)
		if err := CheckField(p, LineDigits(l.fibre.H)); err != nil {
			return lineClasses{}, err
		}
		trace := lineTrace(e, l.fibre.T, p).Times(p)
		field, root, err := nf.Extend(nf.Q, seq.Map(trace.CharPoly(), nf.Elem.Lowest), "l").Simplified(ctx, e.Primes, "l")
		if err != nil {
			return lineClasses{}, err
		}
		order, err := field.MaximalOrder(ctx, e.Primes)
		if err != nil {
			return lineClasses{}, err
		}
		classes, err := order.ClassGroup(ctx)
		return lineClasses{classes, root.At(trace)}, err
	})
}

func valuations(p fp.Field, a nf.Elem, primes []*big.Int) fp.Vector {
	return seq.Map(primes, func(q *big.Int) int { return p.Reduce(a.Valuation(q)) })
}

// solve looks among the S-units modulo p-th powers, which stay small whatever the regulator, for one
// whose norm is a times a p-th power. The solution is checked, so it does not rest on GRH.
func (l *lineField) solve(ctx context.Context, a nf.Elem) (nf.Elem, error) {
	h := l.fibre.H
	if failing, err := l.fibre.Obstruction(ctx, a); err != nil {
		return a, err
	} else if len(failing) > 0 {
		return a, fault.New(fault.Insoluble, "%s does not lift: it is not a local norm at %s", a, failing[0])
	}
	classes, err := l.classGroup(ctx)
	if err != nil {
		return a, err
	}
	primes, err := h.Curve().Primes.Support(ctx, a.Num(), a.Den())
	if err != nil {
		return a, err
	}
	primes = arith.Union(primes, h.Primes)
	// L is not normal, so it is not enough that S generates the class group. A solution can be moved into S
	// once the ideals in S whose norms are p-th powers reach every class in Cl/p that such ideals do.
	// That may take a prime that splits completely, and only one in p(p - 1) does.
	reached, last := h.P.Span(nil), 0
	for {
		units, err := l.units.Get(fmt.Sprint(primes), func() (lineUnits, error) {
			elements, all, err := classes.UnitsModPowers(ctx, primes, int(h.P))
			return lineUnits{elements, all, h.P.Span(seq.Map(elements, func(u nf.Elem) fp.Vector { return valuations(h.P, u.Norm(), all) }))}, err
		})
		if err != nil {
			return a, err
		}
		if exponents, ok := units.norms.Solve(valuations(h.P, a, units.primes)); ok {
			return l.exact(ctx, classes, units, exponents, a)
		}
		if last, err = classes.reachFurther(ctx, reached, h.P, last); err != nil {
			return a, err
		} else if last > maxAuxiliary {
			return a, fault.New(fault.Undecided, "found no element of norm %s where %s", a, classes.Order.Field().Relations())
		}
		primes = arith.Union(primes, []*big.Int{arith.Int(last)})
	}
}

const maxAuxiliary = 100_000

// reachFurther returns the next prime after last whose ideals enlarge the classes reached, and adds theirs.
// The result is above maxAuxiliary if no prime up to that does.
func (c lineClasses) reachFurther(ctx context.Context, reached *fp.Span, p fp.Field, last int) (int, error) {
	for before := reached.Dim(); reached.Dim() == before && last <= maxAuxiliary; {
		if last++; !arith.IsSmallPrime(last) {
			continue
		}
		logs, err := c.PowerNormClasses(ctx, arith.Int(last), p)
		if err != nil {
			return 0, err
		}
		for _, log := range logs {
			reached.Add(log)
		}
	}
	return last, nil
}

// exact reduces a product of the units, and scales it to have norm a.
func (l *lineField) exact(ctx context.Context, classes lineClasses, units lineUnits, exponents fp.Vector, a nf.Elem) (nf.Elem, error) {
	order, p := classes.Order, int(l.fibre.H.P)
	eta, err := order.Shrink(ctx, nf.PowerProduct(units.elements, exponents), p, units.primes)
	if err != nil {
		return a, err
	}
	root, _, err := nf.Q.Root(ctx, a.Div(eta.Norm()), p)
	return eta.Mul(root).At(classes.inM), err
}
