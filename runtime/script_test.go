package runtime_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"desc/builtins"
	"desc/internal/base/fault"
	"desc/lang"
	"desc/runtime"
	"desc/stdlib"
)

func newSession() *runtime.Session {
	return runtime.NewSession(runtime.Config{Predeclared: builtins.Predeclared(), Library: stdlib.Library()})
}

var errorMark = regexp.MustCompile(`(?m)^(# *)\^ (\w+): (.*)$`)

// TestScripts runs testdata/*.desc. A line "---" separates independent scripts. A script must succeed,
// unless it has a comment "#  ^ kind: part of the message" with the caret under the place of its error.
func TestScripts(t *testing.T) {
	files, err := filepath.Glob("testdata/*.desc")
	if err != nil || len(files) == 0 {
		t.Fatalf("no scripts: %v", err)
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		line := 0
		for script := range strings.SplitSeq(string(text), "\n---\n") {
			checkScript(t, &lang.Source{Name: file, Text: strings.Repeat("\n", line) + script})
			line += strings.Count(script, "\n") + 2
		}
	}
}

func checkScript(t *testing.T, src *lang.Source) {
	t.Helper()
	mark := errorMark.FindStringSubmatch(src.Text)
	if mark == nil {
		if _, err := newSession().Run(t.Context(), src); err != nil {
			t.Error(runtime.Report(err))
		}
		return
	}
	line := strings.Count(src.Text[:errorMark.FindStringIndex(src.Text)[0]], "\n")
	place := fmt.Sprintf("%s:%d:%d", src.Name, line, len(mark[1])+1)
	_, err := newSession().Run(t.Context(), src)
	e, ok := errors.AsType[*runtime.Error](err)
	if !ok || e.Pos.String() != place || string(e.Kind) != mark[2] || !strings.Contains(e.Message, mark[3]) {
		t.Errorf("want %s: %s: %s\ngot  %v (%s)", place, mark[2], mark[3], err, fault.KindOf(err))
	}
}

func TestReportShowsLineAndCalls(t *testing.T) {
	_, err := newSession().Run(t.Context(), &lang.Source{Name: "a.desc", Text: "fn inverse(é) {\n\treturn é + 1/é\n}\nmap(v -> inverse(v), [0])"})
	const want = `a.desc:2:14: value error: division by zero
    return é + 1/é
                ^
  in inverse, from a.desc:4:10
  in map, from a.desc:4:1
`
	if got := runtime.Report(err); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestLongBacktraceIsCut(t *testing.T) {
	_, err := newSession().Run(t.Context(), &lang.Source{Name: "a", Text: "fn f(n) { return 1/0 if n == 0 else f(n - 1) }; f(99)"})
	if got := runtime.Report(err); !strings.Contains(got, "... 90 more calls") || strings.Count(got, "\n") != 14 {
		t.Errorf("got\n%s", got)
	}
}

// trigger is a function that runs Go code.
type trigger func()

func (trigger) Type() string   { return "function" }
func (trigger) String() string { return "trigger" }

func (f trigger) Call(context.Context, runtime.Args) (runtime.Value, error) {
	f()
	return runtime.Nil, nil
}

func TestCancellationPassesThroughTry(t *testing.T) {
	for _, endless := range []string{
		"while true { }", "for i in 1..10^18 { }", "sum(1..10^18)", "[v for v in 1..10^18 if false]",
		"f = n -> 0 if n == 0 else f(n - 1) + f(n - 1); f(99)",
	} {
		ctx, cancel := context.WithCancel(t.Context())
		session := newSession()
		session.Set("stop", trigger(cancel))
		_, err := session.Run(ctx, &lang.Source{Text: "kept = 1; try { stop(); " + endless + " } catch e { kept = 2 }"})
		if !fault.Is(err, fault.Interrupt) || session.Get("kept") != runtime.Int(1) {
			t.Errorf("%s: error %v, kept = %v", endless, err, session.Get("kept"))
		}
	}
}

func TestFunctionsRunSideBySide(t *testing.T) {
	session := newSession()
	f, err := session.Run(t.Context(), &lang.Source{Text: "fn tri(n) { return 0 if n == 0 else n + tri(n - 1) }; tri"})
	if err != nil {
		t.Fatal(err)
	}
	var workers sync.WaitGroup
	for n := runtime.Int(1000); n < 1008; n++ {
		workers.Go(func() {
			if v, err := runtime.Call(session.Context(t.Context()), f, n); v != n*(n+1)/2 {
				t.Errorf("tri(%d) = %v, %v", n, v, err)
			}
		})
	}
	workers.Wait()
}

func BenchmarkCalls(b *testing.B) {
	benchmark(b, "fn fib(n) { if n < 2 { return n }; return fib(n - 1) + fib(n - 2) }; fib(25)")
}

func BenchmarkLoops(b *testing.B) {
	benchmark(b, "fn total(n) { s = 0; for i in 1..n { s += i * i % 7 }; return s }; total(10^6)")
}

func benchmark(b *testing.B, script string) {
	for b.Loop() {
		if _, err := newSession().Run(b.Context(), &lang.Source{Text: script}); err != nil {
			b.Fatal(err)
		}
	}
}
