package cubic

import (
	"iter"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
)

// triple is a vector in machine words.
type triple [3]int64

func (v triple) integers() zmat.Vector { return zmat.Ints(int(v[0]), int(v[1]), int(v[2])) }

// smallForm is a cubic form in machine words. Overflow leaves its values right modulo 2^64.
type smallForm [10]int64

func (f *smallForm) at(v triple) int64 {
	x, y, z := v[0], v[1], v[2]
	return x*(x*(f[0]*x+f[1]*y+f[2]*z)+y*(f[3]*y+f[4]*z)+f[5]*z*z) + y*(y*(f[6]*y+f[7]*z)+f[8]*z*z) + f[9]*z*z*z
}

func (f integerForm) mod(m int) smallForm {
	return smallForm(seq.Map(f, func(a zmat.Int) int64 { return int64(arith.Residue(a.Big(), m)) }))
}

// planeOver yields the points of the plane over F_p, with 1 for their first nonzero coordinate.
func planeOver(p int64) iter.Seq[triple] {
	return func(yield func(triple) bool) {
		for y := range p {
			for z := range p {
				if !yield(triple{1, y, z}) {
					return
				}
			}
			if !yield(triple{0, 1, y}) {
				return
			}
		}
		yield(triple{0, 0, 1})
	}
}
