// Package pari is the one door into libpari. Its functions take and return Go values, copied at the
// boundary; they may be called from any goroutine, and stop when their context is done.
package pari

/*
#cgo !pariarchive LDFLAGS: -lpari -lm
#cgo pariarchive LDFLAGS: -l:libpari.a -l:libgmp.so.10 -lm
#include "bridge.h"
*/
import "C"

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"

	"desc/internal/base/fault"
)

// DefaultMemory is the size in bytes to which one computation's stack may grow.
const DefaultMemory = 4 << 30

const leastMemory = 1 << 20

var (
	start   = sync.OnceFunc(func() { C.desc_init() })
	ceiling atomic.Int64
)

func init() { ceiling.Store(DefaultMemory) }

// SetMemory sets the size in bytes to which one computation's stack may grow.
func SetMemory(bytes int64) { ceiling.Store(max(bytes, leastMemory)) }

// Version returns the version of the libpari in use.
func Version() string {
	code := int(C.paricfg_version_code)
	return fmt.Sprintf("%d.%d.%d", code>>16, code>>8&255, code&255)
}

// Error is a failure reported by libpari.
type Error struct {
	Code  int // libpari's error number
	cause error
}

func (e *Error) Error() string { return e.cause.Error() }
func (e *Error) Unwrap() error { return e.cause }

// A session is one visit to libpari, on one OS thread. Every gen made in it dies with it.
// Sessions do not nest.
type session struct {
	ctx     context.Context
	caching []gen
}

// abort carries a failure from the call that met it up to run.
type abort struct{ err error }

// run gives work a session, and returns its result or the failure of the first call that failed.
func run[T any](ctx context.Context, work func(*session) T) (result T, err error) {
	if err := context.Cause(ctx); err != nil {
		return result, err
	}
	start()
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	s := &session{ctx: ctx}
	thread := C.desc_enter(C.size_t(ceiling.Load()))
	if thread == nil {
		return result, outOfMemory()
	}
	unwatch := watch(ctx, thread)
	defer func() {
		unwatch()
		for _, g := range s.caching {
			C.obj_free(g.p)
		}
		C.desc_leave()
		switch r := recover().(type) {
		case nil:
		case abort:
			err = r.err
		default:
			panic(r)
		}
	}()
	return work(s), nil
}

// watch interrupts the thread when ctx is done. The function it returns ends the watch, and returns
// only when no further interrupt can be sent.
func watch(ctx context.Context, thread *C.desc_thread) (unwatch func()) {
	if ctx.Done() == nil {
		return func() {}
	}
	over := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		for {
			C.desc_interrupt(thread)
			select {
			case <-over:
				return
			case <-time.After(20 * time.Millisecond): // a signal put off by a critical section may be lost
			}
		}
	})
	return func() {
		if !stop() {
			over <- struct{}{}
		}
	}
}

// An argument is a gen or a long.
type argument interface{ word() C.intptr_t }

type long int

func (n long) word() C.intptr_t { return C.intptr_t(n) }
func (g gen) word() C.intptr_t  { return C.intptr_t(uintptr(unsafe.Pointer(g.p))) }

// null is the absent optional argument.
var null gen

// call calls a function of libpari that returns a GEN.
func (s *session) call(function unsafe.Pointer, args ...argument) gen {
	return s.gen(guarded(function, args))
}

// callLong calls a function of libpari that returns a long.
func (s *session) callLong(function unsafe.Pointer, args ...argument) int {
	return int(s.check(guarded(function, args)))
}

// holds calls a function of libpari that returns an int, of which only the low half of the word is set.
func (s *session) holds(function unsafe.Pointer, args ...argument) bool {
	return int32(s.callLong(function, args...)) != 0
}

func guarded(function unsafe.Pointer, args []argument) C.desc_result {
	var words C.desc_args
	for i, a := range args {
		words.word[i] = a.word()
	}
	return C.desc_call(function, words)
}

func (s *session) gen(r C.desc_result) gen {
	address := s.check(r)
	return gen{*(**C.long)(unsafe.Pointer(&address))}
}

func (s *session) check(r C.desc_result) C.intptr_t {
	switch r.status {
	case C.DESC_INTERRUPTED:
		s.fail(context.Cause(s.ctx))
	case C.DESC_ERROR:
		s.fail(lastError())
	}
	return r.value
}

// fail ends the session with an error.
func (s *session) fail(err error) { panic(abort{err}) }

// withCache notes an ell or bnf object, inside which libpari keeps heap copies that must be freed.
func (s *session) withCache(g gen) gen {
	s.caching = append(s.caching, g)
	return g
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
