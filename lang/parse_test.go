package lang

import (
	"errors"
	"strings"
	"testing"

	"desc/internal/base/fault"
)

// What scripts mean, and the wording and place of syntax errors, are tested in runtime/testdata.

func TestNesting(t *testing.T) {
	for _, shape := range [][2]string{
		{"(", ")"}, {"[", "]"}, {"f(", ")"}, {"{a: ", "}"}, {"(a = ", ") -> a"}, {"if a { ", " }"},
		{`"{`, `}"`}, {"- ", ""}, {"a -> ", ""}, {"2^", ""},
	} {
		nested := func(depth int, core string) error {
			_, err := Parse(&Source{Text: strings.Repeat(shape[0], depth) + core + strings.Repeat(shape[1], depth)})
			return err
		}
		// A parser that backtracked would never finish the first two.
		if err := nested(150, "1"); err != nil {
			t.Errorf("%q: %v", shape, err)
		}
		if err := nested(150, "1 1"); !fault.Is(err, fault.Syntax) {
			t.Errorf("%q around a mistake: %v", shape, err)
		}
		if err := nested(5000, "1"); !fault.Is(err, fault.Limit) {
			t.Errorf("%q nested too deeply: %v", shape, err)
		}
	}
}

func TestIncomplete(t *testing.T) {
	for text, want := range map[string]bool{
		"fn f() {": true, "[1,\n2": true, "a = 1 + # more\n": true, "a =": true,
		"a = 1)": false, `"text`: false, "1 2": false,
	} {
		_, err := Parse(&Source{Text: text})
		if e, ok := errors.AsType[*Error](err); !ok || e.Incomplete != want {
			t.Errorf("%q: %v, want Incomplete = %v", text, err, want)
		}
	}
}

func TestExcerptOfLongLine(t *testing.T) {
	digits := strings.Repeat("7", 500)
	lines := strings.Split(Pos{&Source{Text: digits + "$" + digits}, len(digits)}.Excerpt(), "\n")
	if len(lines[0]) > 160 || strings.Index(lines[0], "$") != strings.Index(lines[1], "^") {
		t.Errorf("got %q", lines)
	}
}

func BenchmarkParse(b *testing.B) {
	const line = "try { print(json([1, selmer(first([1, 0, 1, -107404, 489769], 3)).dim])) } catch e { print({error: e.kind}) }\n"
	src := &Source{Text: strings.Repeat(line, 3000)}
	for b.Loop() {
		if _, err := Parse(src); err != nil {
			b.Fatal(err)
		}
	}
}

// FuzzParse checks that any text gives a script or an error that can be shown with its place.
func FuzzParse(f *testing.F) {
	addScripts(f)
	f.Fuzz(func(t *testing.T, text string) {
		_, err := Parse(&Source{Text: text})
		if err == nil {
			return
		}
		e, ok := errors.AsType[*Error](err)
		if !ok || !fault.Is(err, fault.Syntax) && !fault.Is(err, fault.Limit) {
			t.Fatalf("%q: %v is not a syntax error", text, err)
		}
		if !strings.Contains(e.Pos.Excerpt(), "^") {
			t.Fatalf("%q: %v has no place", text, err)
		}
	})
}
