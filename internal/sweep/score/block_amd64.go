//go:build !purego

package score

import "golang.org/x/sys/cpu"

// nextBlock is nextBlockPortable, by the fastest means that the processor has.
func nextBlock(terms []int16, lanes []lane, blocks int, cut int16, out *block) (done int) {
	if cpu.X86.HasAVX2 {
		return nextBlockAVX2(terms, lanes, blocks, cut, out)
	}
	return nextBlockPortable(terms, lanes, blocks, cut, out)
}

// nextBlockAVX2 needs at least one lane and one block.
//
//go:noescape
func nextBlockAVX2(terms []int16, lanes []lane, blocks int, cut int16, out *block) (done int)
