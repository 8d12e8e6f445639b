package checker

import "math/big"

// row returns the entries of a linear condition on a list of candidates.
func row[T any](candidates []T, entry func(T) int) []int {
	entries := make([]int, len(candidates))
	for i, e := range candidates {
		entries[i] = entry(e)
	}
	return entries
}

// rank returns the rank of a matrix modulo a prime l < 2^15. Its entries lie in 0..l-1, and it is overwritten.
func (c *checker) rank(rows [][]int, l int) (rank int) {
	for i, pivot := range rows {
		c.spend(float64(10 * len(rows) * len(pivot)))
		j := 0
		for j < len(pivot) && pivot[j] == 0 {
			j++
		}
		if j == len(pivot) {
			continue
		}
		rank++
		for _, below := range rows[i+1:] {
			factor := l - below[j]
			for k := range below {
				below[k] = (pivot[j]*below[k] + factor*pivot[k]) % l
			}
		}
	}
	return rank
}

// rankOfBits returns the rank over F_2 of a large matrix whose rows are the bits of integers. It overwrites them.
func (c *checker) rankOfBits(rows []*big.Int) int {
	pivots := map[int]*big.Int{} // by the position of the highest bit
	for _, r := range rows {
		for pivots[r.BitLen()] != nil {
			c.spend(overhead/2 + Int{r}.words())
			r.Xor(r, pivots[r.BitLen()])
		}
		if r.Sign() != 0 {
			pivots[r.BitLen()] = r
		}
	}
	return len(pivots)
}
