// Package memory holds the limit on the data of the process, so that one large allocation can be refused
// before it is made. Data that grows by small steps is stopped by whoever set the limit.
package memory

import "sync/atomic"

type limit struct {
	bytes  float64
	excess error
}

var current atomic.Pointer[limit]

// SetLimit sets the limit, and the error for passing it.
func SetLimit(bytes int64, excess error) { current.Store(&limit{float64(bytes), excess}) }

// Check returns an error if a value of this many bytes would pass the limit on its own.
func Check(bytes float64) error {
	if l := current.Load(); l != nil && bytes > l.bytes {
		return l.excess
	}
	return nil
}
