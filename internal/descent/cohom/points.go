package cohom

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
	"desc/internal/pari"
)

// Sample is a point of the small model over K_v, with its class. Its x lies in K, so that its
// other coordinate can be had to any precision.
type Sample struct {
	X       nf.Elem
	Class   fp.Vector
	prime   *big.Int // below v
	square  nf.Elem
	negated bool
}

// Ordinate returns 2y + a1 x + a3, over Q, to the given number of significant digits.
func (s Sample) Ordinate(ctx context.Context, digits int) (local.Approximation, error) {
	y, err := local.Sqrt(ctx, s.square, s.prime, digits)
	if err == nil && s.negated {
		y.Value = y.Value.Neg()
	}
	return y, err
}

// Log returns the class of the value of f at a point over Q_v, among the given classes at the same prime.
func (s Sample) Log(ctx context.Context, f ec.Function, powers *local.Powers) (fp.Vector, error) {
	u, v := f.U.Eval(s.X), f.V.Eval(s.X)
	if s.negated {
		v = v.Neg()
	}
	return powers.LogOfSurd(ctx, u, v, s.square)
}

// A disc is the x that agree with the centre to a number of digits.
type disc struct {
	centre nf.Elem
	digits int
}

// discsOf covers the points that generate E(Q_v) modulo p: the formal group, the smooth reductions, and
// the components that meet the singular point. For a node, x agrees with it to i digits on component ±i.
func discsOf(e *ec.Curve, v *big.Int, p int) []disc {
	origin := nf.Int(0)
	discs := []disc{{origin, 0}}
	// Over a small residue field, O may be the only reduction that a class has. At p itself the formal
	// group counts too, and its p-th multiples lie one step further in.
	if v.Cmp(arith.Int(50)) < 0 {
		discs = append(discs, disc{origin, -2})
	}
	if arith.Equals(v, p) {
		discs = append(discs, disc{origin, -4})
	}
	if e.Disc.Valuation(v) == 0 {
		return discs
	}
	depth := max(2, p/2)
	singular := e.B2.Over(-12)
	if !e.C4.IsZero() && e.C4.Valuation(v) == 0 {
		singular = e.B6.Times(18).Sub(e.B2.Mul(e.B4)).Div(e.C4)
	} else if v.Cmp(arith.Int(3)) <= 0 {
		return discs // a cusp at 2 or 3, where a random x meets every component often
	}
	centre := nf.Big(arith.RatMod(singular.Rat(), arith.Pow(v, depth+1)))
	for digits := 1; digits <= depth; digits++ {
		discs = append(discs, disc{centre, digits})
	}
	return discs
}

// Every class of a local image turns up within a few hundred tries.
const maxTries = 200_000

// SearchPoints offers random points over Q_v of a minimal model, without their classes, until done
// accepts one as the last. They generate the points modulo the prime p.
func SearchPoints(ctx context.Context, e *ec.Curve, v *big.Int, p, seed int, done func(Sample) (bool, error)) (err error) {
	var discs []disc
	if p != 2 {
		discs = discsOf(e, v, p)
	} else if discs, err = discsAroundRoots(ctx, e, v); err != nil {
		return err
	}
	random, cubic := arith.NewRandom(seed), e.Cubic()
	// Offsets of 30 bits or more keep clear of the few rational points at which a function vanishes.
	bound := new(big.Int).Lsh(v, 30)
	for try := range maxTries {
		d := discs[try%len(discs)]
		x := nf.Big(arith.Below(random, bound)).Mul(nf.Big(v).Pow(d.digits)).Add(d.centre)
		s := Sample{X: x, prime: v, square: cubic.Eval(x)}
		if s.square.IsZero() || !local.IsSquare(s.square, v) {
			continue
		}
		if last, err := done(s); last || err != nil {
			return err
		}
	}
	return fault.New(fault.Internal, "the search for local points at %s fell short, on %s", v, e)
}

// ImageOf returns the classes over Q_v of the points of a minimal model, under a function for each field. They must fill
// a group of the given dimension: to stop sooner would make a Selmer group too small, and its bound false.
func ImageOf(ctx context.Context, e *ec.Curve, functions []ec.Function, at selmer.Completion, dim int) (*fp.Span, error) {
	image := at[0].P.Span(nil)
	if dim == 0 {
		return image, nil
	}
	return image, SearchPoints(ctx, e, at[0].Place.Prime, int(at[0].P), 0, func(s Sample) (bool, error) {
		var class fp.Vector
		for i, f := range functions {
			log, err := s.Log(ctx, f, at[i])
			if err != nil {
				return false, err
			}
			class = append(class, log...)
		}
		return !image.Contains(class) && image.Add(class) && image.Dim() == dim, nil
	})
}

