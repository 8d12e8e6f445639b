// Package pari is the one door into libpari. Its functions take and return Go values, copied at the
// boundary; they may be called from any goroutine, and stop when their context is done. A crash inside
// libpari is an error of that one call.
package pari

/*
#cgo !pariarchive LDFLAGS: -lpari -lm
#cgo pariarchive LDFLAGS: -l:libpari.a -l:libgmp.so.10 -lm
#cgo linux LDFLAGS: -Wl,--wrap=malloc -Wl,--wrap=realloc -Wl,--wrap=free
#include "bridge.h"
*/
import "C"

import (
	"context"
	"errors"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
	"unsafe"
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

// A session is one visit to libpari, on one OS thread. Every gen made in it dies with it.
// Sessions do not nest.
type session struct {
	ctx     context.Context
	caching []gen
	room    []uint // on libpari's stack, for arguments; see carve
}

// abort carries a failure from the call that met it up to run.
type abort struct{ err error }

// run gives work a session, and returns its result or the failure of the first call that failed.
func run[T any](ctx context.Context, work func(*session) T) (result T, err error) {
	if err := context.Cause(ctx); err != nil {
		return result, err
	}
	start()
	result, err = visit(ctx, work)
	for errors.Is(err, errSpent) {
		result, err = visitElsewhere(ctx, work)
	}
	return result, err
}

// errSpent says that the work was not begun, because an earlier session was abandoned on the thread.
var errSpent = errors.New("this thread must not enter libpari again")

// visitElsewhere visits libpari from a new goroutine. If that too finds itself on a spent thread, as it
// usually does the first time, it ends while locked to the thread, and so Go ends the thread.
func visitElsewhere[T any](ctx context.Context, work func(*session) T) (result T, err error) {
	panicked := make(chan any)
	go func() {
		defer func() { panicked <- recover() }()
		runtime.LockOSThread()
		result, err = visit(ctx, work)
		if C.desc_spent() == 0 {
			runtime.UnlockOSThread()
		}
	}()
	if cause := <-panicked; cause != nil {
		panic(cause)
	}
	return result, err
}

// visit does the work on the present thread.
func visit[T any](ctx context.Context, work func(*session) T) (result T, err error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	s := &session{ctx: ctx}
	thread := C.desc_enter(C.size_t(ceiling.Load()))
	if thread == nil && C.desc_spent() != 0 {
		return result, errSpent
	}
	if thread == nil {
		return result, outOfMemory()
	}
	unwatch := watch(ctx, thread)
	// Go reads libpari's results in place, so a damaged one can cause a fault here too.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		unwatch()
		cause := recover()
		if cause == nil {
			C.desc_leave()
			return
		}
		C.desc_abandon()
		switch cause := cause.(type) {
		case abort:
			err = cause.err
		case runtime.Error:
			err = failure("gave a result that cannot be read (%v)", cause)
		default:
			panic(cause)
		}
	}()
	s.faultIfDue()
	value := work(s)
	for _, g := range s.caching {
		s.callLong(C.obj_free, g)
	}
	return value, nil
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
	case C.DESC_CRASHED:
		s.fail(failure("crashed (%v)", syscall.Signal(r.value)))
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
