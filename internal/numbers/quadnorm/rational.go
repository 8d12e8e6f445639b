// Package quadnorm solves norm equations in quadratic extensions of number fields. Over Q and over quadratic fields
// they come down to quadratic forms over Q, and need no class group. The caller names a set of primes S, which
// holds 2, and outside which everything is a unit times a square.
package quadnorm

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/parallel"
	"desc/internal/base/seq"
	"desc/internal/numbers/local"
	"desc/internal/pari"
)

// Squarefree writes a nonzero rational as free * root^2, where free is a product of distinct primes of the
// list and a sign. It reports whether that is possible, and factors nothing.
func Squarefree(q nf.Elem, primes []*big.Int) (free, root nf.Elem, ok bool) {
	n := arith.Mul(q.Num(), q.Den())
	powers, _ := arith.Divide(n, primes)
	part := arith.Int(n.Sign())
	for _, power := range powers {
		if power.Exponent%2 == 1 {
			part.Mul(part, power.Base)
		}
	}
	square := arith.Quo(n, part)
	r := new(big.Int).Sqrt(square)
	return nf.Big(part), nf.Big(r).Div(nf.Big(q.Den())), arith.Mul(r, r).Cmp(square) == 0
}

// Field is Q(sqrt d) for a squarefree integer d, inside any field that holds the root.
type Field struct {
	D, Root nf.Elem
	Primes  []*big.Int // S, which holds the primes of d
}

// WithNorm returns x + y sqrt(d) whose norm is n times a square, for an integer n that is such a norm. As x and
// y are coprime, a prime outside S divides it at one ideal only, and so to an even power.
func (k Field) WithNorm(ctx context.Context, n nf.Elem) (nf.Elem, error) {
	zero := nf.Int(0)
	gram := [][]nf.Elem{{nf.Int(1), zero, zero}, {zero, k.D.Neg(), zero}, {zero, zero, n.Neg()}}
	point, err := zeroOf(ctx, gram, k.Primes)
	if err != nil {
		return n, err
	}
	return k.Root.Mul(point[1]).Add(point[0]).Div(nf.Content(point[:2]...)), nil
}

// zeroOf returns a zero of an integral form that is known to have one.
func zeroOf(ctx context.Context, gram [][]nf.Elem, primes []*big.Int) ([]nf.Elem, error) {
	integers := seq.Map(gram, func(row []nf.Elem) []*big.Int { return seq.Map(row, nf.Elem.Num) })
	point, _, err := pari.Conic{Gram: integers, Primes: primes}.Point(ctx)
	if point == nil && err == nil {
		err = fault.New(fault.Internal, "the form %v should have a zero", gram)
	}
	return seq.Map(point, nf.Big), err
}

func (k Field) generators() []nf.Elem {
	return append([]nf.Elem{nf.Int(-1)}, seq.Map(k.Primes, nf.Big)...)
}

// Rationals returns a basis of the rational S-units modulo the squares of the field. As d is one of those
// squares, its last factor is left out. These are the classes whose norm is a square.
func (k Field) Rationals() []nf.Elem {
	units, last := k.generators(), 0
	for i, r := range units {
		if k.D.Div(r).IsInt() {
			last = i
		}
	}
	return slices.Delete(units, last, last+1)
}

// Units returns a basis of the classes modulo squares that have no valuation outside S: one element for
// each generator of their norms, and the Rationals. By Hasse's theorem, Hilbert symbols tell the norms.
func (k Field) Units(ctx context.Context) ([]nf.Elem, error) {
	generators := k.generators()
	symbols := fp.Zero(len(generators), 0)
	for _, v := range local.OfQ(k.Primes) {
		powers, err := v.Squares(ctx)
		if err != nil {
			return nil, err
		}
		column, err := powers.Table(ctx, generators, []nf.Elem{k.D})
		if err != nil {
			return nil, err
		}
		fp.Beside(symbols, column)
	}
	units, err := parallel.Map(ctx, fp.Field(2).Kernel(symbols), func(ctx context.Context, exponents fp.Vector) (nf.Elem, error) {
		return k.WithNorm(ctx, nf.PowerProduct(generators, exponents))
	})
	return append(units, k.Rationals()...), err
}
