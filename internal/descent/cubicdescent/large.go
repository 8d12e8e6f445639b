package cubicdescent

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/base/parallel"
	"desc/internal/numbers/relations"
)

// Options steer the sieve in a large field.
type Options struct {
	Enough   int               // it may stop once the upper bound is this or less
	File     string            // if not "", keeps the rows, and may have some already
	Progress func(text string) // if not nil, is told how far it is
}

// Dimension bounds the dimension of the Selmer group. The ends meet, unless the options allow an earlier stop or
// the same happens as for Group. The result does not depend on the number of cores.
func (k *Field) Dimension(ctx context.Context, opts Options) (Bound, error) {
	if k.IsSmall() && opts.File == "" {
		g, err := k.Group(ctx)
		if err != nil {
			return Bound{}, err
		}
		return g.Bound, nil
	}
	if bound, ok := k.bound.Kept(); ok && opts.File == "" {
		return bound, nil
	}
	c, err := k.newCampaign(ctx, opts, k.plan())
	if err != nil {
		return Bound{}, err
	}
	bound, err := c.finish(ctx)
	if err = cmp.Or(err, c.file.close()); err == nil && (bound.Exact() || bound.Upper > opts.Enough) {
		k.bound.Set(bound)
	}
	return bound, err
}

// Collect puts into the file part i of n of the rows that Dimension is likely to need, and returns how many it has.
func (k *Field) Collect(ctx context.Context, opts Options, i, n int) (rows int, err error) {
	c, err := k.newCampaign(ctx, opts, k.plan())
	if err != nil {
		return 0, err
	}
	// The shards find some rows twice, and a last run on one machine is slow to make up for too few.
	c.next, c.stride, c.goal = i-1, n, c.goal*5/4/n
	err = c.sieveUntil(ctx, c.goal)
	return len(c.pairs), cmp.Or(err, c.file.close())
}

const (
	// largeCharacters tell apart the classes of a group of any dimension that is likely.
	largeCharacters = 64
	// maxLarge is above every prime of a row that is not special, and below those of the characters.
	maxLarge = 1 << 30
	// unitLength is the length of the range of primes whose lattices are sieved as one piece of work.
	unitLength = 200
)

// A campaign gathers rows that have up to two large primes, until few of those are alone in their column.
type campaign struct {
	*base
	opts     Options
	large    uint64
	cofactor int
	area     int

	next, stride int             // the next unit, and the step to the one after
	done         map[uint64]bool // the units in the file, by their first number
	file         *journal

	seen      map[Pair]bool
	pairs     []Pair
	matrix    relations.Sparse // the free rows come first
	completed []bool           // whether a row has its symbols yet
	columns   map[Ideal]int32  // of the large primes

	goal, rowsAtStart int
	started           time.Time
}

// A batch is the rows of some lattices: of those above the primes in a range, unless that is empty.
type batch struct {
	from, to uint64
	rows     []Row
}

func (k *Field) newCampaign(ctx context.Context, opts Options, p plan) (*campaign, error) {
	if err := k.Check(); err != nil {
		return nil, err
	}
	b, err := k.newBase(ctx, uint64(math.Exp2(p.base)), largeCharacters)
	if err != nil {
		return nil, err
	}
	b.chooseCharacters(maxLarge, largeCharacters)
	c := &campaign{
		base: b, opts: opts, stride: 1, goal: max(p.wantedRows(), len(b.members)),
		large: max(b.bound, uint64(math.Exp2(p.large))), cofactor: int(math.Round(p.cofactor)), area: 1 << int(math.Round(p.area)),
		done: map[uint64]bool{}, seen: map[Pair]bool{}, columns: map[Ideal]int32{},
		matrix: relations.Sparse{Rows: slices.Clone(b.free), Kept: int(b.protected), Columns: int(b.ones) + 1},
	}
	if opts.File != "" {
		c.file, err = c.openJournal(ctx, opts.File, c.take)
	}
	c.started, c.rowsAtStart = time.Now(), len(c.pairs)
	return c, err
}

// take adds the new rows of a batch to the matrix.
func (c *campaign) take(b batch) {
	if b.to == b.from+unitLength {
		c.done[b.from] = true
	}
	var buffer [48]int32
	for _, r := range b.rows {
		if !c.seen[r.Pair] {
			c.seen[r.Pair], c.pairs = true, append(c.pairs, r.Pair)
			c.matrix.Rows = append(c.matrix.Rows, slices.Clone(c.appendIdeals(buffer[:0], r, c.largeColumn)))
		}
	}
}

