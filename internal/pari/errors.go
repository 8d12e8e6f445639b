package pari

// #include "bridge.h"
import "C"

import (
	"errors"
	"strings"
	"sync/atomic"
	"unsafe"

	"desc/internal/base/fault"
)

// Error is a failure reported by libpari.
type Error struct {
	Code  int // libpari's error number, or 0 for a crash or a result that failed its check
	cause error
}

func (e *Error) Error() string { return e.cause.Error() }
func (e *Error) Unwrap() error { return e.cause }

// Failed reports whether err is a fault inside libpari: a crash, an error that it should not have raised, or
// a wrong result. Only that one call is lost, so a caller with another route may go on.
func Failed(err error) bool {
	_, ok := errors.AsType[*Error](err)
	return ok && fault.Is(err, fault.Internal)
}

func failure(format string, args ...any) error {
	return &Error{cause: fault.New(fault.Internal, "libpari "+format, args...)}
}

// verify ends the session unless a result of the named function has passed its check.
func (s *session) verify(passed bool, function string) {
	if !passed {
		s.fail(failure("gave a wrong result in %s", function))
	}
}

var visitsBeforeFault atomic.Int64

// FaultAfter makes libpari crash on the n-th visit from now, by handing it a null pointer; 0 cancels that.
// It returns the number of visits that were still to go. Tests of recovery use it.
func FaultAfter(n int) int { return int(max(0, visitsBeforeFault.Swap(int64(n)))) }

func (s *session) faultIfDue() {
	if visitsBeforeFault.Load() > 0 && visitsBeforeFault.Add(-1) == 0 {
		s.call(C.gcopy, null)
	}
}

func lastError() error {
	e := gen{C.desc_last_error()}
	code := int(e.words()[1])
	switch code {
	case C.e_MEM:
		return &Error{code, outOfMemory()}
	case C.e_STACK, C.e_STACKTHREAD:
		if granted := int64(C.desc_stack_limit()); granted < ceiling.Load()*3/4 {
			return &Error{code, fault.New(fault.Limit,
				"the computation needs more than the %d MB of memory that the system left it; raise ulimit -v", granted>>20)}
		}
		return &Error{code, fault.New(fault.Limit,
			"the computation needs more than %d MB of memory; allow more with --memory", ceiling.Load()>>20)}
	case C.e_OVERFLOW:
		return &Error{code, fault.New(fault.Limit, "libpari: %s", describe(e))}
	case C.e_IMPL:
		return &Error{code, fault.New(fault.Unsupported, "libpari: %s", describe(e))}
	}
	return &Error{code, fault.New(fault.Internal, "libpari: %s", describe(e))}
}

func outOfMemory() error {
	return fault.New(fault.Limit, "the system has no more memory to give; raise ulimit -v, or lower --jobs")
}

func describe(e gen) string {
	r := guarded(C.pari_err2str, []argument{e})
	if r.status != C.DESC_OK {
		return "an error that could not be described"
	}
	text := *(**C.char)(unsafe.Pointer(&r.value))
	defer C.desc_free(unsafe.Pointer(text)) // it comes from malloc, though the manual puts it on the stack
	return strings.Join(strings.Fields(C.GoString(text)), " ")
}

// hasCode reports whether err is libpari's error of that number.
func hasCode(err error, code int) bool {
	e, ok := errors.AsType[*Error](err)
	return ok && e.Code == code
}
