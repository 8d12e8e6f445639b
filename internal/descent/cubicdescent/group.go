package cubicdescent

import (
	"context"
	"math"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/numbers/relations"
)

// Bound is an interval that holds the dimension of the 2-Selmer group. Its upper end assumes GRH.
type Bound struct{ Lower, Upper int }

// Exact reports whether the ends meet.
func (b Bound) Exact() bool { return b.Lower == b.Upper }

// Group is a descent whose rows have no prime outside the base, and are eliminated as they come. That is the
// quickest way in a small field, and it gives the classes themselves.
type Group struct {
	Bound
	*base
	Rows []Row // those that were independent; the row of a rational prime has no pair

	echelon   *relations.Echelon // its columns are in the opposite order
	certified lazy.Value[bool]
	seen      map[Pair]bool
	columns   []int32
	primes    []uint64 // the store for the rows
}

// MaxGroupDigits is the size of the largest field in which a Group is in reach.
const MaxGroupDigits = 80

// CheckGroup refuses a field whose Group is past the limits.
func (k *Field) CheckGroup() error {
	if k.Digits() > MaxGroupDigits {
		return fault.New(fault.Limit, "the cubic field has a discriminant of %d digits, and past %d only the dimension of the "+
			"2-Selmer group is in reach", k.Digits(), MaxGroupDigits)
	}
	return k.Check()
}

// Group returns the Selmer group with its classes. If the counts did not meet, those span only a part of it. That
// needs an unknown special prime, or one too large to have a row.
func (k *Field) Group(ctx context.Context) (*Group, error) {
	return k.group.Get(func() (*Group, error) {
		if err := k.CheckGroup(); err != nil {
			return nil, err
		}
		bound, characters := uint64(k.logSize*k.logSize/4), 10+len(k.Special)+k.Digits()/2
		for attempt := 0; ; attempt++ {
			g, err := k.newGroup(ctx, bound, characters)
			if err == nil {
				err = g.search(ctx)
			}
			if err != nil || g.Exact() || attempt >= 1 && g.bound > 4000 || attempt == 5 {
				return g, err
			}
			bound, characters = g.bound+min(2*g.bound, 4000), min(2*characters, g.Upper+40)
		}
	})
}

func (k *Field) newGroup(ctx context.Context, bound uint64, characters int) (*Group, error) {
	b, err := k.newBase(ctx, bound, characters)
	if err != nil {
		return nil, err
	}
	b.protected = b.ones
	b.chooseCharacters(b.bound, characters)
	size := int(b.ones) + 1
	g := &Group{base: b, echelon: relations.NewEchelon(2, size), seen: make(map[Pair]bool, size)}
	g.Upper, g.Rows = int(b.protected)-characters, make([]Row, 0, size-characters+4)
	g.primes = make([]uint64, 0, 6*cap(g.Rows))
	for _, row := range b.free {
		g.eliminate(Row{}, row)
	}
	return g, nil
}

// eliminate reduces a row, and keeps it if anything is left.
func (g *Group) eliminate(r Row, columns []int32) {
	packed := g.echelon.NewRow()
	for _, column := range columns {
		packed.Set(int(g.ones-column), 1)
	}
	first, kept := g.echelon.Add(packed)
	if !kept {
		return
	}
	start := len(g.primes)
	g.primes = append(g.primes, r.Primes...)
	g.Rows = append(g.Rows, Row{r.Pair, slices.Clip(g.primes[start:])})
	if column := int(g.ones) - first; column < len(g.characters) {
		g.Lower++
	} else if column < int(g.protected) {
		g.Upper--
	}
}

// add takes in a row, and reports whether more are needed.
func (g *Group) add(r Row) bool {
	if !g.seen[r.Pair] {
		g.seen[r.Pair] = true
		g.columns = g.appendSymbols(g.appendIdeals(g.columns[:0], r, nil), r.Pair)
		g.eliminate(r, g.columns)
	}
	return !g.Exact()
}

const (
	maxRounds = 14
	maxArea   = 1 << 22
	spares    = 6 // ideals that add variety in each later round
)

