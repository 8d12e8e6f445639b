// Package lazy keeps costly results inside immutable values. A failed or interrupted computation
// leaves nothing behind, so it can be tried again. No lock is held while computing: goroutines that
// race both compute, and the first result stands.
package lazy

import (
	"sync"
	"sync/atomic"
)

// Value is one result, computed on first use. The zero value is ready.
type Value[T any] struct{ kept atomic.Pointer[T] }

// Get returns the kept result, computing it if there is none.
func (v *Value[T]) Get(compute func() (T, error)) (T, error) {
	if v.kept.Load() == nil {
		result, err := compute()
		if err != nil {
			return result, err
		}
		v.Set(result)
	}
	return *v.kept.Load(), nil
}

// Kept returns the result, if there is one yet.
func (v *Value[T]) Kept() (result T, ok bool) {
	if kept := v.kept.Load(); kept != nil {
		return *kept, true
	}
	return result, false
}

// Set keeps a result, unless there is one already.
func (v *Value[T]) Set(result T) { v.kept.CompareAndSwap(nil, &result) }

// Map keeps one result for each key. The zero value is ready.
type Map[K comparable, T any] struct {
	mu     sync.Mutex
	values map[K]*Value[T]
}

// Get returns the result kept for key, computing it if there is none.
func (m *Map[K, T]) Get(key K, compute func() (T, error)) (T, error) {
	m.mu.Lock()
	if m.values == nil {
		m.values = map[K]*Value[T]{}
	}
	v := m.values[key]
	if v == nil {
		v = new(Value[T])
		m.values[key] = v
	}
	m.mu.Unlock()
	return v.Get(compute)
}

// Limit forgets all the results once there are more than n.
func (m *Map[K, T]) Limit(n int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if len(m.values) > n {
		m.values = nil
	}
}

// Memo lets packages higher up keep their results inside a value that knows nothing of them.
// The zero value is ready.
type Memo struct{ slots sync.Map }

// Slot names one result in every Memo. Declare each as a package variable.
type Slot[T any] struct{ _ byte }

// Get returns the result that memo keeps in this slot, computing it if there is none.
func (s *Slot[T]) Get(memo *Memo, compute func() (T, error)) (T, error) {
	v, _ := memo.slots.LoadOrStore(s, new(Value[T]))
	return v.(*Value[T]).Get(compute)
}

// Slots is a Slot for each key.
type Slots[K comparable, T any] struct{ slot Slot[*Map[K, T]] }

// Get returns the result that memo keeps for key, computing it if there is none.
func (s *Slots[K, T]) Get(memo *Memo, key K, compute func() (T, error)) (T, error) {
	kept, _ := s.slot.Get(memo, func() (*Map[K, T], error) { return new(Map[K, T]), nil })
	return kept.Get(key, compute)
}
