package relations

import (
	"math/bits"
	"slices"

	"desc/internal/algebra/fp"
)

// Row is a vector over F_p. The matrices here have thousands of columns, which is too many for fp.Matrix, so the
// entries are packed: one bit says that an entry is 1, and another that it is 2. Over F_2 there are no twos.
// Beyond F_3 the entries are bytes.
type Row struct {
	ones, twos []uint64
	bytes      []uint8
}

// Set gives a value from 0 to p - 1 to an entry that is still 0.
func (r Row) Set(column, value int) {
	switch {
	case r.bytes != nil:
		r.bytes[column] = uint8(value)
	case value == 1:
		r.ones[column/64] |= 1 << (column % 64)
	case value == 2:
		r.twos[column/64] |= 1 << (column % 64)
	}
}

func (r Row) at(column int) int {
	if r.bytes != nil {
		return int(r.bytes[column])
	}
	value := r.ones[column/64] >> (column % 64) & 1
	if r.twos != nil {
		value += 2 * (r.twos[column/64] >> (column % 64) & 1)
	}
	return int(value)
}

// first returns the first column that is not 0, given that there is one, and none before the given one.
func (r Row) first(from int) int {
	if r.bytes != nil {
		return from + slices.IndexFunc(r.bytes[from:], func(b uint8) bool { return b != 0 })
	}
	for k := from / 64; ; k++ {
		support := r.ones[k]
		if r.twos != nil {
			support |= r.twos[k]
		}
		if support != 0 {
			return 64*k + bits.TrailingZeros64(support)
		}
	}
}

// cancel adds the multiple of the pivot that clears the pivot's first column. No entry lies beyond the word end.
func (r Row) cancel(p fp.Field, pivot Row, column, end int) {
	if r.bytes != nil {
		factor := p.Reduce(-r.at(column) * p.Inv(pivot.at(column)))
		for j, b := range pivot.bytes[column : 64*end] {
			r.bytes[column+j] = (r.bytes[column+j] + uint8(factor)*b) % uint8(p)
		}
		return
	}
	start := column / 64
	if r.twos == nil {
		for j := start; j < end; j++ {
			r.ones[j] ^= pivot.ones[j]
		}
		return
	}
	if r.at(column) == pivot.at(column) {
		pivot = Row{ones: pivot.twos, twos: pivot.ones} // its negative
	}
	ones, twos, pivotOnes, pivotTwos := r.ones[start:end], r.twos[start:end], pivot.ones[start:end], pivot.twos[start:end]
	for j, a1 := range ones {
		a2, b1, b2 := twos[j], pivotOnes[j], pivotTwos[j]
		differ := (a1 | b2) ^ (a2 | b1)
		ones[j], twos[j] = (a2|b2)^differ, (a1|b1)^differ
	}
}

// Echelon holds independent rows in echelon form. After its columns, a row says how it is made of those that were kept.
type Echelon struct {
	p    fp.Field
	rows []Row // by their first column
	kept int
}

// NewEchelon returns a matrix with no rows, for a prime p below 16.
func NewEchelon(p fp.Field, columns int) *Echelon { return &Echelon{p: p, rows: make([]Row, columns)} }

// NewRow returns a row of zeros.
func (e *Echelon) NewRow() Row {
	words := 2*len(e.rows)/64 + 1
	if e.p > 3 {
		return Row{bytes: make([]uint8, 64*words)}
	}
	row := Row{ones: make([]uint64, words)}
	if e.p == 3 {
		row.twos = make([]uint64, words)
	}
	return row
}

// Starts reports whether a row starts at the column.
func (e *Echelon) Starts(column int) bool {
	return e.rows[column].ones != nil || e.rows[column].bytes != nil
}

// Add reduces a row in place. If anything is left, it keeps the row, and returns the column at which that starts.
func (e *Echelon) Add(row Row) (first int, kept bool) {
	own := len(e.rows) + e.kept
	row.Set(own, 1)
	for {
		switch first = row.first(first); {
		case first >= len(e.rows):
			return 0, false
		case !e.Starts(first):
			e.rows[first] = row
			e.kept++
			return first, true
		}
		row.cancel(e.p, e.rows[first], first, own/64+1)
	}
}

// Combination returns the row that starts at a column, by its coefficients on the kept rows as they were given.
func (e *Echelon) Combination(column int) fp.Vector {
	coefficients := make(fp.Vector, e.kept)
	for i := range coefficients {
		coefficients[i] = e.rows[column].at(len(e.rows) + i)
	}
	return coefficients
}