// search sieves the lattice of each ideal whose column has no pivot, from the largest down. The area doubles in each
// round. It gives up when some rounds in a row have had new pairs to spare, and gained nothing.
func (g *Group) search(ctx context.Context) error {
	s := g.newSieve(g.bound, log2(g.bound)-2, 0)
	defer s.release()
	area := g.firstArea()
	visit := func(l lattice, seed int) {
		r := shape{area, variedRows}
		s.prepare(g.balanced(l, r, uint64(seed)))
		s.run(0, r, g.add)
	}
	visit(everyPair, 0)
	for round, idle := 0, 0; !g.Exact() && round < maxRounds && idle < 3; round++ {
		kept, seen := len(g.Rows), len(g.seen)
		for _, q := range g.far {
			if !g.Exact() {
				visit(g.within(everyPair, q), round)
			}
		}
		stride := len(g.members)/spares + 1
		for i := len(g.members) - 1; i >= 0 && !g.Exact(); i-- {
			m := g.members[i]
			if m.column != none && !g.echelon.Starts(int(g.ones-m.column)) || round > 0 && (m.column == none || (i+round)%stride == 0) {
				if err := stopped(ctx); err != nil {
					return err
				}
				visit(g.within(everyPair, m.Ideal), i+round<<24)
			}
		}
		if len(g.Rows) > kept {
			idle = 0
		} else if len(g.seen) > seen+30 {
			idle++
		}
		area = min(2*area, maxArea)
	}
	if g.Lower > g.Upper {
		return fault.New(fault.Internal, "more Selmer classes than the bound allows, for the form %v", g.Form)
	}
	return nil
}

// firstArea is large enough to repay the work for each member, and to hold a few rows.
func (g *Group) firstArea() int {
	return min(maxArea, max(40, int(float64(len(g.members))*max(3, math.Exp(g.logDisc/18-3)))))
}

// Classes returns independent Selmer classes, as many as the lower bound, in a field that has a root theta of f.
// They may have thousands of digits.
func (g *Group) Classes(theta nf.Elem) []nf.Elem {
	m := seq.Map(g.M[:], nf.Integer)
	omega := m[3].Mul(theta).Sub(m[1]).Div(m[0].Sub(m[2].Mul(theta))).Mul(nf.Integer(g.F[0]))
	var classes []nf.Elem
	for column := range g.characters {
		if first := int(g.ones) - column; g.echelon.Starts(first) {
			var rows []Row
			for i, used := range g.echelon.Combination(first) {
				if used == 1 && g.Rows[i].Pair != (Pair{}) {
					rows = append(rows, g.Rows[i])
				}
			}
			classes = append(classes, g.product(rows, theta, omega))
		}
	}
	return classes
}

// product multiplies the classes of some rows. With t the root of F, and omega = F[0] t, the class of a row is a
// constant times F(a, b)(F[0] a - b omega). So only an odd one out needs its true class K F(a, b)(X - theta Z).
func (g *Group) product(rows []Row, theta, omega nf.Elem) nf.Elem {
	rational, primes := zz.Of(1), []uint64{}
	for _, r := range rows {
		primes = append(primes, r.Primes...)
		rational = rational.Times(g.at(zz.Of(r.A), zz.Of(r.B)).Sign())
	}
	slices.Sort(primes)
	for i := 0; i < len(primes); i++ {
		if i+1 < len(primes) && primes[i+1] == primes[i] {
			i++
		} else {
			rational = rational.Times(int(primes[i]))
		}
	}
	last := nf.Integer(rational)
	if len(rows)%2 == 1 {
		a, b := zz.Of(rows[0].A), zz.Of(rows[0].B)
		rows, last = rows[1:], nf.Integer(g.x(a, b)).Sub(theta.Mul(nf.Integer(g.z(a, b)))).Mul(nf.Integer(rational.Mul(g.K)))
	}
	c := g.F
	minimal := [3]zz.Int{c[0].Mul(c[0]).Mul(c[3]), c[0].Mul(c[2]), c[1]} // omega^3 is minus this
	x := [3]zz.Int{zz.Of(1)}
	for _, r := range rows {
		a, lower, top := c[0].Times(r.A), zz.Int{}, x[2]
		for i, coefficient := range x {
			x[i], lower = a.Mul(coefficient).Sub(lower.Sub(top.Mul(minimal[i])).Times(r.B)), coefficient
		}
	}
	return nf.Poly(seq.Map(x[:], nf.Integer)).Eval(omega).Mul(last)
}
