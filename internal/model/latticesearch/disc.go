package latticesearch

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
)

// A reduction is the curve modulo a prime p at which every p-adic point reduces to a smooth point.
type reduction struct {
	curve   *Curve
	p       int
	points  fp.Matrix // the smooth ones
	modulus zmat.Int  // p^(n-1)

	// As many powers of p as fit in a word: p^0, p^1, ..., and for each 2^128 over it, in two halves.
	powers      []uint64
	reciprocals [][2]uint64
	inverses    []int64 // modulo p

	lifted lazy.Value[[]*disc]
}

// A sum of MaxDegree products of residues below this can be reduced by one division.
const wordLimit = 1 << 60

// reductionAt returns nil if the prime is of no use.
func (c *Curve) reductionAt(p int) (*reduction, error) {
	return c.reductions.Get(p, func() (*reduction, error) {
		points, ok := c.pointsMod(fp.Field(p))
		if !ok {
			return nil, nil
		}
		field, equations := fp.Field(p), c.equationsMod(p*p)
		r := &reduction{curve: c, p: p, modulus: zmat.Of(p).Pow(c.n - 1), powers: []uint64{1}, reciprocals: make([][2]uint64, 1), inverses: make([]int64, p)}
		for _, v := range points {
			if slices.ContainsFunc(equations, func(f fp.Vector) bool { return c.value(f, v)%p != 0 }) {
				return nil, fault.New(fault.Internal, "%v is not a point of the curve modulo %d", v, p)
			}
			// A singular point does no harm if it has no lift modulo p^2, which is a linear question.
			columns := field.Span(fp.Transpose(c.jacobian(field, equations, v), c.n))
			if columns.Dim() == c.n-2 {
				r.points = append(r.points, v)
			} else if columns.Contains(seq.Map(equations, func(f fp.Vector) int { return c.value(f, v) / p % p })) {
				return nil, nil
			}
		}
		for power := uint64(p); len(r.powers) < c.n; power *= uint64(p) {
			reciprocal := arith.Quo(arith.Pow(arith.Int(2), 128), new(big.Int).SetUint64(power))
			r.powers = append(r.powers, power)
			r.reciprocals = append(r.reciprocals, [2]uint64{new(big.Int).Rsh(reciprocal, 64).Uint64(), zmat.Big(reciprocal).Wrapped()})
			if power > wordLimit/uint64(p) {
				break
			}
		}
		for a := 1; a < p; a++ {
			r.inverses[a] = int64(field.Inv(a))
		}
		return r, nil
	})
}

// fits reports whether p^(n-1) fits in a word.
func (r *reduction) fits() bool { return len(r.powers) == r.curve.n }

// A disc is the p-adic points that reduce to one smooth point. Their coordinates satisfy n - 1 linear
// congruences: form j, counted from 0, vanishes modulo p^(j+1).
type disc struct {
	forms zmat.Matrix
	words []words // the same, if the modulus fits
}

func (r *reduction) discs(ctx context.Context) ([]*disc, error) {
	return r.lifted.Get(func() (discs []*disc, err error) {
		equations := r.curve.equationsMod(r.p)
		for _, v := range r.points {
			arc, err := r.arc(ctx, equations, v)
			if err != nil {
				return nil, err
			}
			d := &disc{forms: r.flag(arc)}
			if r.fits() {
				d.words = seq.Map(d.forms, wrapped)
			}
			discs = append(discs, d)
		}
		return discs, nil
	})
}

func wrapped(v zmat.Vector) (w words) {
	for i, x := range v {
		w[i] = x.Wrapped()
	}
	return w
}

