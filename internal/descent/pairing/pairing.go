// Package pairing computes the Cassels-Tate pairing on the Selmer group of an isogeny.
//
// Lift a class x to the p-torsion. At each prime v it differs from the class of a local point by an
// element xi_v of the dual group, and <x, y> is the sum of the local Tate pairings of xi_v with y
// (van Beek, Definition 3.1.6). The two methods are two ways to find xi_v.
package pairing

import (
	"cmp"
	"context"
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
	"desc/internal/numbers/normeq"
)

// Method is a way to find the local elements.
type Method string

// The methods.
const (
	Pushout Method = "pushout" // the value of a pushout function at a local point of the covering
	Weil    Method = "weil"    // linear algebra on the local classes of the field of the p-torsion
	Default        = Pushout
)

// Term is the contribution of one place.
type Term struct {
	Place  local.Place
	Matrix fp.Matrix
}

// Table is the pairing between two lists of classes, with the local terms that add up to it. The terms
// depend on the lifts and the local points; the sum does not.
type Table struct {
	Matrix fp.Matrix
	Terms  []Term
}

func (t *Table) add(p fp.Field, v local.Place, term fp.Matrix) {
	p.AddRows(t.Matrix, 1, term)
	t.Terms = append(t.Terms, Term{v, term})
}

// Row is a Selmer class with a lift of it.
type Row struct {
	Class cohom.Class
	Lift  *lift.Lift
}

// An evaluator returns the class in N ⊗ Q_v of f_T(P)/B, for each row and a local point P of its class.
type evaluator func(ctx context.Context, at *cohom.Local, powers *local.Powers) (fp.Matrix, error)

// Seconds predicts the time of OnGroup, which is mostly a norm equation for each class of the basis. It also returns
// the size of the field that makes those costly, if there is one.
func Seconds(ctx context.Context, s *cohom.Selmer) (seconds float64, size selmer.Size, err error) {
	p, n := int(s.P), float64(s.Dim())
	seconds = 1e-5 * float64(p*p*p) * n * n
	switch {
	case p > 3:
		plan, err := PlanOf(ctx, s, nil)
		for _, digits := range plan.Digits {
			seconds += selmer.Size{Degree: p, Digits: digits}.ClassGroupSeconds()
			size = selmer.Size{Degree: p, Digits: max(size.Digits, digits)}
		}
		// Each class is evaluated at each bad prime, in a field of degree up to p(p - 1).
		return seconds + 3e-7*math.Pow(float64(p), 5)*n*float64(len(s.H.Primes)), size, err
	case normeq.Quick(ctx, s.H.Field()):
		return seconds, size, nil
	}
	// The lattice is larger by a power of the discriminant, and so is the search in it.
	return seconds + 1e-6*n*math.Exp(arith.LogAbs(s.H.Order.Disc())), selmer.SizeOf(s.H.Order), nil
}

// Supported returns an error unless the pairing can be computed on the Selmer group of an isogeny over Q.
func Supported(h *cohom.Group) error {
	if h.P > 7 {
		return fault.New(fault.Unsupported, "the pairing is unsupported in degree %d: the isogeny may have degree 7 at most", h.P)
	}
	return nil
}

var tableSlot lazy.Slots[Method, *Table]

// OnGroup returns the pairing on the basis of a Selmer group. Both halves of the matrix are computed, and
// it is checked to be alternating with the torsion in its kernel.
func OnGroup(ctx context.Context, s *cohom.Selmer, method Method) (*Table, error) {
	return Knowing(ctx, s, method, nil)
}

// Knowing is OnGroup with the coordinates of some rational points, which may spare it some lifts.
func Knowing(ctx context.Context, s *cohom.Selmer, method Method, points fp.Matrix) (*Table, error) {
	if method = cmp.Or(method, Default); method != Pushout && method != Weil {
		return nil, fault.New(fault.Value, "there is no method %q: use %q or %q", method, Pushout, Weil)
	}
	return tableSlot.Get(&s.H.Memo, method, func() (*Table, error) {
		table, err := onBasis(ctx, s, method, points)
		if fault.Is(err, fault.Insoluble) {
			return nil, fault.New(fault.Internal, "a class of %s does not lift, for the %s: %v", s, s.H.Isogeny, err)
		} else if err != nil {
			return nil, err
		}
		return table, s.CheckPairing(table.Matrix, points)
	})
}

