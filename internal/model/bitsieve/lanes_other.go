//go:build !amd64 || purego

package bitsieve

func next(bits []byte, lanes []Lane, blocks int, out *Block) (done int, nonzero uint32) {
	return nextPortable(bits, lanes, blocks, out)
}
