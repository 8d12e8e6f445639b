package normeq

import (
	"context"
	"iter"
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/numbers/geometry"
)

// searchLimit is the number of short vectors that are tried before giving up.
const searchLimit = 1 << 24

// findZero returns a zero of the form among the short vectors of the lattice. Over a quadratic field the
// form takes about |disc| different values on short vectors, so about one vector in |disc| is a zero.
func (f titsForm) findZero(ctx context.Context, basis zmat.Matrix) (zmat.Vector, error) {
	embed := f.embedding()
	change, err := zmat.LLL(ctx, seq.Map(basis, embed))
	if err != nil {
		return nil, err
	}
	if first := zmat.Combine(change[0], basis); f.vanishes(first) {
		return first, nil
	}
	reduced := zmat.Mul(change, basis)
	sieve, tried := f.newSieve(reduced), 0
	for c := range shortVectors(seq.Map(reduced, embed)) {
		if sieve.passes(c) {
			if zero := zmat.Combine(zmat.Ints(c...), reduced); f.vanishes(zero) {
				return zero, nil
			}
		}
		if tried++; tried == searchLimit {
			break
		}
		if tried%4096 == 0 && ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
	}
	return nil, fault.New(fault.Undecided, "the norm equation is soluble, but the lattice method found no solution "+
		"among %d short vectors: the discriminant %s of the base field is too large", tried, f.disc)
}

// shortVectors yields without end the coefficients of the nonzero vectors of a lattice, up to sign,
// in shells of growing radius. The basis is reduced. The slice is used again.
func shortVectors(basis zmat.Matrix) iter.Seq[[]int] {
	lattice, growth := geometry.OfRows(basis), 1+3/float64(len(basis)) // about four times as many vectors
	return func(yield func([]int) bool) {
		inner, outer := 0.0, lattice.FirstSquare()
		for !lattice.Enumerate(outer, func(c []int, square float64) bool { return square > inner && !yield(c) }) {
			inner, outer = outer, outer*growth
		}
	}
}

// embedding returns the map to Z^n whose length the lattice is reduced for. That length is nearly the
// Frobenius norm of the hermitian matrix of a vector. The nine coordinates are orthogonal for that norm,
// so the map only scales each: by the size of its basis element 1, α or β, and by |b|^(2/3), 1 and |b|^(1/3)
// for x, y and z.
func (f titsForm) embedding() func(zmat.Vector) zmat.Vector {
	a1, a2, b := f.sizes(f.a1), f.sizes(f.a2), f.sizes(f.b)
	n := f.field.Dim()
	logs, least := make([]float64, 9*n), math.Inf(1)
	for i := range logs {
		place, power, part := i%n, i/n%3, i/n/3
		logs[i] = (float64(power)*a1[place] + float64(2*power%3)*a2[place] + [3]float64{2, 0, 1}[part]*b[place]) / 3
		least = min(least, logs[i])
	}
	weights, rooted := make(zmat.Vector, 9*n), make(zmat.Vector, 9*n) // rooted[i] is weights[i]·√|disc|
	for i, log := range logs {
		// Weights are rounded to powers of 2^(1/8), so that they are the same on machines whose logarithms
		// differ in the last place. The table holds 64·2^(k/8).
		eighths := int(math.Round(8 * (log - least)))
		weights[i] = zmat.Of([8]int{64, 70, 76, 83, 91, 99, 108, 117}[eighths%8]).Shift(eighths / 8)
		rooted[i] = weights[i].Mul(weights[i]).Mul(zmat.Big(f.disc)).Abs().Sqrt()
	}
	return func(vector zmat.Vector) zmat.Vector {
		image := zmat.Build(len(vector), func(i int) zmat.Int { return weights[i].Mul(vector[i]) })
		for i := 0; n == 2 && i < len(vector); i += n {
			// Twice u + vω is trace ± v√disc.
			v := vector[i+1]
			trace := vector[i].Times(2).Add(v.Times(int(f.disc.Bit(0))))
			image[i], image[i+1] = weights[i].Mul(trace), rooted[i+1].Mul(v)
			if f.disc.Sign() > 0 {
				image[i], image[i+1] = image[i].Add(rooted[i].Mul(v)), weights[i+1].Mul(trace).Sub(image[i+1])
			}
		}
		return image
	}
}