func onBasis(ctx context.Context, s *cohom.Selmer, method Method, points fp.Matrix) (*Table, error) {
	if s.H.P == 2 {
		if method != Pushout {
			return nil, fault.New(fault.Unsupported, "for an isogeny of degree 2 the only method is %q", Pushout)
		}
		return byConics(ctx, s.H, s.Basis, 0)
	}
	if lift.Supported(s.H) != nil && s.FreeDim() < 2 { // an alternating pairing on a line is 0
		return &Table{Matrix: fp.Zero(s.Dim(), s.Dim())}, nil
	} else if err := Supported(s.H); err != nil {
		return nil, err
	}
	if s.P > 3 && method == Pushout && s.Dim() > 0 {
		if plan, err := PlanOf(ctx, s, points); err != nil {
			return nil, err
		} else if plan.Exchanged {
			return byExchange(ctx, s, plan.basis)
		}
	}
	rows, err := seq.Try(s.Basis, func(c cohom.Class) (Row, error) {
		l, err := lift.Of(ctx, c)
		return Row{c, l}, err
	})
	if err != nil {
		return nil, err
	}
	return Between(ctx, rows, s.Basis, method, 0)
}

// Between returns the pairing between Selmer classes of one group. The seed chooses the local points.
func Between(ctx context.Context, rows []Row, columns []cohom.Class, method Method, seed int) (*Table, error) {
	table := &Table{Matrix: fp.Zero(len(rows), len(columns))}
	if len(rows) == 0 {
		return table, nil
	}
	f := rows[0].Lift.Fibre
	primes := arith.Union(seq.Map(rows, func(r Row) []*big.Int { return r.Lift.Primes })...)
	evaluate, err := newEvaluator(ctx, rows, method, seed)
	if err != nil {
		return nil, err
	}
	for _, v := range seq.Map(primes, local.At) {
		term, err := localTerm(ctx, f, v, evaluate, seq.Map(cohom.Reps(columns), f.Embed))
		if err != nil {
			return nil, err
		}
		if term == nil {
			term = fp.Zero(len(rows), len(columns))
		}
		table.add(f.H.P, v, term)
	}
	return table, nil
}

func newEvaluator(ctx context.Context, rows []Row, method Method, seed int) (evaluator, error) {
	if method == Weil || rows[0].Lift.H.P > 3 { // a lift then has no form of small degree
		return weilEvaluator(rows, seed), nil
	}
	return formEvaluator(ctx, rows, seed)
}

// localTerm returns nil when every column is trivial at v.
func localTerm(ctx context.Context, f *lift.Fibre, v local.Place, evaluate evaluator, columns []nf.Elem) (fp.Matrix, error) {
	at, err := f.H.At(ctx, v)
	if err != nil || at.ImageDim == 0 {
		return nil, err
	}
	powers, err := f.Powers(ctx, v)
	if err != nil {
		return nil, err
	}
	right, err := powers.Logs(ctx, columns...)
	if err != nil || f.H.P.Rank(right) == 0 {
		return nil, err
	}
	left, err := evaluate(ctx, at, powers)
	if err != nil {
		return nil, err
	}
	return tate(ctx, powers, left, right)
}

// tate returns local Tate pairings, from classes in N (van Beek, Remark 3.2.1).
func tate(ctx context.Context, powers *local.Powers, left, right fp.Matrix) (fp.Matrix, error) {
	n := powers.Order.Field()
	return powers.Tate(ctx, left, right, n.Gen(), n.Dim())
}

// Local returns the local Tate pairing at v of xi, in the field of the dual group, with a.
func Local(ctx context.Context, f *lift.Fibre, v local.Place, xi, a nf.Elem) (int, error) {
	powers, err := f.Powers(ctx, v)
	if err != nil {
		return 0, err
	}
	logs, err := powers.Logs(ctx, xi, f.Embed(a))
	if err != nil {
		return 0, err
	}
	value, err := tate(ctx, powers, logs[:1], logs[1:])
	if err != nil {
		return 0, err
	}
	return value[0][0], nil
}
