package word

import (
	"iter"
	"math"
	"sync"
)

// tabled is the bound below which the primes are sieved only once.
const tabled = 1 << 13

var tabledPrimes = sync.OnceValue(func() (primes []uint64) {
	var composite [tabled]bool
	for p := uint64(2); p < tabled; p++ {
		if !composite[p] {
			primes = append(primes, p)
			for n := p * p; n < tabled; n += p {
				composite[n] = true
			}
		}
	}
	return primes
})

// Primes yields the primes p with from <= p < to, in order. It sieves as it goes, so to may be far away.
func Primes(from, to uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for _, p := range tabledPrimes() {
			if p >= to || p >= from && !yield(p) {
				return
			}
		}
		sievePrimes(max(from, tabled)|1, to, yield)
	}
}

// sievePrimes goes through the odd numbers in segments that are about as long as their square roots, or longer.
func sievePrimes(start, to uint64, yield func(uint64) bool) {
	for start < to {
		count := min((to-start+1)/2, max(min(start/2, 1<<15), uint64(math.Sqrt(float64(start)))))
		composite, end := make([]bool, count), start+2*count
		for p := range Primes(3, uint64(math.Sqrt(float64(end)))+2) {
			first := ((start+p-1)/p | 1) * p
			for i := (first - start) / 2; i < count; i += p {
				composite[i] = true
			}
		}
		for i, c := range composite {
			if !c && !yield(start+2*uint64(i)) {
				return
			}
		}
		start = end
	}
}
