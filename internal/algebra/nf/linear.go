package nf

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/word"
	"desc/internal/algebra/zz"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// Linear is a prime ideal of degree 1: the one modulo which the generator y of a presentation is Root, a
// simple root of its polynomial modulo the prime Q. Sieves reduce at these, in machine words.
type Linear struct {
	Q, Root int
	of      *Absolute
}

// LinearPrimes returns those above the odd primes q with from <= q < to, for q below 2^31.
func (a *Absolute) LinearPrimes(ctx context.Context, from, to int) (primes []Linear, err error) {
	slope := PolyOf(a.T).Derivative().Vector().Num
	for q := from | 1; q < to; q += 2 {
		if !arith.IsSmallPrime(q) {
			continue
		}
		roots, err := pari.RootsMod(ctx, a.T.Num, arith.Int(q))
		if err != nil {
			return nil, err
		}
		for _, root := range roots {
			if w := (Linear{q, int(root.Int64()), a}); w.evaluate(slope) != 0 {
				primes = append(primes, w)
			}
		}
	}
	return primes, nil
}

func (w Linear) evaluate(f []*big.Int) (value int) {
	for _, c := range slices.Backward(f) {
		value = (value*w.Root + arith.Residue(c, w.Q)) % w.Q
	}
	return value
}

// Reduce returns the residue of x, and whether x is integral at the prime.
func (w Linear) Reduce(x Elem) (int, bool) {
	v := w.of.Vector(x)
	if den := arith.Residue(v.Den, w.Q); den != 0 {
		return w.evaluate(v.Num) * int(word.Inverse(uint64(den), uint64(w.Q))) % w.Q, true
	}
	// The denominator may belong to another prime above Q. Newton's method gives the root to enough digits to tell.
	q, t := arith.Int(w.Q), PolyOf(w.of.T)
	poles, _ := arith.Remove(v.Den, q)
	root, modulus := Int(w.Root), arith.Pow(q, poles+1)
	for digits := 1; digits <= poles; digits *= 2 {
		root = Big(arith.RatMod(root.Sub(t.Eval(root).Div(t.Derivative().Eval(root))).Rat(), modulus))
	}
	value := PolyOf(v).Eval(root)
	if value.Denominator().Residue(w.Q) == 0 {
		return 0, false
	}
	return int(arith.RatMod(value.Rat(), q).Int64()), true
}

// ReduceAll is Reduce for a list.
func (w Linear) ReduceAll(elements ...Elem) (residues []int, ok bool) {
	residues, ok = make([]int, len(elements)), true
	for i := 0; i < len(elements) && ok; i++ {
		residues[i], ok = w.Reduce(elements[i])
	}
	return residues, ok
}

// Modulo returns the residues of the coordinates. They are all 0 if the prime divides the denominator.
func (a Elem) Modulo(q fp.Field) []int {
	num, den := a.Coordinates()
	inverse := q.Inv(den.Residue(int(q)))
	return seq.Map(num, func(c zz.Int) int { return c.Residue(int(q)) * inverse % int(q) })
}
