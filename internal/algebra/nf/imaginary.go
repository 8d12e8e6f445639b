package nf

import (
	"context"

	"desc/internal/algebra/word"
	"desc/internal/algebra/zz"
	"desc/internal/base/seq"
)

// provedByForms tries a short proof of the class group, for an imaginary quadratic field of small discriminant.
// If the generators have exactly the relations claimed, and there are no more reduced forms than they give
// classes, they are the whole group.
func (g *ClassGroup) provedByForms(ctx context.Context) (bool, error) {
	const maxBits = 32 // the count takes a time in proportion to the discriminant, but with a tiny constant
	disc, _ := zz.Big(g.Order.Disc()).Small()
	if g.Order.field.dim != 2 || disc >= -4 || -disc>>maxBits != 0 {
		return false, nil
	}
	if !Product(seq.Map(g.Invariants, Big)...).Equal(Int(reducedForms(disc))) {
		return false, nil
	}
	return g.FormsAreIndependent(ctx)
}

// reducedForms counts the forms (a, b, c) with |b| <= a <= c of a fundamental discriminant below -4, with b >= 0 on
// the boundary.
func reducedForms(disc int) (count int) {
	// The number of b modulo 2a with b^2 = disc modulo 4a is multiplicative in a.
	last := int(word.Sqrt(uint64(-disc / 3)))
	roots, seen := make([]int32, last+1), make([]bool, last+1)
	for a := range roots {
		roots[a] = 1
	}
	for p := 2; p <= last; p++ {
		if seen[p] {
			continue
		}
		symbol := [8]int{1: 1, 5: -1}[disc&7]
		if p > 2 {
			symbol = word.Jacobi(word.Residue(disc, uint64(p)), uint64(p))
		}
		for a := p; a <= last; a += p {
			if seen[a], roots[a] = true, roots[a]*int32(1+symbol); symbol == 0 && a%(p*p) == 0 {
				roots[a] = 0
			}
		}
	}
	for a := 1; a <= last; a++ {
		if 4*a*a < -disc { // then c > a whatever b is
			count += int(roots[a])
		} else if roots[a] > 0 {
			count += formsNearTheCorner(a, disc)
		}
	}
	return count
}

// formsNearTheCorner counts the reduced forms with this a by trying each b for which c >= a.
func formsNearTheCorner(a, disc int) (count int) {
	divisor := word.NewDivisor(4 * a)
	for b := a - (a+disc)&1; b >= 0 && b*b-disc >= 4*a*a; b -= 2 {
		if divisor.Reduce(b*b-disc) != 0 {
			continue
		}
		if count++; b != 0 && b != a && b*b-disc != 4*a*a {
			count++
		}
	}
	return count
}
