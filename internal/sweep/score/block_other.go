//go:build !amd64 || purego

package score

func nextBlock(terms []int16, lanes []lane, blocks int, cut int16, out *block) (done int) {
	return nextBlockPortable(terms, lanes, blocks, cut, out)
}
