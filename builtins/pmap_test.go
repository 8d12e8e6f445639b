package builtins

import (
	"context"
	"strings"
	"testing"

	"desc/internal/base/fault"
	"desc/lang"
	"desc/runtime"
)

func runOnCores(ctx context.Context, jobs int, script string) string {
	var out strings.Builder
	session := runtime.NewSession(runtime.Config{Predeclared: Predeclared(), Stdout: &out, Jobs: jobs})
	if _, err := session.Run(ctx, &lang.Source{Name: "test", Text: script}); err != nil {
		out.WriteString(runtime.Report(err))
	}
	return out.String()
}

func TestPmapIsTheSameOnAnyNumberOfCores(t *testing.T) {
	const work = "fn work(n) { sum(i for i in 1..300*(20 - n)) }\n"
	for script, want := range map[string]string{
		`assert pmap(work, 1..19) == map(work, 1..19); print(pmap(work, []))`:                                       "[]\n",
		`pmap(fn(n) { work(n); print(n, end: " ") }, 1..9)`:                                                         "1 2 3 4 5 6 7 8 9 ",
		`pmap(fn(n) { print(n); work(n); if n > 2 { error("at {n}") } }, 1..9)`:                                     "1\n2\n3\ntest:2:44: error: at 3",
		`pmap(fn(n) { work(n); if n == 1 { error("first") }; while true { print("x" * 9999) } }, 1..9)`:             "first",
		`pmap(fn(n) { work(n); print("x" * 2^20); print("y" * 2^20); print(n) }, 1..3)`:                             "y\n3\n",
		`L = pmap(n -> random(1, 2^60), 1..9); print(L, random(1, 2^60), len(unique(L)))`:                           " 9\n",
		`pmap(fn(n) { precision(n + 2); work(n); print(pi()) }, 1..2); print(pi())`:                                 "3.14\n3.142\n3.1415926535897932385",
		`print(pmap(fn(n) { L = [n]; M = pmap(k -> k * L[1], 1..2); append(L, M); L }, 1..2))`:                      "[[1, [1, 2]], [2, [2, 4]]]",
		`L = [[1]]; n = 0; try { pmap(v -> n/0, L) } catch { }; append(L[1], 2); n += 1; print(L, n)`:               "[[1, 2]] 1",
		`try { 1/0 } catch e { pmap(n -> error(e), 1..9) }`:                                                         "division by zero",
		`E = curve([0, -1, 1, -10, -20]); print(unique(pmap(n -> [E.conductor, E.torsion.order], 1..8)))`:           "[[11, 5]]",
		`E = curve([0, -1, 1, -10, -20]); print(len(unique(pmap(n -> str(selmer(isogenies(E, 5)[1])), 1..4))) < 2)`: "true",

		`n = 0; pmap(fn(k) { n += k }, 1..9)`:                                    "n is shared",
		`pmap(fn(k) { outer fresh; fresh = k }, 1..9)`:                           "fresh is shared",
		`fn counter() { n = 0; return fn(k) { n += k } }; pmap(counter(), 1..9)`: "n is shared",
		`L = []; fn add(k) { append(L, k) }; pmap(k -> (() -> add(k))(), 1..9)`:  "this list comes from outside",
		`L = [1]; append(L, L); pmap(pop, [L, L])`:                               "this list comes from outside",
		`L = [1]; pmap(fn(k, M = L) { M[1] = k }, 1..9)`:                         "this list comes from outside",
		`m = {1: {a: [1]}}; pmap(k -> insert(m[1].a, 1, k), 1..9)`:               "this list comes from outside",
		`m = {}; pmap(fn(k) { m[k] = 1 }, 1..9)`:                                 "this map comes from outside",
		`m = {1: 2}; pmap(k -> remove(m, k), 1..9)`:                              "this map comes from outside",
		`pmap(fn(r) { r.a += 1 }, [{a: 1}] * 9)`:                                 "this record comes from outside",
		`pmap(fn(n) { L = []; pmap(k -> append(L, k), 1..2) }, 1..9)`:            "this list comes from outside",
	} {
		alone := runOnCores(t.Context(), 1, work+script)
		if !strings.Contains(alone, want) {
			t.Errorf("%s\ngot %.300q, want %q", script, alone, want)
		}
		for _, jobs := range []int{2, 7} {
			if got := runOnCores(t.Context(), jobs, work+script); got != alone {
				t.Errorf("%s\non %d cores: %.300q\non one: %.300q", script, jobs, got, alone)
			}
		}
	}
}

type cancelOnWrite func()

func (cancel cancelOnWrite) Write(text []byte) (int, error) { cancel(); return len(text), nil }

func TestPmapCanBeInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	session := runtime.NewSession(runtime.Config{Predeclared: Predeclared(), Stdout: cancelOnWrite(cancel), Jobs: 3})
	_, err := session.Run(ctx, &lang.Source{Name: "test", Text: `pmap(fn(n) { while true { try { print("x" * 9999) } catch { } } }, 1..99)`})
	if !fault.Is(err, fault.Interrupt) {
		t.Errorf("got %v", err)
	}
}
