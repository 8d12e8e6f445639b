package exchange

import (
	"cmp"
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/numbers/local"
)

// The local Tate pairing is the Hilbert symbol of N, written as a power of zeta, over the degree of N. But that
// degree is 36 for most isogenies of degree 7, so we never take the integers of N.

// AreTrivial reports whether some classes of the group are all trivial at v.
func (k *Kernels) AreTrivial(ctx context.Context, v local.Place, classes []nf.Elem) (bool, error) {
	powers, err := k.H.Powers(ctx, v)
	if err != nil {
		return false, err
	}
	return powers.AreTrivial(ctx, classes...)
}

// Tate returns the pairings at v of local classes of K' with Selmer classes, which are not all trivial there.
func (k *Kernels) Tate(ctx context.Context, v local.Place, left fp.Matrix, right []nf.Elem) (fp.Matrix, error) {
	p, dual := k.H.P, k.H.Dual
	powers, err := dual.Powers(ctx, v)
	if err != nil {
		return nil, err
	}
	if k.n == dual.Field() {
		logs, err := powers.Logs(ctx, seq.Map(right, k.embed)...)
		if err != nil {
			return nil, err
		}
		return powers.Tate(ctx, left, logs, k.zeta, dual.Degree())
	}
	global, err := powers.Representatives(ctx, left)
	if err != nil {
		return nil, err
	}
	if !v.Divides(int(p)) {
		return k.tame(ctx, v, global, right)
	}
	// The representatives have only small primes, and the pairings of global classes add up to 0.
	generators, err := powers.Generators(ctx)
	if err != nil {
		return nil, err
	}
	primes, err := dual.Order.SupportOf(ctx, new(arith.Primes), generators...)
	if err != nil {
		return nil, err
	}
	sum := fp.Zero(len(left), len(right))
	for _, q := range seq.Map(arith.Union(primes, k.H.Primes), local.At) {
		if trivial, err := k.AreTrivial(ctx, q, right); err != nil {
			return nil, err
		} else if trivial || q.Equal(v) {
			continue
		}
		term, err := k.tame(ctx, q, global, right)
		if err != nil {
			return nil, err
		}
		p.AddRows(sum, -1, term)
	}
	return sum, nil
}

// tame pairs global classes at a prime other than p. Where the local group is not 0, one kernel is constant, and the
// completions of N are that of Q(zeta) at a place w. On the two eigenspaces they all give the same symbol.
func (k *Kernels) tame(ctx context.Context, v local.Place, left, right []nf.Elem) (fp.Matrix, error) {
	p := int(k.H.P)
	order, err := nf.Cyclotomic(p).MaximalOrder(ctx, new(arith.Primes))
	if err != nil {
		return nil, err
	}
	powers, err := local.NewPowers(ctx, order, v, p)
	if err != nil {
		return nil, err
	}
	places, err := local.Above(ctx, order, v.Prime)
	if err != nil {
		return nil, err
	}
	var embeddings lazy.Map[int, embedding]
	var root nf.Elem
	logs, first := make(fp.Matrix, len(left)+len(right)), powers.Blocks[0]
	for i, x := range slices.Concat(seq.Map(left, k.H.Dual.Project), seq.Map(right, k.embed)) {
		logs[i], err = powers.LogOf(ctx, func(digits int) (local.Approximation, error) {
			f, err := embeddings.Get(digits, func() (embedding, error) { return k.embedAt(ctx, places[0], digits) })
			if err != nil {
				return local.Approximation{}, err
			}
			root = f.root
			return local.Approximation{Value: x.In(k.n).Map(f.onBase, root), Digits: x.Valuation(v.Prime) + digits}, nil
		})
		if err != nil {
			return nil, err
		}
		clear(logs[i][first.End:])
	}
	zeta := root.Pow(slices.IndexFunc(k.n.Gen().Powers(p), k.zeta.Equal))
	return powers.Tate(ctx, logs[:len(left)], logs[len(left):], zeta, first.F)
}

// An embedding approximates a map from N to a completion of Q(zeta). Every precision gives the same map.
type embedding struct {
	r, root nf.Elem // the images of the generators of K' and of N
}

func (f embedding) onBase(x nf.Elem) nf.Elem { return x.At(f.r) }

func (k *Kernels) embedAt(ctx context.Context, w local.Place, digits int) (f embedding, err error) {
	// With these further digits the polynomial of N is right modulo w, where the roots of unity are distinct.
	modulus := k.n.Modulus()
	digits -= nf.Content(modulus...).Valuation(w.Prime)
	disc, ok, err := w.SimpleRoot(ctx, nf.PolyOf(k.H.Dual.Order.T), w.DiscAt(0), digits)
	if !ok {
		return f, cmp.Or(err, fault.New(fault.Internal, "no kernel of the %s is constant at %s", k.H.Isogeny, w.Prime))
	}
	f.r = disc.Centre
	roots := w.Field().Gen().Powers(int(k.H.P))
	valuations, err := w.Valuations(ctx, seq.Map(roots, nf.Poly(seq.Map(modulus, f.onBase)).Eval)...)
	if err == nil {
		f.root = roots[slices.IndexFunc(valuations, func(valuation int) bool { return valuation > 0 })]
	}
	return f, err
}
