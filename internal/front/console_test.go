package front

import (
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"desc/internal/base/textfile"
	"desc/runtime"
)

func TestHelpOnModules(t *testing.T) {
	for name, want := range map[string]string{
		"": "Standard modules\n    darmon families", "testing": "import testing\n    Checks for scripts",
		"testing.fails": "testing.fails(f, kind, text = \"\")\n    Asserts that", "z9": "families.z9(s", "factor": "darmon.factor(",
	} {
		if text, err := Help(name); !strings.Contains(text, want) {
			t.Errorf("%q: got %s, %v", name, text, err)
		}
	}
	for _, module := range Modules() {
		intro, members := readModule(module)
		if intro == "" || slices.ContainsFunc(members, func(m member) bool { return m.comment == "" }) {
			t.Errorf("%s and each of its members need a comment, which is their help: %q", module, members)
		}
	}
}

func TestHelpAtTheCursor(t *testing.T) {
	console := &Console{Session: NewSession(runtime.Config{}, nil)}
	console.Respond(t.Context(), "é = {a: 1}")
	for code, want := range map[string]string{
		"1 + isq|rt(4)": "isqrt(", "gcd(isqrt(4), |": "gcd(", "print(é|)": "é is a record", "families.z9|": "families.z9(", "1 + |": "", "|": "",
	} {
		before, after, _ := strings.Cut(code, "|")
		if text, found := console.HelpAt(before+after, len([]rune(before))); found != (want != "") || !strings.HasPrefix(text, want) {
			t.Errorf("%s: got %.40q", code, text)
		}
	}
}

func TestAScriptMeansTheSameLineByLine(t *testing.T) {
	const script = "fn f() { g() }\nfn g() {\n  1 +\n  2\n}\nif f() == 0 { print(0) }\n\n# or\nelse { print(f()) }\ntry { 1/0 }\ncatch e { print(e.line) }\nprint([1,"
	var out strings.Builder
	stream := textfile.NewStream(t.Context(), iotest.OneByteReader(strings.NewReader(script)), "pipe")
	err := RunStream(t.Context(), NewSession(runtime.Config{Stdout: &out}, nil), stream, "pipe")
	if out.String() != "3\n10\n" || err == nil || !strings.HasPrefix(err.Error(), "pipe:12:7: this [ is never closed") {
		t.Errorf("got %q, %v", out.String(), err)
	}
}

func TestTabCompletesArgumentsAndModules(t *testing.T) {
	console := &Console{Session: NewSession(runtime.Config{}, nil)}
	console.Respond(t.Context(), "E = curve([0, 17]); eight = 8")
	for line, want := range map[string][]string{
		"import fam": {"families"}, "rank(E, e": {"effort: ", "eight"}, "rank(E, points: list([]), cer": {"certify: "},
		"rank(E, isqr": {"isqrt"}, "E.cond": {"conductor"},
	} {
		if _, words, _ := console.Complete(line, len(line)); !slices.Equal(words, want) {
			t.Errorf("%s: got %q, not %q", line, words, want)
		}
	}
}

func TestHelpIsShortAndPutsCurvesFirst(t *testing.T) {
	console := &Console{Session: NewSession(runtime.Config{}, nil)}
	short, long := console.Respond(t.Context(), "?").Text, console.Respond(t.Context(), "??").Text
	if strings.Count(short, "\n") > 20 || strings.Contains(short, "cassels_tate") || !strings.Contains(long, "cassels_tate") {
		t.Errorf("? gave %s\n?? gave %.200s", short, long)
	}
	if text := console.Respond(t.Context(), "?rank").Text; !strings.HasPrefix(text, "rank(E") {
		t.Errorf("?rank gave %.200s", text)
	}
}
