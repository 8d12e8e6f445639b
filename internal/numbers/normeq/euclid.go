package normeq

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// euclidean is Z, Z[i] or Z[ζ3].
type euclidean struct{ *ring }

func newEuclidean(ctx context.Context, k *nf.Field, known *arith.Primes) (euclidean, error) {
	if k.Dim() <= 2 {
		r, err := newRing(ctx, k, known)
		if err != nil || r.disc.CmpAbs(arith.Int(4)) <= 0 {
			return euclidean{r}, err
		}
	}
	return euclidean{}, fault.New(fault.Unsupported, "reduction works over Q, Q(i) and Q(zeta3), not over %s with %s", k, k.Relations())
}

// conjugate is complex conjugation.
func conjugate(x nf.Elem) nf.Elem {
	if x.IsRational() {
		return x
	}
	return x.Conj()
}

// absSquare returns |x|².
func absSquare(x nf.Elem) nf.Elem { return x.Mul(conjugate(x)).Lowest() }

// smaller reports whether |x| < |y|.
func smaller(x, y nf.Elem) bool { return nf.Compare(absSquare(x), absSquare(y)) < 0 }

// nearest returns an integer as close as possible to x, and 0 if that is one.
func (r euclidean) nearest(x nf.Elem) nf.Elem {
	num, den := x.In(r.field).Ints()
	one, omega := nf.Int(1), r.field.Gen()
	floor := r.field.FromInts(seq.Map(num, func(c *big.Int) *big.Int { return new(big.Int).Div(c, den) }), one.Num())
	numerator, best := r.field.FromInts(num, one.Num()), nf.Int(0)
	least := absSquare(numerator)
	for _, corner := range []nf.Elem{floor, floor.Add(one), floor.Add(omega), floor.Add(omega).Add(one)} {
		if distance := absSquare(numerator.Sub(corner.Mul(nf.Big(den)))); nf.Compare(distance, least) < 0 {
			best, least = corner, distance
		}
	}
	return best
}

func (r euclidean) mod(x, m nf.Elem) nf.Elem { return x.Sub(r.nearest(x.Div(m)).Mul(m)) }

// smallIntegers returns those with |x|² at most a bound of at most 4.
func (r euclidean) smallIntegers(bound int) (list []nf.Elem) {
	reach := 2 * (r.field.Dim() - 1)
	for v := -reach; v <= reach; v++ {
		for _, u := range []int{0, 1, -1, 2, -2} {
			if x := r.field.Gen().Times(v).Add(nf.Int(u)); nf.Compare(absSquare(x), nf.Int(bound)) <= 0 {
				list = append(list, x)
			}
		}
	}
	return list
}

// prime is a prime element above p. Unless it is inert, ω is congruent to the rational image.
type prime struct {
	pi, image nf.Elem
	p         *big.Int
	inert     bool
}

func (r euclidean) primesAbove(ctx context.Context, p *big.Int) ([]prime, error) {
	if r.field == nf.Q {
		return []prime{{pi: nf.Big(p), image: nf.Int(1), p: p}}, nil
	}
	roots, err := pari.RootsMod(ctx, r.field.Modulus().Vector().Num, p)
	if len(roots) == 0 {
		return []prime{{pi: nf.Big(p), p: p, inert: true}}, err
	}
	return seq.Map(roots, func(root *big.Int) prime {
		x, y := nf.Big(p), r.field.Gen().Sub(nf.Big(root))
		for !y.IsZero() {
			x, y = y, r.mod(x, y)
		}
		return prime{pi: x, image: nf.Big(root), p: p}
	}), nil
}

// reduce returns an integral x in the residue field.
func (w prime) reduce(x nf.Elem) nf.Elem {
	if !w.inert {
		x = x.Lowest().At(w.image)
	}
	return residue(x, w.p)
}

// factored is x = x1·x2²·scale³, with x1 and x2 coprime squarefree integers.
type factored struct {
	x1, x2, scale nf.Elem
	primes        []prime // of x1
}

func (r euclidean) factor(ctx context.Context, x nf.Elem, known *arith.Primes) (factored, error) {
	den := nf.Big(x.Den())
	rest := x.Mul(den.Pow(3))
	content, norm := split(x)
	primes, err := known.Support(ctx, content.Den(), content.Num(), norm)
	if err != nil {
		return factored{}, err
	}
	f := factored{x2: nf.Int(1), scale: den.Inv()}
	for _, p := range primes {
		above, err := r.primesAbove(ctx, p)
		if err != nil {
			return f, err
		}
		for _, w := range above {
			v := 0
			for y := rest; w.reduce(y).IsZero() && ctx.Err() == nil; y = y.Div(w.pi) {
				v++
			}
			f.scale = f.scale.Mul(w.pi.Pow(v / 3))
			switch v % 3 {
			case 1:
				f.primes = append(f.primes, w)
			case 2:
				f.x2 = f.x2.Mul(w.pi)
			}
		}
	}
	f.x1 = x.Div(f.x2.Square().Mul(f.scale.Pow(3)))
	return f, context.Cause(ctx)
}

// cubeRootModulo returns c with c³ = a modulo f.x1, where a is known to be a cube.
func (r euclidean) cubeRootModulo(ctx context.Context, a nf.Elem, f factored) (nf.Elem, error) {
	c := nf.Int(0)
	for _, w := range f.primes {
		image := w.reduce(a)
		if image.IsZero() {
			continue
		}
		field := nf.Q
		if w.inert {
			field = r.field
		}
		root, ok, err := residueCubeRoot(ctx, image.In(field), w.p)
		if err != nil {
			return c, err
		} else if !ok {
			return c, fault.New(fault.Internal, "%s is not a cube modulo %s", a, w.pi)
		}
		cofactor := f.x1.Div(w.pi)
		c = c.Add(cofactor.Mul(residue(root.Div(w.reduce(cofactor)), w.p)))
	}
	if r.field == nf.Q {
		return residue(c, f.x1.Num()), nil
	}
	return r.mod(c, f.x1), nil
}