func (c *campaign) largeColumn(q Ideal) int32 {
	column, ok := c.columns[q]
	if !ok {
		column = int32(c.matrix.Columns)
		c.columns[q] = column
		c.matrix.Columns++
	}
	return column
}

// unit returns the start of the range of a unit. The largest protected primes come first, as each of their ideals
// needs some rows. Then the primes rise, from the middle of the base at least.
func (c *campaign) unit(i int) uint64 {
	top := c.generators/unitLength + 1
	if falling := top - top/3; uint64(i) >= falling {
		return (max(top, c.bound/2/unitLength) + uint64(i) - falling) * unitLength
	}
	return (top - 1 - uint64(i)) * unitLength
}

// sieveLattices returns the rows in a rectangle of the lattice of each ideal.
func (c *campaign) sieveLattices(ctx context.Context, ideals []Ideal, r shape) (rows []Row, err error) {
	s := c.newSieve(c.large, c.cofactor, r.area)
	defer s.release()
	for some := range slices.Chunk(ideals, maxLattices) {
		lattices := make([]lattice, len(some))
		for i, q := range some {
			lattices[i] = c.balanced(c.within(everyPair, q), r, q.P+q.Root+uint64(r.area))
		}
		s.prepare(lattices...)
		for i := range lattices {
			if err := stopped(ctx); err != nil {
				return nil, err
			}
			s.run(i, r, func(row Row) bool {
				rows = append(rows, Row{row.Pair, slices.Clone(row.Primes)})
				return true
			})
		}
	}
	return rows, nil
}

// gather runs pieces of work on all cores, and takes in their rows in order.
func (c *campaign) gather(ctx context.Context, n int, work func(context.Context, int) (batch, error)) error {
	var failure error
	err := parallel.Each(ctx, n, work, func(_ int, b batch) bool {
		failure = c.file.write(b)
		c.take(b)
		c.report()
		return failure == nil
	})
	return cmp.Or(err, failure)
}

