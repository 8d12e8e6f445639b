package pairing

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/parallel"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
	"desc/internal/numbers/local"
)

// The pairing from exchanged lifts, for p = 5 and 7.
//
// The algebra with X^p = Lambda, Y^p = g and YX = zeta XY acts on a space of dimension p over N in two ways.
// Globally it acts on N(s), where Y multiplies by s, and X is Eta times the automorphism s -> s/zeta. At a
// prime v it acts on N(t) ⊗ Q_v: X multiplies by t, and Y is sigma times r(P)/u. Here P is a local point with
// f_S(P) = g u^p, and r is the chord through T and S over the vertical at T + S.
//
// By the theorem of Skolem and Noether a map between the two spaces respects both actions. It is unique up to
// a scalar, so its determinant is well defined modulo p-th powers. Times the value at P of the function that
// vanishes on T + <S>, it is the class f_T(P)/B of the other methods, for a lift B that is never written out.

// byExchange returns the pairing on the basis of a Selmer group, with the rows of known points taken as 0.
func byExchange(ctx context.Context, s *cohom.Selmer, plan sparseBasis) (*Table, error) {
	for _, digits := range plan.digits {
		if err := lift.CheckField(int(s.P), digits); err != nil {
			return nil, err
		}
	}
	r, err := lift.RadicalOf(ctx, s.H)
	if err != nil {
		return nil, err
	}
	columns, chords := seq.Map(cohom.Reps(s.Basis), r.Embed), chordsOf(r)
	rows, err := parallel.Map(ctx, plan.classes, func(ctx context.Context, g nf.Elem) ([]Term, error) {
		l, err := r.Exchange(ctx, g)
		if err != nil {
			return nil, err
		}
		var terms []Term
		evaluate := intertwiner{l, chords}.evaluate
		for _, v := range seq.Map(arith.Union(s.H.Primes, l.Primes), local.At) {
			term, err := localTerm(ctx, r.Fibre, v, evaluate, columns)
			if err != nil {
				return nil, err
			} else if term != nil {
				terms = append(terms, Term{v, term})
			}
		}
		return terms, nil
	})
	if err != nil {
		return nil, err
	}
	table := &Table{Matrix: fp.Zero(s.Dim(), s.Dim())}
	primes := seq.Map(slices.Concat(rows...), func(t Term) *big.Int { return t.Place.Prime })
	for _, v := range seq.Map(arith.Union(s.H.Primes, primes), local.At) {
		sparse := fp.Zero(len(rows), s.Dim())
		for i, terms := range rows {
			if k := slices.IndexFunc(terms, func(t Term) bool { return t.Place.Equal(v) }); k >= 0 {
				sparse[i] = terms[k].Matrix[0]
			}
		}
		table.add(s.P, v, s.P.Mul(plan.change, sparse, s.Dim()))
	}
	return table, nil
}

// chordsOf returns the lines through T + iS and S.
func chordsOf(r *lift.Radical) []ec.Function {
	chords := []ec.Function{r.H.Curve().Line(r.Coset[0], r.S)}
	for i := range len(r.Coset) - 1 {
		u := seq.Map(chords[i].U, func(c nf.Elem) nf.Elem { return lift.Conjugate(c.In(r.Pure), r.Zeta) })
		chords = append(chords, ec.Function{U: u, V: chords[i].V})
	}
	return chords
}

// intertwiner is the map from the local space of an exchanged lift to its global one.
type intertwiner struct {
	*lift.Exchanged
	chords []ec.Function
}

func (m intertwiner) evaluate(ctx context.Context, at *cohom.Local, powers *local.Powers) (fp.Matrix, error) {
	point, err := at.Preimage(ctx, []nf.Elem{m.A}, 0)
	if err != nil {
		return nil, err
	}
	class, err := powers.LogOf(ctx, func(digits int) (local.Approximation, error) {
		return m.pushout(ctx, local.Balls{Prime: at.Place.Prime, Digits: 8 * digits}, point)
	})
	return fp.Matrix{class}, err
}

