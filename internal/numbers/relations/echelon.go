package relations

import (
	"math/bits"

	"desc/internal/algebra/fp"
)

// Row is a vector over F_2 or F_3. The matrices here have thousands of columns, which is too many for fp.Matrix,
// so the entries are packed: one bit says that an entry is 1, and another that it is 2. Over F_2 there are no twos.
type Row struct{ ones, twos []uint64 }

// Set gives a value from 0 to p - 1 to an entry that is still 0.
func (r Row) Set(column, value int) {
	switch value {
	case 1:
		r.ones[column/64] |= 1 << (column % 64)
	case 2:
		r.twos[column/64] |= 1 << (column % 64)
	}
}

func (r Row) at(column int) int {
	value := r.ones[column/64] >> (column % 64) & 1
	if r.twos != nil {
		value += 2 * (r.twos[column/64] >> (column % 64) & 1)
	}
	return int(value)
}

// support returns the entries in word k that are not 0.
func (r Row) support(k int) uint64 {
	if r.twos == nil {
		return r.ones[k]
	}
	return r.ones[k] | r.twos[k]
}

// cancel adds the multiple of the pivot that clears the pivot's first column. No entry lies beyond the word end.
func (r Row) cancel(pivot Row, column, end int) {
	start := column / 64
	if r.twos == nil {
		for j := start; j < end; j++ {
			r.ones[j] ^= pivot.ones[j]
		}
		return
	}
	if r.at(column) == pivot.at(column) {
		pivot = Row{pivot.twos, pivot.ones} // its negative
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

// NewEchelon returns a matrix with no rows, for p = 2 or 3.
func NewEchelon(p fp.Field, columns int) *Echelon { return &Echelon{p: p, rows: make([]Row, columns)} }

// NewRow returns a row of zeros.
func (e *Echelon) NewRow() Row {
	words := 2*len(e.rows)/64 + 1
	row := Row{ones: make([]uint64, words)}
	if e.p == 3 {
		row.twos = make([]uint64, words)
	}
	return row
}

// Starts reports whether a row starts at the column.
func (e *Echelon) Starts(column int) bool { return e.rows[column].ones != nil }

// Add reduces a row in place. If anything is left, it keeps the row, and returns the column at which that starts.
func (e *Echelon) Add(row Row) (first int, kept bool) {
	own := len(e.rows) + e.kept
	row.Set(own, 1)
	for k := 0; ; {
		for row.support(k) == 0 {
			k++
		}
		switch first = 64*k + bits.TrailingZeros64(row.support(k)); {
		case first >= len(e.rows):
			return 0, false
		case !e.Starts(first):
			e.rows[first] = row
			e.kept++
			return first, true
		}
		row.cancel(e.rows[first], first, own/64+1)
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
