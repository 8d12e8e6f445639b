package score

import (
	"encoding/binary"
	"math"
	"math/big"

	"desc/internal/algebra/word"
	"desc/internal/algebra/zz"
)

// table gives the term of one prime p > 3 for every curve y^2 = x^3 + ax + b.
//
// The curve has p + 1 + S points, where S is the sum over x of the Legendre symbol of the right side. If ab is not 0,
// it is the twist by b/a of y^2 = x^3 + kx + k with k = a^3/b^2, so p sums serve for all. They are found by logarithms.
type table struct {
	p      uint32
	log    []uint16 // to the base of a primitive root
	sums   []int16  // S for each log k
	aZero  [6]int16 // S for y^2 = x^3 + b, by log b modulo 6
	bZero  [4]int16 // S for y^2 = x^3 + ax, by log a modulo 4
	points []int16  // the term for S, at S + reach
	nodal  uint32   // the log of k = -27/4, for which the curve is singular
	reach  int16    // Hasse's bound
}

// Unit is the score of a Mestre-Nagao sum of 1.
const Unit = 1024

func newTable(p uint32) *table {
	t := &table{p: p, reach: int16(2 * math.Sqrt(float64(p)))}
	for sum := -t.reach; sum <= t.reach; sum++ {
		t.points = append(t.points, int16(math.Round(Unit*math.Log(float64(int(p)+1+int(sum))/float64(p)))))
	}
	powers := powersOfPrimitiveRoot(p)
	t.log = make([]uint16, p)
	symbol := make([]int16, p)
	for i, x := range powers {
		t.log[x], symbol[x] = uint16(i), int16(1-2*(i%2))
	}
	// Away from x = -1 the symbol of x^3 + k(x + 1) is that of x + 1 times that of u + k, for u = x^3/(x + 1).
	// So the sums are a convolution of the symbol with the weights that the values -u get.
	weights, order := make([]int16, p), p-1
	t.nodal = (uint32(t.log[(p-27%p)%p]) + order - uint32(t.log[4])) % order
	weights[0] = 1 // from x = 0
	for x := uint32(1); x < p-1; x++ {
		weights[p-powers[(3*uint32(t.log[x])+order-uint32(t.log[x+1]))%order]] += symbol[x+1]
	}
	sums := convolve(weights, symbol)
	for _, k := range powers {
		t.sums = append(t.sums, sums[k]+symbol[p-1])
	}
	// The curves with j = 0 or 1728 are supersingular unless p is 1 modulo 3 or 4. A quadratic twist changes the sign.
	for x := range p {
		square := x * x % p
		for i := 0; i < 3 && p%3 == 1; i++ {
			t.aZero[i] += symbol[reduced(square*x%p+powers[i], p)]
			t.aZero[i+3] = -t.aZero[i]
		}
		for i := 0; i < 2 && p%4 == 1; i++ {
			t.bZero[i] += symbol[x] * symbol[reduced(square+powers[i], p)]
			t.bZero[i+2] = -t.bZero[i]
		}
	}
	return t
}

// reduced returns x modulo p, for x below 2p.
func reduced(x, p uint32) uint32 { return min(x, x-p) }

func powersOfPrimitiveRoot(p uint32) []uint32 {
	powers := make([]uint32, 0, p-1)
	for g := uint32(2); len(powers) < int(p-1); g++ {
		if word.Jacobi(uint64(g), uint64(p)) > 0 {
			continue
		}
		powers = append(powers[:0], 1)
		for x := g; x != 1; x = x * g % p {
			powers = append(powers, x)
		}
	}
	return powers
}

// convolve returns the cyclic convolution, if all its partial sums fit in an int16. Each list becomes the digits of an
// integer in base 2^16, so that one fast multiplication does the work.
func convolve(a, b []int16) []int16 {
	// Digits are stored with 2^15 added, which makes them positive.
	const offset = 1 << 15
	pack := func(digits []int16) *big.Int {
		bytes := make([]byte, 0, 2*len(digits))
		for _, d := range digits {
			bytes = binary.BigEndian.AppendUint16(bytes, uint16(d)+offset)
		}
		return new(big.Int).SetBytes(bytes)
	}
	n := len(a)
	x, y, zeros := pack(a), pack(b), pack(make([]int16, n))
	product := zz.Big(x.Sub(x, zeros)).Mul(zz.Big(y.Sub(y, zeros))).Big()
	bytes, sums := x.Add(product, pack(make([]int16, 2*n-1))).FillBytes(make([]byte, 2*(2*n-1))), make([]int16, n)
	for i := range 2*n - 1 {
		sums[i%n] += int16(binary.BigEndian.Uint16(bytes[2*i:]) - offset)
	}
	return sums
}

// sum returns S, for a and b below p, and whether the curve has a node.
func (t *table) sum(a, b uint32) (sum int16, node bool) {
	logA, logB := uint32(t.log[a]), uint32(t.log[b])
	switch {
	case a == 0 && b == 0:
		return 0, false
	case a == 0:
		return t.aZero[logB%6], false
	case b == 0:
		return t.bZero[logA%4], false
	}
	logK := (3*logA + 2*(t.p-1-logB)) % (t.p - 1)
	return t.sums[logK] * (1 - 2*int16((logA+logB)%2)), logK == t.nodal
}

// A prime is a table with the term that it adds at split multiplicative reduction.
type prime struct {
	*table
	split int16
}

// term returns log(N/p) in units, where N is the number of points, a singular one included.
func (t prime) term(a, b uint32) int16 {
	sum, node := t.sum(a, b)
	if node && sum == -1 {
		return t.split
	}
	return t.points[sum+t.reach]
}
