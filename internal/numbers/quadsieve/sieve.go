package quadsieve

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
)

// integer is (u + v sqrt D)/2, for the discriminant D.
type integer struct{ u, v *big.Int }

func (x integer) plus(n *big.Int, y integer) integer {
	return integer{arith.Add(x.u, arith.Mul(n, y.u)), arith.Add(x.v, arith.Mul(n, y.v))}
}

// smallPrime is a prime that splits, with root^2 = D modulo 4p. The ideal (p, (root + sqrt D)/2) counts
// as positive, and its conjugate as negative.
type smallPrime struct {
	p, root int
	log     byte
}

type sieve struct {
	disc    *big.Int
	sqrtD   nf.Elem
	logD    float64
	bound   int
	split   []smallPrime
	product *big.Int // of the primes up to bound that are not inert
	random  *rand.Rand
	scores  []byte
}

// The sieve runs over the t with |t| below halfWidth.
const widthBits, halfWidth = 14, 1 << 13

func newSieve(order *nf.Order) *sieve {
	s := &sieve{disc: order.Disc(), sqrtD: order.Field().Gen(), product: big.NewInt(1), random: arith.NewRandom(0), scores: make([]byte, 2*halfWidth)}
	square := nf.Big(s.disc).Div(s.sqrtD.Square()).Lowest()
	s.sqrtD = s.sqrtD.Mul(nf.Big(new(big.Int).Sqrt(square.Num()))).Div(nf.Big(new(big.Int).Sqrt(square.Den())))
	s.logD = float64(s.disc.BitLen()) * math.Ln2
	// The quadratic sieve is fastest with primes up to about exp(sqrt(log D log log D)/2).
	s.bound = max(600, int(0.45*math.Exp(0.5*math.Sqrt(s.logD*math.Log(s.logD)))))
	for q := range arith.SmallPrimes {
		if q > s.bound {
			break
		}
		if s.splits(arith.Int(q)) {
			s.split = append(s.split, smallPrime{q, int(s.root(arith.Int(q)).Int64()), byte(math.Round(math.Log2(float64(q))))})
		} else if arith.Residue(s.disc, q) != 0 {
			continue
		}
		s.product.Mul(s.product, arith.Int(q))
	}
	return s
}

func (s *sieve) splits(q *big.Int) bool {
	if arith.Equals(q, 2) {
		return arith.Residue(s.disc, 8) == 1
	}
	return big.Jacobi(s.disc, q) == 1
}

// root returns a square root of D modulo 4q, for a prime q that splits.
func (s *sieve) root(q *big.Int) *big.Int {
	if arith.Equals(q, 2) {
		return big.NewInt(1)
	}
	r := new(big.Int).ModSqrt(arith.Mod(s.disc, q), q)
	if r.Bit(0) != s.disc.Bit(0) {
		r.Sub(q, r)
	}
	return r
}

func (s *sieve) elem(x integer) nf.Elem { return s.sqrtD.Mul(nf.Big(x.v)).Add(nf.Big(x.u)).Over(2) }

// bilinear returns 4 times the bilinear form of the norm when d is -D, and of a definite norm when d is |D|.
func bilinear(x, y integer, d *big.Int) *big.Int {
	return arith.Add(arith.Mul(x.u, y.u), arith.Mul(d, arith.Mul(x.v, y.v)))
}

func (s *sieve) norm(x integer) *big.Int {
	return new(big.Int).Rsh(bilinear(x, x, arith.Neg(s.disc)), 2)
}

// oddValuation returns the valuation of x at the positive ideal above q, less that at the negative one.
func oddValuation(x integer, norm *big.Int, q smallPrime) int {
	// On the basis 1, (root + sqrt D)/2, the positive ideal is where q divides the first coordinate.
	p := arith.Int(q.p)
	e, _ := arith.Remove(norm, p)
	first := arith.Sub(x.u, arith.Mul(x.v, arith.Int(q.root)))
	shared, _ := arith.Remove(arith.GCD(first.Rsh(first, 1), x.v), p)
	if e -= 2 * shared; arith.Mod(first, arith.Pow(p, shared+1)).Sign() != 0 {
		return -e
	}
	return e
}

