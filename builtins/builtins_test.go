package builtins

import (
	"context"
	"flag"
	"os"
	"strings"
	"testing"

	"desc/lang"
	"desc/runtime"
)

var update = flag.Bool("update", false, "rewrite docs/reference.md")

// evaluate returns what a script prints, followed by its final value or its error, as the prompt shows them.
func evaluate(ctx context.Context, predeclared map[string]runtime.Value, script string) string {
	var out strings.Builder
	session := runtime.NewSession(runtime.Config{Predeclared: predeclared, Stdout: &out})
	v, err := session.Run(ctx, &lang.Source{Name: "example", Text: script})
	if err == nil && v != runtime.Nil {
		var text string
		text, err = runtime.Repr(ctx, v)
		out.WriteString(text)
	}
	if err != nil {
		out.WriteString(err.Error())
	}
	return strings.TrimRight(out.String(), "\n")
}

func TestExamples(t *testing.T) {
	t.Chdir(t.TempDir()) // some write files
	for _, s := range subjects {
		for _, b := range s.Builtins {
			t.Run(b.Name(), func(t *testing.T) {
				if b.Help == "" || b.Output == "" || !strings.Contains(b.Example, b.Name()+"(") {
					t.Fatalf("%s needs help, and an example that calls it and shows something", b.Sig)
				}
				if got := evaluate(t.Context(), Predeclared(), b.Example); got != b.Output {
					t.Errorf("%s\ngot:\n%s\nwant:\n%s", b.Example, got, b.Output)
				}
			})
		}
	}
}

func TestReferenceIsCurrent(t *testing.T) {
	const page = "../docs/reference.md"
	if *update {
		if err := os.WriteFile(page, []byte(Reference()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if text, err := os.ReadFile(page); err != nil || string(text) != Reference() {
		t.Errorf("docs/reference.md is out of date (%v): run go test ./builtins -update", err)
	}
}

func TestHelp(t *testing.T) {
	text, err := Help("gcd")
	for _, want := range []string{"gcd(integers...)", "gcd(L)", "> gcd([12, 18])\n    6\n"} {
		if err != nil || !strings.Contains(text, want) {
			t.Errorf("help on gcd lacks %q (%v):\n%s", want, err, text)
		}
	}
	if _, err := Help("binomal"); err == nil || !strings.Contains(err.Error(), "did you mean binomial?") {
		t.Errorf("help on a misspelt name: %v", err)
	}
}
