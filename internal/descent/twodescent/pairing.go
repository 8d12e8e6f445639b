package twodescent

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/parallel"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/pairing"
	"desc/internal/descent/selmer"
	"desc/internal/model/quartic"
	"desc/internal/numbers/local"
	"desc/internal/numbers/quadnorm"
)

// The pairing is Fisher's formula for binary quartics. Let two marks have the classes z1 and z2, and let the
// form of the first be z1 Q^2, with Q = 1 at its base point. Let u be a point on the conic of z1 z2. The
// coefficient gamma of theta^2 in z1 z2 u Q is a quadratic over Q. The pairing is the sum over the places of the
// Hilbert symbols of the second quartic, at its base point, with gamma at a local point of the first.

type mark struct {
	*quartic.Quartic
	cohom.Mark
}

// Pairing returns the Cassels-Tate pairing on the basis.
func (s *Selmer) Pairing(ctx context.Context) (fp.Matrix, error) { return s.PairingBy(ctx, s.pair) }

// Kernel returns a basis of its kernel modulo the torsion, given the classes of some rational points.
func (s *Selmer) Kernel(ctx context.Context, known fp.Matrix) (fp.Matrix, error) {
	return s.KernelBy(ctx, s.pair, known)
}

// PairingSeconds predicts the time to pair n classes of a minimal model whose bad primes are known. That takes a
// quartic for each and a conic for each two.
func PairingSeconds(e *ec.Curve, n int) float64 {
	return float64(n*(n+3)/2) * cohom.QuarticSeconds(e, len(e.Primes.Known()))
}

// Terms returns the pairing on the basis place by place. Unlike Pairing, it factors the values of the quartics.
func (s *Selmer) Terms(ctx context.Context) ([]pairing.Term, error) {
	marks, gammas, err := s.marks(ctx, fp.Identity(s.Dim()))
	if err != nil {
		return nil, err
	}
	values := valuesOf(marks)
	others, err := s.Curve.Primes.Support(ctx, seq.Map(values, nf.Elem.Num)...)
	if err != nil {
		return nil, err
	}
	symbols, err := s.symbolsWith(ctx, values, arith.Union(s.H.Primes, others))
	if err != nil {
		return nil, err
	}
	return parallel.Map(ctx, symbols, func(ctx context.Context, at localSymbols) (term pairing.Term, err error) {
		term = pairing.Term{Place: at.Place, Matrix: make(fp.Matrix, len(marks))}
		for i := 0; i < len(marks) && err == nil; i++ {
			term.Matrix[i], err = at.row(ctx, marks[i], gammas[i])
		}
		return term, err
	})
}

// pair returns the pairing between the classes with the given coordinates.
func (s *Selmer) pair(ctx context.Context, classes fp.Matrix) (fp.Matrix, error) {
	marks, gammas, err := s.marks(ctx, classes)
	if err != nil {
		return nil, err
	}
	values := valuesOf(marks)
	symbols, err := s.symbolsWith(ctx, values, s.H.Primes)
	if err != nil {
		return nil, err
	}
	return parallel.Map(ctx, indices(len(marks)), func(ctx context.Context, i int) (fp.Vector, error) {
		return group{s.H}.row(ctx, marks[i], gammas[i], values, symbols)
	})
}

// marks returns a mark for each class, and a gamma for each two.
func (s *Selmer) marks(ctx context.Context, classes fp.Matrix) (marks []mark, gammas [][]nf.Poly, err error) {
	h := group{s.H}
	marks, err = parallel.Map(ctx, classes, func(ctx context.Context, v fp.Vector) (mark, error) {
		q, err := s.Covering(ctx, v)
		if err != nil {
			return mark{}, err
		}
		return mark{q, h.MarkOf(q)}, nil
	})
	if err != nil {
		return nil, nil, err
	}
	roots, err := h.roots(ctx, marks)
	if err != nil {
		return nil, nil, err
	}
	gammas, err = parallel.Map(ctx, indices(len(marks)), func(_ context.Context, i int) ([]nf.Poly, error) {
		return h.gammas(marks[i], roots[i]), nil
	})
	return marks, gammas, err
}

func valuesOf(marks []mark) []nf.Elem { return seq.Map(marks, func(m mark) nf.Elem { return m.Value }) }

func indices(n int) []int { return zmat.Build(n, func(i int) int { return i }) }

// roots returns z1 z2 u for each two marks. For a mark and itself, u = 1/z1 lies on the conic.
func (h group) roots(ctx context.Context, marks []mark) ([][]selmer.Element, error) {
	a, roots := h.Algebra(), make([][]selmer.Element, len(marks))
	var pairs [][2]int
	for i, m := range marks {
		roots[i] = slices.Repeat([]selmer.Element{m.Class}, len(marks))
		for j := range i {
			pairs = append(pairs, [2]int{i, j})
		}
	}
	found, err := parallel.Map(ctx, pairs, func(ctx context.Context, pair [2]int) (selmer.Element, error) {
		product := a.Product([]selmer.Element{marks[pair[0]].Class, marks[pair[1]].Class}, []int{1, 1})
		c, err := h.conicOf(ctx, product)
		if fault.Is(err, fault.Insoluble) {
			return nil, fault.New(fault.Internal, "a Selmer class of %s is obstructed: %v", h.Model.From, err)
		} else if err != nil {
			return nil, err
		}
		return a.Product([]selmer.Element{product, c.solution()}, []int{1, 1}), nil
	})
	for k, root := range found {
		i, j := pairs[k][0], pairs[k][1]
		roots[i][j], roots[j][i] = root, root
	}
	return roots, err
}

