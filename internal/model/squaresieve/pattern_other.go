//go:build !amd64 || purego

package squaresieve

func nextBlock(bits []byte, lanes []lane, blocks int, out *block) (done int, nonzero uint32) {
	return nextBlockPortable(bits, lanes, blocks, out)
}