// pushout approximates the determinant of the map, times the vanishing function.
//
// Let j send t^i to X^i(1); it respects X. The mean of Y^-k j Y^k over k respects Y too. So that is the map,
// and its columns are y, Xy, X^2 y, ..., where y is the sum of the s^-k j(Y^k 1).
func (m intertwiner) pushout(ctx context.Context, b local.Balls, point cohom.Sample) (local.Approximation, error) {
	p, x := int(m.H.P), point.X
	ordinate, err := point.Ordinate(ctx, b.Digits)
	if err != nil {
		return ordinate, err
	}
	value := func(f ec.Function) local.Approximation {
		return b.Add(b.Round(f.U.Eval(x)), b.Mul(b.Round(f.V.Eval(x)), ordinate))
	}
	u, err := local.Root(ctx, b.Mul(value(m.H.Function), b.Round(m.A.Inv())), p, b.Prime)
	if err != nil || u.Value.IsZero() {
		return u, err
	}
	// Y^k 1 is the first k chords over the verticals 1 to k, and over u^k. We multiply through by scalars: by
	// all p verticals, and by (us)^p. Then orbit[k] goes with s^(p-k), for k = 1, ..., p.
	orbit, one := make([][]local.Approximation, p+1), b.Round(nf.Int(1))
	verticals := slices.Repeat([]local.Approximation{one}, p+1)
	for k := p - 1; k > 0; k-- {
		verticals[k] = b.Mul(verticals[k+1], b.Mul(u, b.Round(x.Sub(m.Coset[(k+1)%p].X))))
	}
	for k, chords := 1, one; k <= p; k++ {
		chords = b.Mul(chords, value(m.chords[k-1]))
		orbit[k] = coefficients(b.Mul(chords, verticals[k]), m.Pure)
	}
	eta, inverse := b.Round(m.Eta), m.Zeta.Inv()
	applyX := func(z local.Approximation) local.Approximation {
		return b.Mul(eta, local.Approximation{Value: lift.Conjugate(z.Value.In(m.Eta.Field()), inverse), Digits: z.Digits})
	}
	// The term of t^i in orbit[k] contributes its coefficient times s^(p-k) X^i(1).
	y, image := b.Round(nf.Int(0)), one
	for i := range p {
		factor := local.Approximation{Digits: local.Exact}
		factor.Value = m.Eta.Field().FromCoeffs(zmat.Build(p, func(j int) nf.Elem {
			factor.Digits = min(factor.Digits, orbit[p-j][i].Digits)
			return orbit[p-j][i].Value
		})...)
		y, image = b.Add(y, b.Mul(factor, image)), applyX(image)
	}
	columns := make([][]local.Approximation, p)
	for i := range columns {
		columns[i], y = coefficients(y, m.Eta.Field()), applyX(y)
	}
	return b.Mul(determinant(b, columns), value(m.Vanisher)), nil
}

// coefficients returns those of an approximation in k, over the base of k.
func coefficients(z local.Approximation, k *nf.Field) []local.Approximation {
	return seq.Map(z.Value.In(k).Coeffs(), func(c nf.Elem) local.Approximation { return local.Approximation{Value: c, Digits: z.Digits} })
}

// determinant expands by minors, because division is not safe in a product of local fields. The minor
// with the first columns and a set of rows is kept under the bits of that set.
func determinant(b local.Balls, columns [][]local.Approximation) local.Approximation {
	minors := make([]local.Approximation, 1<<len(columns))
	minors[0] = b.Round(nf.Int(1))
	for set := uint(1); set < uint(len(minors)); set++ {
		minors[set] = b.Round(nf.Int(0))
		for row, entry := range columns[bits.OnesCount(set)-1] {
			if set>>row&1 == 0 {
				continue
			}
			if bits.OnesCount(set>>row)%2 == 0 {
				entry.Value = entry.Value.Neg()
			}
			minors[set] = b.Add(minors[set], b.Mul(entry, minors[set^1<<row]))
		}
	}
	return minors[len(minors)-1]
}