// search offers random points at a finite place, with their classes, until done accepts one as the last. Over a
// number field it draws from so many levels of the formal group beyond the first.
func (l *Local) search(ctx context.Context, seed, levels int, done func(Sample) bool) error {
	h := l.Group
	classify := func(s Sample) (last bool, err error) {
		s.Class, err = l.classOf(ctx, s)
		return err == nil && done(s), err
	}
	if h.OverQ() {
		return SearchPoints(ctx, h.Curve(), l.Place.Prime, int(l.P), seed, classify)
	}
	return h.searchOverK(ctx, l.Place, seed, levels, classify)
}

func (l *Local) classOf(ctx context.Context, s Sample) (fp.Vector, error) {
	h := l.Group
	if h.OverQ() && h.P > 2 {
		return s.Log(ctx, h.Function, l.Powers)
	}
	values, err := h.ValuesAt(ctx, l.Place, s, l.Place.Margin(int(h.P)))
	if err != nil {
		return nil, err
	}
	logs, err := l.Completion.Logs(ctx, values)
	if err != nil {
		return nil, err
	}
	return logs[0], nil
}

// Preimages returns a local point in the class of each element. Each seed gives other points. If one has none, the
// error is of kind Insoluble.
func (l *Local) Preimages(ctx context.Context, elements []selmer.Element, seed int) ([]Sample, error) {
	classes, err := l.Completion.Logs(ctx, elements...)
	if err != nil || len(classes) == 0 {
		return nil, err
	}
	for i := 0; i < len(classes) && l.ImageDim < l.Size; i++ {
		if image, err := l.Image(ctx); err != nil || !image.Contains(classes[i]) {
			return nil, cmp.Or(err, fault.New(fault.Insoluble, "the class of %.200s comes from no point over %s",
				l.Group.Join(elements[i]), l.Place.Completion()))
		}
	}
	points, missing := make([]Sample, len(classes)), len(classes)
	// The deepest level of the formal group that is not made of p-th multiples may be the only one to hold a class.
	err = l.search(ctx, seed, l.Place.Margin(int(l.P))-1, func(s Sample) bool {
		opposite := s
		opposite.negated, opposite.Class = true, l.P.Scale(-1, s.Class)
		for i, class := range classes {
			for _, candidate := range []Sample{s, opposite} {
				if points[i].prime == nil && slices.Equal(class, candidate.Class) {
					points[i] = candidate
					missing--
				}
			}
		}
		return missing == 0
	})
	return points, err
}

// discsAroundRoots covers E(Q_v) modulo 2. The class of a point depends on x only through its distances from
// the roots of the cubic, so the discs follow each root down, however long the chain of an I_n or an I_n*.
// They end a few digits after the root is alone in its disc, where the class is that of the point of order 2.
func discsAroundRoots(ctx context.Context, e *ec.Curve, v *big.Int) ([]disc, error) {
	origin, prime := nf.Int(0), nf.Big(v)
	// The formal group holds the trivial class. At 2 it holds others too, and a root may have 4 for denominator.
	first, formal, margin := disc{origin, 0}, []disc{{origin, -2}}, 1
	if arith.Equals(v, 2) {
		first, formal, margin = disc{origin, -2}, []disc{{origin, -4}, {origin, -6}}, 4
	}
	type branch struct {
		disc
		cubic []*big.Int // at centre + v^digits X, and primitive at v
		alone int        // the digits since it has had a single root
	}
	cubic := e.Cubic().Compose(nf.Monomial(prime.Pow(first.digits), 1))
	tree := []branch{{first, cubic.Scale(nf.Content(cubic...).Inv()).Vector().Num, 0}}
	for i := 0; i < len(tree); i++ {
		b := tree[i]
		if b.alone == margin {
			continue
		}
		residues := seq.Map(b.cubic, func(c *big.Int) *big.Int { return arith.Mod(c, v) })
		if residues[2].Sign() == 0 && residues[3].Sign() == 0 {
			b.alone++
		}
		roots, err := pari.RootsMod(ctx, residues, v)
		if err != nil {
			return nil, err
		}
		for _, r := range roots {
			inner := disc{b.centre.Add(nf.Big(r).Mul(prime.Pow(b.digits))), b.digits + 1}
			closer, _ := arith.Zoom(b.cubic, v, r)
			tree = append(tree, branch{inner, closer, b.alone})
		}
	}
	return append(seq.Map(tree, func(b branch) disc { return b.disc }), formal...), nil
}
