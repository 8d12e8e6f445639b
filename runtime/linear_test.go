package runtime

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// Random operations on a few lists that come from each other by + agree with the same on plain copies.
func TestSumsOfListsStaySeparate(t *testing.T) {
	random, ctx := rand.New(rand.NewPCG(1, 0)), newThread(t.Context())
	lists, want := make([]*List, 4), make([][]Value, 4)
	for i := range lists {
		want[i] = slices.Repeat([]Value{Nil}, longList)
		lists[i] = NewList(slices.Clone(want[i])...)
	}
	for step := range Int(5000) {
		i, j := random.IntN(4), random.IntN(4)
		at, more := random.IntN(len(want[i])), []Value{step, -step}[:random.IntN(3)]
		var err error
		switch random.IntN(7) {
		case 0:
			err, want[i] = lists[i].Append(step), append(want[i], step)
		case 1:
			err, want[i][at] = setIndex(lists[i], Int(at+1), step), step
		case 2, 3:
			at = []int{0, at, len(want[i]) - 1}[random.IntN(3)]
			err, want[i] = lists[i].Remove(at), slices.Delete(want[i], at, at+1)
		default:
			var sum Value
			sum, err = Binary(ctx, Add, lists[i], NewList(more...))
			lists[j], want[j] = sum.(*List), slices.Concat(want[i], more)
		}
		for k, l := range lists {
			if err != nil || !slices.Equal(l.Items, want[k]) {
				t.Fatalf("step %d: %v, and list %d is %v, not %v", step, err, k, l, want[k])
			}
		}
	}
}

func TestLongStringsAgreeWithRunes(t *testing.T) {
	random, ctx := rand.New(rand.NewPCG(2, 0)), newThread(t.Context())
	texts, want := make([]Value, 12), make([][]rune, 12)
	for i := range texts {
		texts[i] = Str(strings.Repeat("x", 2*longString))
		want[i] = []rune(texts[i].String())
	}
	for step := range 5000 {
		i, j := random.IntN(12), random.IntN(12)
		switch n := len(want[i]); random.IntN(4) {
		case 0:
			from, to := random.IntN(3), n-random.IntN(3)
			r, _ := newInterval(Int(from+1), Int(to))
			texts[j], _ = index(ctx, texts[i], r)
			want[j] = want[i][from:to]
		default:
			more := []string{"", "ab", "c", "é", "λ😀"}[random.IntN(3+step/2500*2)]
			texts[j], _ = Binary(ctx, Add, texts[i], Str(more))
			want[j] = slices.Concat(want[i], []rune(more))
		}
		k := random.IntN(12)
		at := random.IntN(len(want[k]))
		length, _ := Length(ctx, texts[k])
		if c, _ := index(ctx, texts[k], Int(at+1)); texts[k] != Str(want[k]) || length != len(want[k]) || c != Str(want[k][at]) {
			t.Fatalf("step %d: %v has length %d and %v at %d; want %s", step, texts[k], length, c, at, string(want[k]))
		}
	}
}

// A loop that copied or scanned all that it had built would allocate gigabytes here.
func TestLoopsAllocateLinearly(t *testing.T) {
	ctx := newThread(t.Context())
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	text, queue := Value(Str("")), Value(NewList())
	for i := range Int(50_000) {
		text, _ = Binary(ctx, Add, text, Str("é,"))
		if c, _ := index(ctx, text, 2*i+1); c != Str("é") {
			t.Fatalf("character %d is %v", 2*i+1, c)
		}
		queue, _ = Binary(ctx, Add, queue, NewList(i, i))
		if err := queue.(*List).Remove(0); err != nil {
			t.Fatal(err)
		}
	}
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 50<<20 {
		t.Errorf("%d MB were allocated", (after.TotalAlloc-before.TotalAlloc)>>20)
	}
}
