//go:build !purego

package bitsieve

import "golang.org/x/sys/cpu"

// The loads are not aligned, and they set the pace. So registers wider than those of AVX2 gain nothing.
func next(bits []byte, lanes []Lane, blocks int, out *Block) (done int, nonzero uint32) {
	if cpu.X86.HasAVX2 {
		return nextAVX2(bits, lanes, blocks, out)
	}
	return nextPortable(bits, lanes, blocks, out)
}

//go:noescape
func nextAVX2(bits []byte, lanes []Lane, blocks int, out *Block) (done int, nonzero uint32)
