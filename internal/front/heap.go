package front

import (
	goruntime "runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// The ballast makes the heap look larger, so that the garbage of arithmetic is collected less often. It is never touched.
var (
	ballast     atomic.Pointer[[]byte]
	ballastOnce sync.Once
)

// addBallast puts the first collection off until so many bytes are in use, and adds as much ballast after it.
// To add it at once would start a collection, which a short run never needs.
func addBallast(size int64) {
	const firstCollection = 4 << 20 // at Go's default of 100 percent
	ballastOnce.Do(func() {
		percent := debug.SetGCPercent(int(100 * size / firstCollection))
		goruntime.AddCleanup(new(*int), func(percent int) {
			ballast.Store(new(make([]byte, size)))
			debug.SetGCPercent(percent)
		}, percent)
	})
}

func ballastBytes() int64 {
	if kept := ballast.Load(); kept != nil {
		return int64(len(*kept))
	}
	return 0
}