// sieveUntil goes on through the units until there are so many rows.
func (c *campaign) sieveUntil(ctx context.Context, rows int) error {
	for len(c.pairs) < rows {
		// It plans the units that the yield so far calls for.
		count := 1 + (rows-len(c.pairs))*len(c.done)/(len(c.pairs)+1)
		var units []uint64
		for ; len(units) < max(count, 2); c.next += c.stride {
			if from := c.unit(c.next); from+unitLength >= maxLarge {
				return fault.New(fault.Undecided, "the sieve ran out of lattices for the form %v", c.F)
			} else if !c.done[from] {
				units = append(units, from)
			}
		}
		err := c.gather(ctx, len(units), func(ctx context.Context, i int) (b batch, err error) {
			var ideals []Ideal
			b.from, b.to = units[i], units[i]+unitLength
			for p := range word.Primes(b.from, b.to) {
				if c.admits(p) {
					ideals = c.AppendIdeals(ideals, p)
				}
			}
			b.rows, err = c.sieveLattices(ctx, ideals, shape{c.area, 1})
			return b, err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// mend sieves the lattices of some ideals that lack rows.
func (c *campaign) mend(ctx context.Context, ideals []Ideal, area int) error {
	pieces := slices.Collect(slices.Chunk(ideals, 16))
	return c.gather(ctx, len(pieces), func(ctx context.Context, i int) (b batch, err error) {
		b.rows, err = c.sieveLattices(ctx, pieces[i], shape{area, variedRows})
		return b, err
	})
}

func (c *campaign) report() {
	if c.opts.Progress == nil || len(c.pairs) == c.rowsAtStart {
		return
	}
	c.goal = max(c.goal, len(c.pairs)*21/20)
	left := time.Since(c.started) / time.Duration(len(c.pairs)-c.rowsAtStart) * time.Duration(c.goal-len(c.pairs))
	c.opts.Progress(fmt.Sprintf("%d of about %d relations, %v left", len(c.pairs), c.goal, left.Round(time.Second)))
}

// spareRows is by how much the rows should outnumber the columns before they are eliminated.
const spareRows = 100

// excess returns the rows that can be of use, the weights of the columns, and by how many the rows are more.
func (c *campaign) excess() (live, weights []int32, excess int) {
	live, weights = c.matrix.Prune()
	excess = len(live) - c.matrix.Kept
	for _, weight := range weights[c.matrix.Kept:] {
		excess -= int(min(weight, 1))
	}
	return live, weights, excess
}

// lacking returns the protected ideals whose columns fail a test, and those above the special primes. Even a small
// one of those may be in no row: on a skew form b is small, so it is no multiple of a prime whose root is infinite.
func (c *campaign) lacking(fails func(column int32) bool) []Ideal {
	ideals := slices.Clone(c.far)
	for _, m := range c.members {
		if m.column == none || m.column < c.protected && fails(m.column) {
			ideals = append(ideals, m.Ideal)
		}
	}
	return ideals
}

// finish sieves until the rows outnumber the columns, and then eliminates. While the bounds do not meet it adds
// rows where pivots are missing. It gives up when that has twice gained nothing.
func (c *campaign) finish(ctx context.Context) (Bound, error) {
	for rows := c.goal / 2; ; rows = len(c.pairs) * 26 / 25 {
		if err := c.sieveUntil(ctx, rows); err != nil {
			return Bound{}, err
		}
		if _, _, excess := c.excess(); excess >= spareRows-len(c.free)/8 {
			break
		}
	}
	// An area that holds a dozen rows is likely to have one of use.
	const latticesPerUnit = unitLength / 12
	yield := float64(len(c.pairs)) / float64(max(1, len(c.done))*latticesPerUnit)
	best, area := Bound{Upper: math.MaxInt}, max(64, int(float64(c.area)*min(1, 12/yield)))
	for idle := 0; idle < 2; {
		live, err := c.enough(ctx, area)
		if err != nil {
			return best, err
		}
		bound, pivots, err := c.solve(ctx, live)
		if err != nil || bound.Exact() || bound.Upper <= c.opts.Enough {
			return bound, err
		}
		if idle++; bound != best {
			best, idle = bound, 0
		}
		area = min(4*area, max(c.area, maxArea))
		if err := c.mend(ctx, c.lacking(func(column int32) bool { return !pivots[column] }), area); err != nil {
			return best, err
		}
		if err := c.sieveUntil(ctx, len(c.pairs)*103/100); err != nil {
			return best, err
		}
	}
	return best, nil
}

// enough returns useful rows that outnumber their columns, and in which each protected ideal occurs twice, if a few
// growing lattices can see to that.
func (c *campaign) enough(ctx context.Context, area int) ([]int32, error) {
	for round := 0; ; round++ {
		live, weights, excess := c.excess()
		rare := c.lacking(func(column int32) bool { return weights[column] < 2 })
		var err error
		switch {
		case round == 0 || round < 4 && len(rare) > len(c.lacking(func(int32) bool { return false })):
			err = c.mend(ctx, rare, min(area<<(2*round), max(2*c.area, maxArea)))
		case excess < spareRows:
			err = c.sieveUntil(ctx, len(c.pairs)*51/50)
		default:
			return live, nil
		}
		if err != nil {
			return nil, err
		}
	}
}

// solve returns the bounds that some rows give, and which protected columns have a pivot.
func (c *campaign) solve(ctx context.Context, live []int32) (bound Bound, pivots []bool, err error) {
	if c.opts.Progress != nil {
		c.opts.Progress(fmt.Sprintf("eliminating %d relations", len(live)))
	}
	c.completed = append(c.completed, make([]bool, len(c.matrix.Rows)-len(c.completed))...)
	_, err = parallel.Map(ctx, slices.Collect(slices.Chunk(live, 512)), func(_ context.Context, rows []int32) (bool, error) {
		var buffer [256]int32
		for _, i := range rows {
			if pair := int(i) - len(c.free); pair >= 0 && !c.completed[i] {
				c.matrix.Rows[i], c.completed[i] = slices.Concat(c.matrix.Rows[i], c.appendSymbols(buffer[:0], c.pairs[pair])), true
			}
		}
		return true, nil
	})
	if err != nil {
		return bound, nil, err
	}
	useful := relations.Sparse{Kept: c.matrix.Kept, Columns: c.matrix.Columns}
	for _, i := range live {
		useful.Rows = append(useful.Rows, c.matrix.Rows[i])
	}
	if pivots, err = useful.Pivots(ctx); err != nil {
		return bound, nil, err
	}
	for column, pivot := range pivots {
		if column < largeCharacters && pivot {
			bound.Lower++
		} else if column >= largeCharacters && !pivot {
			bound.Upper++
		}
	}
	if bound.Lower > bound.Upper {
		err = fault.New(fault.Internal, "more Selmer classes than the bound allows, for the form %v", c.Form)
	}
	return bound, pivots, err
}
