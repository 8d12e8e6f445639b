package relations

import (
	"context"
	"crypto/subtle"
	"math/bits"
	"sync"
	"unsafe"

	"desc/internal/base/parallel"
)

const (
	stripWords   = 32
	stripColumns = 64 * stripWords
)

// A strip is a part of a row over F_2.
type strip [stripWords]uint64

func (s *strip) bytes() []byte { return (*[8 * stripWords]byte)(unsafe.Pointer(s))[:] }

func (s *strip) add(t *strip) { subtle.XORBytes(s.bytes(), s.bytes(), t.bytes()) }

// dense is a matrix over F_2, cut into bands of stripColumns columns. Each band is a task for one core.
type dense struct {
	bands [][]strip
	rows  int // the rows that are not yet pivots come first
}

// newDense makes a matrix from a function that gives the band that starts at a column.
func newDense(ctx context.Context, columns int, band func(first int32) []strip) (*dense, error) {
	d := new(dense)
	err := parallel.Each(ctx, columns/stripColumns+1, func(_ context.Context, i int) ([]strip, error) {
		return band(int32(i * stripColumns)), nil
	}, func(_ int, band []strip) bool {
		d.bands, d.rows = append(d.bands, band), len(band)
		return true
	})
	return d, err
}

// pivots destroys the matrix, and reports which columns have a pivot when they are eliminated in order.
// It takes 64 columns at a time, by the method of the four Russians.
func (d *dense) pivots(ctx context.Context) (pivots []bool, err error) {
	masks := make([]uint64, d.rows)
	for ; len(d.bands) > 0; d.bands[0], d.bands = nil, d.bands[1:] {
		for w := range stripWords {
			found, chosen := d.choose(w, masks)
			for bit := range 64 {
				pivots = append(pivots, found>>bit&1 == 1)
			}
			if found == 0 {
				continue
			}
			d.rows -= len(chosen)
			err := parallel.Each(ctx, len(d.bands), func(_ context.Context, i int) (bool, error) {
				clearWord(d.bands[i], chosen, masks[:d.rows])
				return true, nil
			}, func(int, bool) bool { return true })
			if err != nil {
				return nil, err
			}
		}
	}
	return pivots, nil
}

// choose finds rows whose words at w span those of all rows, and moves them to the end. It returns their first
// columns and their new positions, and sets the mask of each other row to the chosen rows that add up to its word.
func (d *dense) choose(w int, masks []uint64) (found uint64, chosen []int) {
	var words, sums [64]uint64 // a reduced echelon form, and its rows as sums of the chosen ones
	reduce := func(word uint64) (rest, sum uint64) {
		for todo := word & found; todo != 0; todo &= todo - 1 {
			bit := bits.TrailingZeros64(todo)
			word, sum = word^words[bit], sum^sums[bit]
		}
		return word, sum
	}
	for i, end := 0, d.rows; i < end; {
		rest, sum := reduce(d.bands[0][i][w])
		if masks[i] = sum; rest == 0 {
			i++
			continue
		}
		first := bits.TrailingZeros64(rest)
		sum |= 1 << len(chosen)
		for bit, word := range words {
			if word>>first&1 == 1 {
				words[bit], sums[bit] = word^rest, sums[bit]^sum
			}
		}
		end--
		words[first], sums[first], found, chosen = rest, sum, found|1<<first, append(chosen, end)
		for _, band := range d.bands {
			band[i], band[end] = band[end], band[i]
		}
	}
	return found, chosen
}

// tables holds the sums of each eight of the chosen rows.
type tables [8][256]strip

var spareTables = sync.Pool{New: func() any { return new(tables) }}

// clearWord adds to each row of a band the chosen rows of its mask.
func clearWord(band []strip, chosen []int, masks []uint64) {
	t := spareTables.Get().(*tables)
	defer spareTables.Put(t)
	for k, row := range chosen {
		table, half := &t[k/8], 1<<(k%8)
		for i := range half {
			subtle.XORBytes(table[half+i].bytes(), table[i].bytes(), band[row].bytes())
		}
	}
	for i, m := range masks {
		row := &band[i]
		a, b, c, d := &t[0][uint8(m)], &t[1][uint8(m>>8)], &t[2][uint8(m>>16)], &t[3][uint8(m>>24)]
		e, f, g, h := &t[4][uint8(m>>32)], &t[5][uint8(m>>40)], &t[6][uint8(m>>48)], &t[7][uint8(m>>56)]
		for k := 0; k < stripWords; k += 2 {
			row[k] ^= a[k] ^ b[k] ^ c[k] ^ d[k] ^ e[k] ^ f[k] ^ g[k] ^ h[k]
			row[k+1] ^= a[k+1] ^ b[k+1] ^ c[k+1] ^ d[k+1] ^ e[k+1] ^ f[k+1] ^ g[k+1] ^ h[k+1]
		}
	}
}