// gammas returns the primitive gamma of a mark for each z1 z2 u.
func (h group) gammas(m mark, roots []selmer.Element) []nf.Poly {
	gammas := make([]nf.Poly, len(roots))
	for i, k := range h.Factors {
		weighted := m.Roots[i].Scale(h.Weight(k, 2))
		for j, root := range roots {
			gammas[j] = gammas[j].Add(seq.Map(weighted.Scale(root[i]), k.Trace))
		}
	}
	return seq.Map(gammas, func(gamma nf.Poly) nf.Poly { return gamma.Scale(nf.Content(gamma...).Inv()) })
}

// localSymbols holds, at one place, the Hilbert symbol with each of some rationals as a linear form.
type localSymbols struct {
	*local.Powers
	forms fp.Matrix
}

// symbolsWith returns the symbols with the values at the real place and at the primes.
func (s *Selmer) symbolsWith(ctx context.Context, values []nf.Elem, primes []*big.Int) ([]localSymbols, error) {
	return parallel.Map(ctx, local.OfQ(primes), func(ctx context.Context, v local.Place) (s localSymbols, err error) {
		if s.Powers, err = v.Squares(ctx); err != nil {
			return s, err
		}
		logs, err := s.Logs(ctx, values...)
		if err == nil {
			s.forms, err = s.Pair(ctx, logs, fp.Identity(s.Dim))
		}
		return s, err
	})
}

// row returns the pairing of one mark with all of them.
func (h group) row(ctx context.Context, m mark, gammas []nf.Poly, values []nf.Elem, symbols []localSymbols) (fp.Vector, error) {
	row := make(fp.Vector, len(gammas))
	for j, gamma := range gammas {
		var ok bool
		if row[j], ok = h.goodSymbols(values[j].Num(), gamma); !ok {
			return nil, fault.New(fault.Internal, "%s is not a square modulo %s, in the pairing on the covering %s of %s", gamma.Format("x"), values[j], m, h.Model.From)
		}
	}
	for _, at := range symbols {
		term, err := at.row(ctx, m, gammas)
		if err != nil {
			return nil, err
		}
		F2.AddTo(row, 1, term)
	}
	return row, nil
}

// row returns the terms at one place for one mark.
func (at localSymbols) row(ctx context.Context, m mark, gammas []nf.Poly) (fp.Vector, error) {
	row := make(fp.Vector, len(gammas))
	if F2.Rank(at.forms) == 0 {
		return row, nil
	}
	x, ok, err := m.LocalPoint(ctx, at.Place, gammas...)
	if !ok {
		return nil, cmp.Or(err, fault.New(fault.Internal, "the covering %s of %s has no point over %s",
			m, m.Map.Curve, at.Place.Completion()))
	}
	logs, err := at.Logs(ctx, seq.Map(gammas, func(gamma nf.Poly) nf.Elem { return gamma.Eval(x) })...)
	for j, log := range logs {
		row[j] = F2.Dot(at.forms[j], log)
	}
	return row, err
}

// goodSymbols returns the sum of the symbols at the primes outside Primes, without factoring the value. Only a
// prime that divides it to an odd power counts. There the symbol is the same at all local points, so gamma is a
// constant times a square, and the symbol is the Legendre symbol of an outer coefficient that is not 0. It
// reports false if gamma is not of that shape.
func (h group) goodSymbols(value *big.Int, gamma nf.Poly) (sum int, ok bool) {
	_, rest := arith.Divide(value, h.Primes)
	rest = new(big.Int).Abs(rest)
	a, b, c := gamma.Coeff(2).Num(), gamma.Coeff(1).Num(), gamma.Coeff(0).Num()
	_, unexplained := coprimePart(rest, arith.Sub(arith.Mul(b, b), arith.Mul(arith.Int(4), arith.Mul(a, c))))
	for _, outer := range []*big.Int{a, c} {
		var part *big.Int
		if rest, part = coprimePart(rest, outer); big.Jacobi(outer, part) < 0 {
			sum ^= 1
		}
	}
	_, _, ok = quadnorm.Squarefree(nf.Big(unexplained), nil)
	return sum, ok
}

// coprimePart writes a positive n as shared * coprime, where coprime is its largest divisor prime to m.
func coprimePart(n, m *big.Int) (shared, coprime *big.Int) {
	coprime = n
	for g := arith.GCD(n, m); g.BitLen() > 1; g = arith.GCD(coprime, arith.Mul(g, g)) {
		coprime = arith.Quo(coprime, g)
	}
	return arith.Quo(n, coprime), coprime
}
