package runtime

import (
	"unsafe"

	"desc/internal/base/fault"
	"desc/internal/base/memory"
)

// These limits turn a slip such as 2^10^12 into a prompt error, where it would exhaust the machine.
const (
	maxBits      = 1 << 25 // in an integer: about ten million digits
	maxItems     = 1 << 25 // in a list or map
	maxText      = 1 << 28 // bytes in a string
	maxCalls     = 10000   // in progress at once
	maxDataDepth = 1000    // of lists within lists
)

// CheckBits returns a limit error if an integer of about this many bits is too large to compute.
func CheckBits(bits float64) error {
	if bits > maxBits {
		return fault.New(fault.Limit, "the result would have more than %d bits (ten million digits), the limit for a number", maxBits)
	}
	return nil
}

// CheckItems returns a limit error if a list of n items is too long to build.
func CheckItems(n float64) error {
	if n > maxItems {
		return fault.New(fault.Limit, "the result would have more than %d items, the limit for a list", maxItems)
	}
	return memory.Check(n * float64(unsafe.Sizeof(Nil)))
}

// CheckText returns a limit error if a string of n bytes is too long to build.
func CheckText(n float64) error {
	if n > maxText {
		return fault.New(fault.Limit, "the result would have more than %d bytes, the limit for a string", maxText)
	}
	return memory.Check(n)
}

func checkDataDepth(depth int) error {
	if depth > maxDataDepth {
		return fault.New(fault.Limit, "this value contains itself, or is nested more than %d deep", maxDataDepth)
	}
	return nil
}
