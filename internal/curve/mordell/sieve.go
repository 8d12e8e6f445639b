package mordell

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/grouplaw"
)

// Up to this prime l, the l-part of the group of a reduction is small enough to list.
const maxListed = 13

// sieve returns, for each affine point, its image under a homomorphism from E(Q) to a vector space over
// F_l. It adds reductions until the images are independent, or patience of them in a row have added nothing.
func sieve(ctx context.Context, e *ec.Curve, points []ec.Point, l, patience int) (fp.Matrix, error) {
	// At least one prime in about l serves; the last block has many times as many as are needed.
	blocks := int(math.Sqrt(float64(16*l*(len(points)+patience)))) + 1
	block := func(i int) ([]reduction, error) { return reductions(ctx, e, i) }
	if l > maxListed {
		if d, err := e.Multiplication(ctx); err != nil {
			return nil, err
		} else if word.Jacobi(word.Residue(d, uint64(l)), uint64(l)) < 0 {
			blocks = math.MaxUint16 / l
			block = func(i int) ([]reduction, error) { return inertReductions(ctx, e, d, l, i) }
		}
	}
	points = seq.Map(points, func(p ec.Point) ec.Point { return halved(e, p) })
	characters, idle := fp.Field(l).Span(nil), 0
	for i := 0; i < blocks && idle < patience && characters.Dim() < len(points); i++ {
		found, err := block(i)
		if err != nil {
			return nil, err
		}
		for j := range found {
			if found[j].order%l != 0 || characters.Dim() == len(points) {
				continue
			}
			idle++
			for _, character := range found[j].characters(points, l) {
				if characters.Add(character) {
					idle = 0
				}
			}
		}
	}
	return fp.Transpose(characters.Basis(), len(points)), context.Cause(ctx)
}

// inertReductions serves when the base field has the complex multiplication, of discriminant d, and l is inert in
// it. Then l divides the order of a reduction only if Frobenius is 1 + lα, which happens once in l^2 times. So we
// try the primes N(1 + lα) below 2^31, here for the α = (a + b sqrt d)/2 with i <= |α| < i + 1.
func inertReductions(ctx context.Context, e *ec.Curve, d, l, i int) (block []reduction, err error) {
	for b := 1; -d*b*b < 4*(i+1)*(i+1); b++ {
		for a := -2*i - 1; a <= 2*i+1; a++ {
			norm := a*a - d*b*b // of 2α
			q := 1 + l*a + l*l*(norm/4)
			if norm%4 != 0 || norm < 4*i*i || norm >= 4*(i+1)*(i+1) || q >= 1<<31 || !arith.IsSmallPrime(q) {
				continue
			}
			found, err := reductionsOverField(ctx, e, q, q+1)
			if err != nil {
				return nil, err
			}
			block = append(block, found...)
		}
	}
	return block, nil
}

// characters returns homomorphisms to F_l by their values at the points, for a prime l that divides the order.
func (r reduction) characters(points []ec.Point, l int) fp.Matrix {
	if l <= maxListed {
		return r.allCharacters(points, l)
	}
	reduced := seq.Map(points, r.reduce)
	if r.order%(l*l) == 0 && int(r.q)%l == 1 { // only then can the l-part fail to be cyclic
		return r.tateCharacters(reduced, l)
	}
	return fp.Matrix{r.logarithms(seq.Map(reduced, func(s residue) residue { return r.Mul(r.order/l, s) }), l)}
}

// logarithms takes points in one group of order l, and returns their logarithms to the base of the first that is
// not O. It takes baby steps and giant steps.
func (r reduction) logarithms(points []residue, l int) fp.Vector {
	logs := make(fp.Vector, len(points))
	first := slices.IndexFunc(points, func(s residue) bool { return s.Affine })
	if first < 0 {
		return logs
	}
	logs[first] = 1
	stride := min(l, 1+int(math.Sqrt(float64(l*(len(points)-1-first)/2))))
	steps, giant := make(map[residue]int, stride), residue{}
	for k := range stride {
		steps[giant], giant = k, r.Add(giant, points[first])
	}
	giant = r.Neg(giant)
	for i := first + 1; i < len(points); i++ {
		for s := points[i]; ; s, logs[i] = r.Add(s, giant), logs[i]+stride {
			if k, ok := steps[s]; ok {
				logs[i] = (logs[i] + k) % l
				break
			} else if logs[i] > l {
				panic(fault.New(fault.Internal, "the curve modulo %d does not have %d points", r.q, r.order))
			}
		}
	}
	return logs
}

// tateCharacters returns the Tate pairings with two points of order l, for a prime l that divides q - 1.
func (r reduction) tateCharacters(points []residue, l int) (characters fp.Matrix) {
	const wanted, tries = 2, 40
	cofactor, k := r.order, grouplaw.Residues(r.q)
	for cofactor%l == 0 {
		cofactor /= l
	}
	logs, zeta := make(map[int]int, l), r.q.RootOfUnity(l)
	for n, power := 0, 1; n < l; n, power = n+1, k.Mul(power, zeta) {
		logs[power] = n
	}
	for x := 0; x < tries && len(characters) < wanted; x++ {
		square := k.Add(k.Mul(k.Add(k.Mul(k.Add(x, r.A2), x), r.A4), x), r.a6)
		y, ok := word.Root(uint64(square), 2, uint64(r.q))
		if !ok {
			continue
		}
		t := r.Mul(cofactor, grouplaw.Affine(x, int(y)))
		for next := r.Mul(l, t); next.Affine; next = r.Mul(l, t) {
			t = next
		}
		if !t.Affine {
			continue
		}
		values := seq.Map(points, func(s residue) int { return r.q.Pow(r.miller(t, s, l), (int(r.q)-1)/l) })
		if !slices.Contains(values, 0) {
			characters = append(characters, seq.Map(values, func(root int) int { return logs[root] }))
		}
	}
	return characters
}

// miller returns the value at s of the function with divisor l(t) - l(O) and leading coefficient 1, for t of odd
// prime order l. It returns 1 at O, and 0 if s lies on one of the lines from which the function is built.
func (r reduction) miller(t, s residue, l int) int {
	if !s.Affine {
		return 1
	}
	k, num, den, multiple := grouplaw.Residues(r.q), 1, 1, t
	add := func(other residue) {
		sum, run := r.Add(multiple, other), k.Sub(s.X, multiple.X)
		if sum.Affine {
			num = k.Mul(num, k.Sub(k.Sub(s.Y, multiple.Y), k.Mul(r.Slope(multiple, other), run)))
			den = k.Mul(den, k.Sub(s.X, sum.X))
		} else {
			num = k.Mul(num, run)
		}
		multiple = sum
	}
	for bit := bits.Len(uint(l)) - 2; bit >= 0; bit-- {
		num, den = k.Mul(num, num), k.Mul(den, den)
		add(multiple)
		if l>>bit&1 == 1 {
			add(t)
		}
	}
	return k.Mul(num, r.q.Inv(den))
}