// sizes returns log2 |x| at the two embeddings, first the one where √disc is positive.
func (r *ring) sizes(x nf.Elem) [2]float64 {
	x = x.In(r.field)
	norm := log2(x.AbsoluteNorm().Num())
	if r.disc.Sign() < 0 || x.IsRational() {
		size := norm / float64(r.field.Dim())
		return [2]float64{size, size}
	}
	// The larger conjugate suffers no cancellation, and the norm gives the other.
	trace, v := x.Trace().Num(), r.coordinates(x)[1].Big()
	s, t := log2(trace), log2(v)+log2(r.disc)/2
	larger := max(s, t) + math.Log2(1+math.Exp2(-math.Abs(s-t))) - 1
	if trace.Sign() == v.Sign() {
		return [2]float64{larger, norm - larger}
	}
	return [2]float64{norm - larger, larger}
}

func log2(n *big.Int) float64 { return arith.LogAbs(n) / math.Ln2 }

// sieve is the form modulo a prime of degree 1, which rejects nearly every vector that is not a zero. The
// prime has 28 bits, so that a sum of a few products of residues fits a word.
type sieve struct {
	p, a1, a2, a12, b int64
	basis             [][9]int64
}

func (f titsForm) newSieve(basis zmat.Matrix) *sieve {
	p, bad := arith.Int(1<<28-1), leastMultiple(f.a1.Mul(f.a2).Mul(f.b))
	for !p.ProbablyPrime(0) || big.Jacobi(f.disc, p) != 1 || arith.Mod(bad, p).Sign() == 0 {
		p = arith.Sub(p, arith.Int(2))
	}
	omega := residue(nf.Big(new(big.Int).ModSqrt(f.disc, p)).Add(nf.Int(int(f.disc.Bit(0)))).Over(2), p)
	image := func(x nf.Elem) int64 { return residue(x.At(omega), p).Num().Int64() }
	s := &sieve{p: p.Int64(), a1: image(f.a1), a2: image(f.a2), a12: image(f.a1.Mul(f.a2)), b: image(f.b)}
	s.basis = seq.Map(basis, func(vector zmat.Vector) (row [9]int64) {
		x, y, z := f.triples(vector)
		for i := range 3 {
			row[i], row[3+i], row[6+i] = image(x[i]), image(y[i]), image(z[i])
		}
		return row
	})
	return s
}

// passes reports whether the form vanishes modulo the prime at the given combination of the basis.
func (s *sieve) passes(c []int) bool {
	var v [9]int64
	for i, k := range c {
		if k != 0 {
			for j, entry := range &s.basis[i] {
				v[j] += int64(k) * entry
			}
		}
	}
	p := s.p
	for j := range v {
		v[j] %= p
	}
	constant := func(x, y []int64) int64 { return (x[0]*y[0] + (x[1]*y[2]+x[2]*y[1])%p*s.a12) % p }
	norm := func(x []int64) int64 {
		return constant(x, []int64{(x[0]*x[0] - x[1]*x[2]%p*s.a12) % p, (x[2]*x[2]%p*s.a1 - x[0]*x[1]) % p, (x[1]*x[1]%p*s.a2 - x[0]*x[2]) % p})
	}
	x, y, z := v[:3], v[3:6], v[6:]
	xy := []int64{constant(x, y), (x[0]*y[1] + x[1]*y[0] + x[2]*y[2]%p*s.a1) % p, (x[0]*y[2] + x[2]*y[0] + x[1]*y[1]%p*s.a2) % p}
	return ((norm(x)*s.b+norm(z)-3*constant(xy, z))%p*s.b+norm(y))%p == 0
}