// arc returns the coefficients v_0, ..., v_(n-2) of a power series that runs through the disc of a smooth
// point, modulo p^(n-1). One unit coordinate stays fixed, another is the parameter, and n - 2 independent
// equations determine the rest.
func (r *reduction) arc(ctx context.Context, equationsModP fp.Matrix, point fp.Vector) (zmat.Matrix, error) {
	c, field := r.curve, fp.Field(r.p)
	var equations zmat.Matrix
	var rows fp.Matrix
	span := field.Span(nil)
	for i, row := range c.jacobian(field, equationsModP, point) {
		if len(rows) < c.n-2 && span.Add(row) {
			equations, rows = append(equations, c.equations[i]), append(rows, row)
		}
	}
	// By Euler's relation the column of a unit coordinate depends on the others, so it can be left out.
	unit, parameter := slices.IndexFunc(point, func(x int) bool { return x != 0 }), 0
	var unknowns []int
	span = field.Span(nil)
	for i, column := range fp.Transpose(rows, c.n) {
		if i != unit && span.Add(column) {
			unknowns = append(unknowns, i)
		} else if i != unit {
			parameter = i
		}
	}
	arc, axes := zmat.Zero(c.n-1, c.n), zmat.Diagonal(c.n, zmat.Of(1))
	arc[0], arc[1] = zmat.Ints(point...), slices.Clone(axes[parameter])
	residual := func(arc zmat.Matrix, k int) zmat.Vector {
		return zmat.Mod(zmat.Apply(equations, zmat.Mod(c.coefficient(arc, k), r.modulus)), r.modulus)
	}
	var inverse zmat.Matrix // of the derivatives by the unknowns at arc[0]
	invert := func() error {
		columns := seq.Map(unknowns, func(i int) zmat.Vector { return residual(zmat.Matrix{arc[0], axes[i]}, 1) })
		num, den, err := zmat.Inverse(ctx, zmat.Transpose(columns))
		if err != nil {
			return err
		}
		scale, _ := den.InverseMod(r.modulus)
		inverse = seq.Map(num, func(row zmat.Vector) zmat.Vector { return zmat.Mod(zmat.Scale(row, scale), r.modulus) })
		return nil
	}
	correct := func(k int) {
		for i, step := range zmat.Apply(inverse, residual(arc, k)) {
			arc[k][unknowns[i]] = arc[k][unknowns[i]].Sub(step).Mod(r.modulus)
		}
	}
	// Each correction of v_0 gains a digit. The later coefficients enter linearly, so one is enough for each.
	if err := invert(); err != nil {
		return nil, err
	}
	for range c.n - 2 {
		correct(0)
	}
	if err := invert(); err != nil {
		return nil, err
	}
	for k := 1; k < len(arc); k++ {
		correct(k)
	}
	if !zmat.IsZero(residual(arc, 0)) || !zmat.IsZero(residual(arc, 1)) {
		return nil, fault.New(fault.Internal, "the point %v modulo %d did not lift", point, r.p)
	}
	return arc, nil
}

// flag returns n - 1 linear forms, independent modulo p, of which number j vanishes on v_0, ..., v_j. As the
// parameter is divisible by p, that form is divisible by p^(j+1) on the disc.
func (r *reduction) flag(arc zmat.Matrix) zmat.Matrix {
	forms := zmat.Diagonal(r.curve.n, zmat.Of(1))
	for k, v := range arc {
		// The form with the least valuation on v moves to place k, and clears the later ones.
		rest := forms[k:]
		values := zmat.Mod(zmat.Apply(rest, v), r.modulus)
		divisors := seq.Map(values, r.modulus.GCD)
		least := slices.MinFunc(divisors, zmat.Int.Cmp)
		best := slices.IndexFunc(divisors, func(d zmat.Int) bool { return d.Cmp(least) == 0 })
		rest[0], rest[best], values[0], values[best] = rest[best], rest[0], values[best], values[0]
		if values[0].IsZero() {
			continue
		}
		inverse, _ := values[0].Quo(least).InverseMod(r.modulus)
		for i := 1; i < len(rest); i++ {
			rest[i] = zmat.Mod(zmat.Sub(rest[i], zmat.Scale(rest[0], values[i].Quo(least).Mul(inverse).Mod(r.modulus))), r.modulus)
		}
	}
	return forms[1:]
}
