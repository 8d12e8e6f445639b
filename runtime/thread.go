package runtime

import (
	"context"
	"strings"

	"desc/lang"
)

// thread is the state of one goroutine's evaluation. It is also the context that values receive,
// which is how the depth of recursion follows a call out through a builtin and back.
type thread struct {
	context.Context
	depth  int      // of recursion, counting the threads that wait for this one
	stack  []Value  // arguments of the calls being prepared
	frames []*frame // reused, so that a call allocates nothing
	active int      // number of frames in use

	measured [remembered]*characters // long strings, the latest first
	buffers  [remembered]*strings.Builder
}

// frame is one call in progress.
type frame struct {
	thread *thread
	slots  []Value
	free   []*cell
	result Value
}

type threadKey struct{}

func newThread(ctx context.Context) *thread {
	// A builtin may call a function for every item of a list, so the first frame comes in the same allocation.
	block := new(struct {
		thread
		first  frame
		frames [1]*frame
		slots  [3]Value
	})
	t := &block.thread
	block.first, block.frames[0] = frame{thread: t, slots: block.slots[:]}, &block.first
	t.Context, t.frames = ctx, block.frames[:]
	if parent, ok := ctx.(*thread); ok {
		t.Context, t.depth = parent.Context, parent.depth // or polling would slow down with every level of recursion
	} else if parent, ok := ctx.Value(threadKey{}).(*thread); ok {
		t.depth = parent.depth
	}
	return t
}

func (t *thread) Value(key any) any {
	if key == (threadKey{}) {
		return t
	}
	return t.Context.Value(key)
}

// push returns a frame whose slots are all empty.
func (t *thread) push(slots int) *frame {
	if t.active == len(t.frames) {
		t.frames = append(t.frames, &frame{thread: t})
	}
	f := t.frames[t.active]
	t.active++
	if cap(f.slots) < slots {
		f.slots = make([]Value, slots)
	}
	f.slots = f.slots[:slots]
	return f
}

func (t *thread) pop(f *frame) {
	clear(f.slots)
	f.result = nil
	t.active--
}

// run executes a body and returns its result.
func (f *frame) run(body executor) (Value, error) {
	next, err := body(f)
	if next != flowReturn || err != nil {
		return Nil, err
	}
	return f.result, nil
}

// fail places err at a node. It returns nil if err is nil.
func (f *frame) fail(at lang.Node, err error) error {
	if err == nil {
		return nil
	}
	return locate(f.thread, at.Position(), err)
}
