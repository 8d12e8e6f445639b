package sweep

import (
	"cmp"
	"context"
	"math"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/word"
	"desc/internal/base/seq"
	"desc/internal/sweep/cubicrow"
)

const three = fp.Field(3)

// block is the part of the Cassels-Tate pairing for the 3-isogeny that needs no local points. Its columns
// are the classes that are cubes at each bad prime where the curve is not a Tate curve.
type block struct {
	*cubicrow.Curve
	rows, columns fp.Matrix // classes, by their exponents on the support
}

func (f *threeTorsion) block(m *member, images []image) block {
	primes, a1, cube := m.support(), f.a1.Big(m.s, m.t), m.value(f.cube)
	b := block{Curve: &cubicrow.Curve{Primes: primes, Radicand: seq.Map(cube.Exponents, three.Reduce), Lattice: &m.lattice}}
	strict, cofactor := slices.Clone(images), cube.Divided(3)
	for j, q := range primes {
		if !images[j].tate {
			strict[j] = image{prime: q}
			continue
		}
		// The cube root of a1^3 - 27 a3 that is near a1, without the cofactor.
		modulus := precisionAt(q)
		_, unit := word.Split(a1, q, modulus)
		root := word.MulMod(unit, word.Inverse(cofactor.Unit(primes, j, modulus), modulus), modulus)
		b.Tate = append(b.Tate, cubicrow.Place{Index: j, Root: root})
	}
	b.rows, b.columns = selmerBasis(images), selmerBasis(strict)
	// The norm equation is cheapest for the classes with the smallest primes.
	size := func(x fp.Vector) (sum float64) {
		for j, e := range x {
			if e != 0 {
				sum += math.Log(float64(primes[j]))
			}
		}
		return sum
	}
	slices.SortStableFunc(b.rows, func(x, y fp.Vector) int { return cmp.Compare(size(x), size(y)) })
	return b
}

// selmerBasis returns a basis of the classes that lie in the images, by their exponents on the images' primes.
func selmerBasis(images []image) fp.Matrix {
	generators, conditions := localConditions(3, images)
	return seq.Map(three.Kernel(fp.Transpose(conditions, len(generators))), func(exponents fp.Vector) fp.Vector {
		class := make(fp.Vector, len(images))
		for j, m := range images {
			if m.ramified {
				class[j], exponents = exponents[0], exponents[1:]
			}
		}
		return class
	})
}

// pairingFilter computes rows of the pairing until they bring the bound below minRank. An alternating matrix
// has even rank, so a single nonzero row shows rank 2.
func (f *threeTorsion) pairingFilter(ctx context.Context, m *member, minRank int) string {
	images := f.images(m)
	needed := (isogenyBound(3, images)-minRank)/2*2 + 1
	b, found := f.block(m, images), three.Span(nil)
	if len(b.columns) < needed {
		return ""
	}
	for _, x := range b.rows {
		form, ok := b.Row(ctx, x)
		isColumn := slices.ContainsFunc(b.columns, func(y fp.Vector) bool { return slices.Equal(x, y) })
		if !ok || isColumn && three.Dot(form, x) != 0 {
			return ""
		}
		if found.Add(seq.Map(b.columns, func(y fp.Vector) int { return three.Dot(form, y) })); found.Dim() >= needed {
			return oddPairing
		}
	}
	return ""
}
