package normeq

import (
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
)

// mod9 is the integers of a completion above 3, modulo 9. A unit is a cube if its residue is one.
// The residue of u + vω has the number u + 9v.
type mod9 struct {
	field       *nf.Field
	trace, norm int // of ω
	units       []int
}

func (w place) unitsMod9() mod9 {
	r, size := mod9{field: w.field}, 9
	if w.field != nf.Q {
		f := w.field.Modulus()
		r.trace, r.norm, size = arith.Residue(f[1].Neg().Num(), 9), arith.Residue(f[0].Num(), 9), 81
	}
	for x := range size {
		if u, v := x%9, x/9; (u*u+r.trace*u*v+r.norm*v*v)%3 != 0 {
			r.units = append(r.units, x)
		}
	}
	return r
}

func (r mod9) mul(x, y int) int {
	u, v, s, t := x%9, x/9, y%9, y/9
	return (u*s+(9-r.norm)*v*t)%9 + (u*t+v*s+r.trace*v*t)%9*9
}

func (r mod9) cube(x int) int { return r.mul(x, r.mul(x, x)) }

func (r mod9) number(unit nf.Elem) (x int) {
	coordinates, _ := residue(unit, arith.Int(9)).Ints()
	for i, c := range coordinates {
		x += int(c.Int64()) * (1 + 8*i)
	}
	return x
}

func (r mod9) cubeRoot(unit nf.Elem) (nf.Elem, bool) {
	target := r.number(unit)
	for _, x := range r.units {
		if r.cube(x) == target {
			return r.field.FromInts([]*big.Int{arith.Int(x % 9), arith.Int(x / 9)}[:r.field.Dim()], arith.Int(1)), true
		}
	}
	return unit, false
}

// logarithms gives each unit its coordinates modulo cubes, of which there are at most three.
func (r mod9) logarithms() (logs [81][3]int) {
	var reached [81]bool
	for _, x := range r.units {
		reached[r.cube(x)] = true
	}
	rank := 0
	for _, g := range r.units {
		if reached[g] {
			continue
		}
		for x, inside := range reached { // over a copy, which holds the subgroup without g
			for k, y := 1, r.mul(x, g); inside && k < 3; k, y = k+1, r.mul(y, g) {
				reached[y], logs[y] = true, logs[x]
				logs[y][rank] = k
			}
		}
		rank++
	}
	return logs
}

// wildSolution returns an element whose norm is b times a cube, at a place above 3 where α³ is not a
// cube, and whether there is one.
//
// Over a completion of degree n the norms have dimension n + 1 modulo cubes: they are everything if
// it lacks ζ, and have index 3 if not. Every element is a scalar times a quotient of elements t + α,
// so their norms t³ + a are collected until they reach b or that dimension.
func (w place) wildSolution(m pure, b nf.Elem) (triple, bool, error) {
	r := w.unitsMod9()
	logs := r.logarithms()
	class := func(x nf.Elem) fp.Vector {
		v, unit := w.unitPart(x)
		return append(fp.Vector{mod3(v)}, logs[r.number(unit)][:]...)
	}
	a, target, random := m.radicand(), class(b), arith.NewRandom(3)
	level, norms := w.valuation(a)/3, fp.Field(3).Span(nil)
	var generators []triple
	for range 10000 {
		if exponents, ok := norms.Solve(target); ok {
			eta := scalar(nf.Int(1))
			for i, k := range exponents {
				for range k {
					eta = m.mul(eta, generators[i])
				}
			}
			return eta, true, nil
		}
		if norms.Dim() > w.field.Dim() {
			return triple{}, false, nil
		}
		t := w.field.Gen().Times(random.IntN(27)).Add(nf.Int(random.IntN(27))).Mul(w.pi.Pow(level - random.IntN(2)))
		if v := class(t.Pow(3).Add(a)); !norms.Contains(v) {
			norms.Add(v)
			generators = append(generators, triple{t, nf.Int(1), nf.Int(0)})
		}
	}
	return triple{}, false, fault.New(fault.Internal, "too few local norms above 3 for a = %s over %s", a, w.field.Key())
}
