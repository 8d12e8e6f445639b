package idealsieve

import (
	"context"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// sieve finds small elements of an ideal whose other prime ideals are likely to be in the base.
//
// A reduced basis of the ideal is cut in two halves, and each half spans a box. The elements are the sums u + v of
// a point of each box. A prime ideal divides u + v when u and -v have one residue, so a table of the u by their
// residues finds all such sums in about the square root of their number of steps.
//
// In this file a conversion float64(x*y) forbids fused multiplication, which would make the results differ between machines.
type sieve struct {
	field     *pari.Field
	embedding zmat.Matrix
	base      []ideal
	bound     int // on the norms in the base
	slack     int // the bits of a norm that may be missing from its score: those of prime powers, and of rounding
	random    *rand.Rand

	scores     []uint8
	head, next []int32 // chains of the points of the first box that share a residue, counted from 1
}

// embeddingScale is the factor by which libpari's embedding exceeds the true one.
const embeddingScale = 1 << 12

func newSieve(ctx context.Context, order *nf.Order, base []ideal, bound int) (*sieve, error) {
	embedding, err := order.Pari.Embedding(ctx)
	return &sieve{field: order.Pari, embedding: zmat.FromBigs(embedding), base: base, bound: bound, slack: int(math.Log2(float64(bound))) - 2,
		random: rand.New(rand.NewPCG(1, 0)), head: make([]int32, bound)}, err
}

// vector is an element of a reduced basis.
type vector struct {
	element
	conjugates []float64 // the real ones, and then two numbers for each complex place
	length     float64
}

// lattice returns a reduced basis of an ideal, for a length that gives each place a random weight.
// Other weights give other short elements, whose norms are no larger.
func (s *sieve) lattice(ctx context.Context, w ideal) ([]vector, error) {
	const weights = 6
	shifts := make([]int, s.field.Degree)
	for i := range shifts {
		if shifts[i] = s.random.IntN(weights); i > s.field.Real && (i-s.field.Real)%2 == 1 {
			shifts[i] = shifts[i-1]
		}
	}
	weighted := seq.Map(s.embedding, zmat.Bigs)
	for _, row := range weighted {
		for i := range row {
			row[i] = new(big.Int).Lsh(row[i], uint(shifts[i]))
		}
	}
	basis, err := s.field.ShortBasis(ctx, w.Prime, weighted)
	return seq.Map(zmat.FromBigs(basis), func(x zmat.Vector) vector {
		v := vector{element: newElement(x)}
		for i, conjugate := range zmat.Combine(v.exact, s.embedding) {
			c, _ := conjugate.Big().Float64()
			v.conjugates, v.length = append(v.conjugates, c/embeddingScale), v.length+math.Ldexp(c*c, 2*shifts[i])
		}
		v.length = math.Sqrt(v.length)
		return v
	}), err
}

// box is the combinations of some vectors with each coefficient at most its radius. They are numbered with the
// first coefficient running fastest, so the middle one is 0, and those after it are the negatives of those before.
type box struct {
	vectors  []vector
	radii    []int
	size     int
	residues []int32
}

// newBox has at least the given size. It grows along whichever vector keeps it shortest.
func newBox(vectors []vector, size int) *box {
	b := &box{vectors: vectors, radii: make([]int, len(vectors)), size: 1}
	for b.size < size {
		best := 0
		for i, v := range vectors {
			if float64(b.radii[i]+1)*v.length < float64(b.radii[best]+1)*vectors[best].length {
				best = i
			}
		}
		b.size = b.size / (2*b.radii[best] + 1) * (2*b.radii[best] + 3)
		b.radii[best]++
	}
	b.residues = make([]int32, b.size)
	return b
}

// reduce fills in the residues of the points modulo an ideal.
func (b *box) reduce(w *ideal) {
	var steps [MaxDegree]int32
	corner, q := 0, int32(w.q)
	for i, v := range b.vectors {
		r := w.residue(v.element)
		steps[i], corner = int32(r), corner+b.radii[i]*(w.q-r)
	}
	b.residues[0] = int32(corner % w.q)
	filled := 1
	for i, radius := range b.radii {
		target := b.residues[filled : filled*(2*radius+1)]
		for j := range target {
			r := b.residues[j] + steps[i] - q
			target[j] = r + q&(r>>31)
		}
		filled *= 2*radius + 1
	}
}

// coefficients returns those of a point on the vectors.
func (b *box) coefficients(index int) []int {
	return seq.Map(b.radii, func(radius int) int {
		digit := index % (2*radius + 1)
		index /= 2*radius + 1
		return digit - radius
	})
}

func (b *box) conjugates(index int) []float64 {
	sum := make([]float64, len(b.vectors[0].conjugates))
	for i, c := range b.coefficients(index) {
		for k, x := range b.vectors[i].conjugates {
			sum[k] += float64(float64(c) * x)
		}
	}
	return sum
}

// promising yields the elements, among about area of an ideal with the given basis, at which the base accounts for
// most of the norm. Of two opposite elements it takes one. It leaves out v = 0, for the shortest vectors may span a subfield.
func (s *sieve) promising(w ideal, basis []vector, area int) iter.Seq[element] {
	return func(yield func(element) bool) {
		first := newBox(basis[:len(basis)/2], int(math.Sqrt(float64(2*area))))
		second := newBox(basis[len(basis)/2:], max(3, 2*area/first.size))
		s.mark(w, first, second)
		near := make([][]float64, first.size)
		for i := range near {
			near[i] = first.conjugates(i)
		}
		for j := range second.size / 2 {
			far := second.conjugates(j)
			for i, score := range s.scores[j*first.size : (j+1)*first.size] {
				if int(score)+int(w.bits)+s.slack < s.normBits(near[i], far) {
					continue
				}
				if !yield(combine(basis, append(first.coefficients(i), second.coefficients(j)...))) {
					return
				}
			}
		}
	}
}

// mark gives each sum the bits of the ideals of the base that divide it, other than the lattice's own.
func (s *sieve) mark(own ideal, first, second *box) {
	rows := second.size / 2
	s.scores, s.next = slices.Grow(s.scores[:0], rows*first.size)[:rows*first.size], slices.Grow(s.next[:0], first.size)[:first.size]
	clear(s.scores)
	for k := range s.base {
		w := &s.base[k]
		if w.residues == nil || w.Prime == own.Prime {
			continue
		}
		first.reduce(w)
		second.reduce(w)
		for i, r := range first.residues {
			s.next[i], s.head[r] = s.head[r], int32(i+1)
		}
		bits := uint8(math.Round(w.bits))
		for j := range rows {
			for i := s.head[second.residues[second.size-1-j]]; i != 0; i = s.next[i-1] {
				s.scores[j*first.size+int(i-1)] += bits
			}
		}
		for _, r := range first.residues {
			s.head[r] = 0
		}
	}
}

// normBits returns the length of the norm of a sum. The two numbers of a complex place have the squares 2|z|^2 in all.
func (s *sieve) normBits(u, v []float64) int {
	norm, i := 1.0, 0
	for ; i < s.field.Real; i++ {
		norm *= u[i] + v[i]
	}
	for ; i < len(u); i += 2 {
		a, b := u[i]+v[i], u[i+1]+v[i+1]
		norm *= (float64(a*a) + float64(b*b)) / 2
	}
	_, size := math.Frexp(norm)
	return size
}

func combine(basis []vector, coefficients []int) element {
	return newElement(zmat.Combine(zmat.Ints(coefficients...), seq.Map(basis, func(v vector) zmat.Vector { return v.exact })))
}
