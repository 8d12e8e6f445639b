package lift

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
)

// Pair is a class of H^1(Q, F[p]) by its values at S and T, in their fields modulo p-th powers
// (van Beek 2.5). The inclusion of H^1(Q, F[dual]) has A = 1, and the map to H^1(Q, E[phi]) keeps A.
type Pair struct {
	Fibre *Fibre
	A, B  nf.Elem
}

// Pair returns the lift as a class.
func (l *Lift) Pair() Pair { return l.Trusted(l.A, l.Restrict(l.B)) }

// Trusted returns a pair that is known to be a class.
func (f *Fibre) Trusted(a, b nf.Elem) Pair { return Pair{f, a.In(f.H.Field()), b.In(f.Field)} }

// Orientation returns the k for which the dual isogeny sends T to k times the point S of the dual group.
// The value at T of a class b of that group is then b^k.
func (f *Fibre) Orientation() int {
	dual := f.H.Dual
	image, k := dual.Model.Apply(dual.Isogeny.Apply(f.H.Model.Back(f.T.Map(f.Restrict)))), 1
	for k < int(f.H.P) && !dual.Curve().Mul(k, dual.S).Equal(image) {
		k++
	}
	return f.H.P.Centre(k)
}

// Include returns the image of a class of the dual group.
func (f *Fibre) Include(b nf.Elem) Pair { return f.Trusted(nf.Int(1), b.Pow(f.Orientation())) }

var tangentSlot lazy.Slot[ec.Function]

// Tangent returns the function with divisor p(T) - p(O), over the field of T.
func (f *Fibre) Tangent() ec.Function {
	tangent, _ := tangentSlot.Get(&f.Memo, func() (ec.Function, error) {
		return f.H.Curve().TorsionFunction(f.T.Map(f.Restrict), int(f.H.P)), nil
	})
	return tangent
}

// Image returns the class of a rational point of the codomain.
func (f *Fibre) Image(ctx context.Context, p ec.Point) (Pair, error) {
	a, err := f.H.Image(ctx, p)
	if err != nil {
		return Pair{}, err
	}
	return f.Trusted(a.Rep(), f.H.Curve().Connect(f.Tangent(), f.T.Map(f.Restrict), f.H.Model.Apply(p))), nil
}

// Contains reports whether elements of the two fields are a class, for p = 3. They must extend to a
// homomorphism on F[3] modulo cubes: odd, and with product 1 along the lines T, T + S, T - S and
// S, T, -S - T (van Beek, Lemmas 2.5.7, 2.5.10 and 2.5.13).
func (f *Fibre) Contains(ctx context.Context, a, b nf.Elem) (bool, error) {
	if f.H.P != 3 {
		return false, fault.New(fault.Unsupported, "membership of H^1(Q, E[%d]) is unsupported", f.H.P)
	}
	if ok, err := f.H.Contains(ctx, a); !ok || b.IsZero() {
		return false, err
	}
	dual := f.H.Dual
	if b = b.In(f.Field); f.Splits() {
		return dual.Contains(ctx, b)
	}
	inM := b.At(f.M.Gen())
	cubes := []nf.Elem{b.Norm(), f.Sigma(inM).Div(inM.Mul(f.Embed(a)))}
	if dual.Field() != nf.Q {
		cubes = append(cubes, b.Mul(b.Map(nf.Elem.Conj, f.root)))
	}
	return f.arePowers(ctx, cubes...)
}

func (f *Fibre) arePowers(ctx context.Context, elements ...nf.Elem) (bool, error) {
	for _, x := range elements {
		if _, ok, err := x.Field().Root(ctx, x, int(f.H.P)); !ok {
			return false, err
		}
	}
	return true, nil
}

// Mul returns the product with a class of the same fibre.
func (c Pair) Mul(d Pair) Pair { return c.Fibre.Trusted(c.A.Mul(d.A), c.B.Mul(d.B)) }

// Pow returns the n-th power.
func (c Pair) Pow(n int) Pair {
	n = c.Fibre.H.P.Centre(n)
	return c.Fibre.Trusted(c.A.Pow(n), c.B.Pow(n))
}

// Equal reports whether the classes are the same, in the same presentation.
func (c Pair) Equal(ctx context.Context, d Pair) (bool, error) {
	if !c.Fibre.H.Equal(d.Fibre.H) {
		return false, nil
	}
	return c.Fibre.arePowers(ctx, c.A.Div(d.A), c.B.Div(d.B))
}

// Local is H^1(Q_v, F[p]), inside the local classes of the fields of S and of T.
type Local struct {
	Fibre *Fibre
	AtS   *cohom.Local
	AtT   *local.Powers
}

// At returns the cohomology at the prime v.
func (f *Fibre) At(ctx context.Context, v *big.Int) (*Local, error) {
	return f.locals.Get(v.String(), func() (*Local, error) {
		atS, err := f.H.At(ctx, local.At(v))
		if err != nil {
			return nil, err
		}
		order, err := f.orderAt(ctx, v)
		if err != nil {
			return nil, err
		}
		atT, err := local.NewPowers(ctx, order, atS.Place, int(f.H.P))
		return &Local{f, atS, atT}, err
	})
}

// orderAt returns an order of the field of T that is maximal at a prime. One order serves for the bad primes.
func (f *Fibre) orderAt(ctx context.Context, q *big.Int) (*nf.Order, error) {
	primes, build := f.H.Primes, f.Field.OrderAt
	if f.H.P > 3 && !f.Splits() {
		// The degree is p(p - 1), and the x of the torsion points agree to many digits at each node. With
		// the small radical for generator, the index at those primes is small and quickly removed. The primes
		// of the radicand are left until they are asked for, which the pairing never does.
		absolute, err := f.absolute.Get(func() (*nf.Absolute, error) { return f.bySmallRadical(ctx) })
		if err != nil {
			return nil, err
		}
		primes, build = slices.DeleteFunc(slices.Clone(primes), f.H.RamifiesInTorsion), absolute.LocalOrder
	}
	if !arith.Contains(primes, q) {
		return build(ctx, []*big.Int{q})
	}
	return f.order.Get(func() (*nf.Order, error) { return build(ctx, primes) })
}

// ImageDim returns the dimension of F(Q_v)/p: that of F[p](Q_v), and one more at p. A point outside <S>
// is defined over Q_v when the field of T has a place of degree 1.
func (l *Local) ImageDim() int {
	dim := 0
	for _, counts := range []bool{
		l.AtS.Splits(),
		slices.ContainsFunc(l.AtT.Blocks, func(w local.Block) bool { return w.E*w.F == 1 }),
		l.AtS.Place.Divides(int(l.AtS.P)),
	} {
		if counts {
			dim++
		}
	}
	return dim
}

// Image returns a basis of the classes of local points, the coordinates at S followed by those at T.
func (l *Local) Image(ctx context.Context) (fp.Matrix, error) {
	h, at := l.Fibre.H, selmer.Completion{l.AtS.Powers, l.AtT}
	image, err := cohom.ImageOf(ctx, h.Curve(), []ec.Function{h.Function, l.Fibre.Tangent()}, at, l.ImageDim())
	return image.Basis(), err
}