// ideal returns a reduced basis and the norm of a prime above q times random primes of the base. If q
// is small the norm is near sqrt|D|/halfWidth, which makes the sieved values least.
func (s *sieve) ideal(q *big.Int) (first, second integer, norm *big.Int) {
	norm, b := q, s.root(q)
	target := s.disc.BitLen()/2 - widthBits
	for count := 0; count < 2 || norm.BitLen() < target-2; {
		r := s.split[s.random.IntN(len(s.split))]
		if fit := target - norm.BitLen() + 2; r.p == 2 || arith.Residue(norm, r.p) == 0 || count >= 2 && int(r.log) > fit && s.random.IntN(64) != 0 {
			continue
		}
		// Add to b a multiple of 2 norm that makes it ±root modulo r.
		f := fp.Field(r.p)
		step := f.Reduce(r.root*(2*s.random.IntN(2)-1)-arith.Residue(b, r.p)) * f.Inv(2*arith.Residue(norm, r.p)) % r.p
		b, norm = arith.Add(b, arith.Mul(norm, arith.Int(2*step))), arith.Mul(norm, arith.Int(r.p))
		count++
	}
	first, second = integer{arith.Add(norm, norm), new(big.Int)}, integer{b, big.NewInt(1)}
	for d := new(big.Int).Abs(s.disc); ; first, second = second, first {
		length, product := bilinear(first, first, d), bilinear(first, second, d)
		nearest := new(big.Int).Div(arith.Add(arith.Add(product, product), length), arith.Add(length, length))
		if second = second.plus(arith.Neg(nearest), first); bilinear(second, second, d).Cmp(length) >= 0 {
			return first, second, norm
		}
	}
}

// relation returns an element of a prime ideal above q whose other prime factors are in the base.
func (s *sieve) relation(ctx context.Context, q *big.Int) (integer, error) {
	minusD := arith.Neg(s.disc)
	for ctx.Err() == nil {
		// The norm of t*first + second is that of the ideal times a t^2 + b t + c, of discriminant D.
		first, second, norm := s.ideal(q)
		four := new(big.Int).Lsh(norm, 2)
		a, c := arith.Quo(bilinear(first, first, minusD), four), arith.Quo(bilinear(second, second, minusD), four)
		b := arith.Quo(bilinear(first, second, minusD), arith.Add(norm, norm))
		for _, t := range s.promising(a, b, c) {
			if s.isSmooth(arith.Add(arith.Mul(arith.Add(arith.Mul(a, t), b), t), c)) {
				return second.plus(t, first), nil
			}
		}
	}
	return integer{}, context.Cause(ctx)
}

// Primes below this are not sieved, and the slack in bits allows for them.
const (
	leastSieved = 16
	slack       = 13
)

// promising returns the t at which the primes of the base account for most of a t^2 + b t + c.
func (s *sieve) promising(a, b, c *big.Int) []*big.Int {
	clear(s.scores)
	modulus, scratch := new(big.Int), new(big.Int)
	for _, q := range s.split {
		f := fp.Field(q.p)
		modulus.SetInt64(int64(q.p))
		lead := int(scratch.Mod(a, modulus).Int64())
		if q.p < leastSieved || lead == 0 {
			continue
		}
		inverse, middle := f.Inv(2*lead), int(scratch.Mod(b, modulus).Int64())
		for _, root := range []int{q.root, -q.root} {
			for i := f.Reduce((root-middle)*inverse + halfWidth); i < len(s.scores); i += q.p {
				s.scores[i] += q.log
			}
		}
	}
	fa, _ := a.Float64()
	fb, _ := b.Float64()
	fc, _ := c.Float64()
	floor := byte(max(0, s.disc.BitLen()/2-slack))
	var found []*big.Int
	for i, score := range s.scores {
		if t := float64(i - halfWidth); score >= floor && int(score) >= math.Ilogb((fa*t+fb)*t+fc)-slack {
			found = append(found, arith.Int(i-halfWidth))
		}
	}
	return found
}

func (s *sieve) isSmooth(n *big.Int) bool {
	n = new(big.Int).Abs(n)
	for g := arith.GCD(n, arith.Mod(s.product, n)); !arith.Equals(g, 1); g = arith.GCD(n, g) {
		n.Quo(n, g)
	}
	return arith.Equals(n, 1)
}
