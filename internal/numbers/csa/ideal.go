package csa

import (
	"context"
	"slices"

	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
)

// radical returns the radical of the order modulo a prime q, and some two-sided ideal for any other q.
// For q above the degree it is the kernel of the reduced trace form, by Newton's identities. For
// smaller q, and each power m of q up to the degree, Trd(x^m)/m is linear modulo q on the ideal found
// so far, and must vanish on the radical too.
func (o *Order) radical(q zmat.Int) (zmat.Subspace, error) {
	n := len(o.table)
	equations := o.table.form(o.traces)
	ideal, err := zmat.Kernel(equations, n, q)
	for m := q; err == nil && m.Cmp(zmat.Of(o.degree)) <= 0; m = m.Mul(q) {
		linear := make(zmat.Vector, n)
		for k, x := range ideal.Basis {
			times, power := o.table.left(x), x
			for range m.Big().Int64() - 1 {
				power = zmat.Mod(zmat.Combine(power, times), m.Mul(q))
			}
			linear[ideal.Free[k]] = zmat.Dot(power, o.traces).Quo(m)
		}
		equations = append(equations, o.table.form(linear)...)
		ideal, err = zmat.Kernel(equations, n, q)
	}
	return ideal, err
}

// multipliers returns the x with xI in qI, for a two-sided ideal I that holds q. They lie in I, and
// x/q ranges over the left order of I.
func (o *Order) multipliers(ideal zmat.Subspace, q zmat.Int) (zmat.Subspace, error) {
	if ideal.Dim() == 0 {
		return ideal, nil
	}
	t, back := o.table.mod(q.Mul(q)), ideal.CoLattice(len(o.table), q)
	// The condition for one element y of I rules out most x cheaply. The rest are tested on all of I.
	y := zmat.Combine(zmat.Build(ideal.Dim(), func(i int) zmat.Int { return zmat.Of(i + 1) }), ideal.Basis)
	few, err := vanishing(ideal, zmat.Mul(zmat.Mul(ideal.Basis, t.right(y)), back), q)
	if err != nil || few.Dim() == 0 {
		return few, err
	}
	return vanishing(few, seq.Map(few.Basis, func(x zmat.Vector) zmat.Vector {
		return zmat.Flat(zmat.Mul(ideal.Basis, zmat.Mul(t.left(x), back)))
	}), q)
}

// vanishing returns the kernel modulo q of the linear map that takes the basis of s to images/q.
func vanishing(s zmat.Subspace, images zmat.Matrix, q zmat.Int) (zmat.Subspace, error) {
	equations := zmat.Transpose(images)
	for _, row := range equations {
		for i, c := range row {
			row[i] = c.Quo(q).Mod(q)
		}
	}
	k, err := zmat.Kernel(equations, s.Dim(), q)
	return zmat.Subspace{
		Basis: seq.Map(k.Basis, func(c zmat.Vector) zmat.Vector { return zmat.Mod(zmat.Combine(c, s.Basis), q) }),
		Free:  seq.Map(k.Free, func(i int) int { return s.Free[i] }),
	}, err
}

// idealAbove returns a proper two-sided ideal that strictly contains the radical at p of a hereditary
// order, if there is one. The quotient by the radical is a product of matrix rings over F_p, or, the
// degree being prime, a field when p ramifies. The ideal is cut out by an eigenvalue of the centre.
func (o *Order) idealAbove(ctx context.Context, radical zmat.Subspace, p zmat.Int) (ideal zmat.Subspace, ok bool, err error) {
	n := len(o.table)
	quotient := seq.Map(radical.CoLattice(n, p), func(row zmat.Vector) (rest zmat.Vector) {
		for j, c := range row {
			if !slices.Contains(radical.Free, j) {
				rest = append(rest, c)
			}
		}
		return rest
	})
	residues := func(rows ...zmat.Vector) zmat.Vector { return zmat.Mod(zmat.Flat(zmat.Mul(rows, quotient)), p) }
	brackets := seq.Map(o.table.mod(p).commutators(), func(m zmat.Matrix) zmat.Vector { return residues(m...) })
	centre, err := zmat.Kernel(zmat.Transpose(brackets), n, p)
	if err != nil {
		return ideal, false, err
	}
	for _, z := range centre.Basis {
		if zmat.IsZero(residues(z)) {
			continue
		}
		roots, err := zmat.RootsMod(ctx, o.charPoly(z), p)
		if err != nil {
			return ideal, false, err
		}
		if len(roots) > 1 {
			ideal, err = zmat.Span(slices.Concat(radical.Basis, o.table.left(zmat.Sub(z, zmat.Scale(o.one, roots[0])))), n, p)
			return ideal, true, err
		}
	}
	return ideal, false, nil
}
