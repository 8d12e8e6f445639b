//go:build !purego

package squaresieve

import "golang.org/x/sys/cpu"

// nextBlock is nextBlockPortable, by the fastest means that the processor has.
func nextBlock(bits []byte, lanes []lane, blocks int, out *block) (done int, nonzero uint32) {
	if cpu.X86.HasAVX2 {
		return nextBlockAVX2(bits, lanes, blocks, out)
	}
	return nextBlockPortable(bits, lanes, blocks, out)
}

//go:noescape
func nextBlockAVX2(bits []byte, lanes []lane, blocks int, out *block) (done int, nonzero uint32)
