package bitsieve

import (
	"cmp"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/curve/ec"
)

// A Prime says where the cubic 4x^3 + b2 x^2 + 2 b4 x + b6 of a curve is a square modulo an odd prime M.
type Prime struct {
	word.Divisor
	Squares []byte // 1 at those x, and 0 at the others
	share   float64
}

// Primes returns the first so many primes above 7 at which an integral model is smooth. Those that pass the
// fewest x come first. Bad primes would tell less, since the cubic is often singular in one way at all of them.
func Primes(e *ec.Curve, count int) (primes []Prime) {
	for q := range arith.SmallPrimes {
		if len(primes) == count {
			break
		}
		if q > 7 && arith.Residue(e.Disc.Num(), q) != 0 {
			primes = append(primes, newPrime(e, q))
		}
	}
	slices.SortStableFunc(primes, func(a, b Prime) int { return cmp.Compare(a.share, b.share) })
	return primes
}

func newPrime(e *ec.Curve, q int) Prime {
	p, isSquare := Prime{Divisor: word.NewDivisor(q), Squares: make([]byte, q)}, make([]byte, q)
	for r := range q {
		isSquare[p.Reduce(r*r)] = 1
	}
	b2, b4, b6 := arith.Residue(e.B2.Num(), q), arith.Residue(e.B4.Num(), q), arith.Residue(e.B6.Num(), q)
	count := 0
	for x := range q {
		p.Squares[x] = isSquare[p.Reduce(p.Reduce((4*x+b2)*x+2*b4)*x+b6)]
		count += int(p.Squares[x])
	}
	p.share = float64(count) / float64(q)
	return p
}

// AppendRows appends a row for each step s modulo M. Bit i of the row says whether the cubic is a square at x = s*i.
// A row has M bytes, and runs on for so many more. The step 0 tells nothing, so its row passes everything.
func (p Prime) AppendRows(bits []byte, more int) []byte {
	q, length := uint(p.M), p.M+more
	eighth := uint(word.Inverse(8, uint64(q)))
	bits = append(slices.Grow(bits, p.M*length), slices.Repeat([]byte{0xff}, length)...)
	for s := uint(1); s < q; s++ {
		bits = bits[:len(bits)+length]
		row := bits[len(bits)-length:]
		// A window of 8 terms slides along. When it starts at term j, it is byte j/8 modulo q of the row.
		var window byte
		x, at := uint(0), (q-7)*eighth%q
		for range q + 7 {
			window = window>>1 | p.Squares[x]<<7
			row[at] = window
			x, at = x+s, at+eighth
			x, at = min(x, x-q), min(at, at-q) // modulo q, as a negative difference wraps
		}
		for filled := p.M; filled < len(row); filled *= 2 {
			copy(row[filled:], row[:filled])
		}
	}
	return bits
}
