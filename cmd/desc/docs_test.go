package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"desc/lang"
	"desc/runtime"
)

// TestDocs runs the examples in README.md and docs/. The language of a fenced block says how:
//
//	desc     A script, which must print the "output" block that follows it, or nothing if none does.
//	         If it starts with "> " it is a transcript of the prompt, with "... " for further lines.
//	         The blocks of one page share their variables, and an empty working directory.
//	console  Each "$ desc ..." line runs in a shell at the root of the repository,
//	         and must print the lines below it.
//
// Other blocks, and other commands, are not run.
func TestDocs(t *testing.T) {
	pages, err := filepath.Glob("../../docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("no pages: %v", err)
	}
	readme, _ := filepath.Glob("../../README.md")
	for _, page := range append(pages, readme...) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(filepath.Base(page), func(t *testing.T) { checkPage(t, string(text)) })
	}
}

var (
	link       = regexp.MustCompile(`\]\(([\w/-]*\.[\w./-]*)?(?:#([\w-]+))?\)`)
	heading    = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInLinks = regexp.MustCompile(`[^\pL\d_ -]`)
)

func TestLinksLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	for _, page := range append(pages, "../../README.md", "../../CHANGELOG.md") {
		text, _ := os.ReadFile(page)
		for _, found := range link.FindAllStringSubmatch(fencedBlock.ReplaceAllString(string(text), ""), -1) {
			target := page
			if found[1] != "" {
				target = filepath.Join(filepath.Dir(page), found[1])
			}
			_, err := os.Stat(target)
			content, _ := os.ReadFile(target)
			isAnchor := func(h []string) bool {
				return strings.ReplaceAll(notInLinks.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == found[2]
			}
			if err != nil || found[2] != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(string(content), -1), isAnchor) {
				t.Errorf("%s has the broken link %s", page, found[0])
			}
		}
	}
}

var fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")

func checkPage(t *testing.T, page string) {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	var printed strings.Builder
	session := defaultOptions().newSession(&printed, nil)
	evaluate := func(code string, showValue bool) string {
		printed.Reset()
		v, err := session.Run(t.Context(), &lang.Source{Name: "<input>", Text: code})
		if err != nil {
			return printed.String() + runtime.Report(err)
		}
		if showValue && v != runtime.Nil {
			session.Set("_", v)
			text, _ := runtime.Repr(t.Context(), v) // a failure shows as a difference
			printed.WriteString(text + "\n")
		}
		return printed.String()
	}
	compare := func(input, got, want string) {
		if strings.TrimRight(got, "\n") != strings.TrimRight(want, "\n") {
			t.Errorf("%s\ngot:\n%swant:\n%s", input, got, want)
		}
	}
	blocks := append(fencedBlock.FindAllStringSubmatch(page, -1), []string{"", "", ""})
	for i, block := range blocks {
		switch language, body := block[1], block[2]; {
		case language == "console":
			for _, e := range exchanges(body, "$ ") {
				if strings.HasPrefix(e.input, "desc ") {
					compare(e.input, shell(t, root, e.input), e.answer)
				}
			}
		case language == "desc" && strings.HasPrefix(body, "> "):
			for _, e := range exchanges(body, "> ") {
				compare(e.input, evaluate(e.input, !strings.HasSuffix(e.input, ";\n")), e.answer)
			}
		case language == "desc" && blocks[i+1][1] == "output":
			compare(body, evaluate(body, false), blocks[i+1][2])
		case language == "desc":
			compare(body, evaluate(body, false), "")
		}
	}
}

type exchange struct{ input, answer string }

func exchanges(transcript, mark string) (list []exchange) {
	for line := range strings.Lines(transcript) {
		if input, ok := strings.CutPrefix(line, mark); ok {
			list = append(list, exchange{input: input})
		} else if len(list) == 0 {
			continue
		} else if last := &list[len(list)-1]; last.answer == "" && strings.HasPrefix(line, "... ") {
			last.input += line[len("... "):]
		} else {
			last.answer += line
		}
	}
	return list
}

func shell(t *testing.T, root, line string) string {
	self := descCommand(t, root)
	cmd := exec.CommandContext(t.Context(), "sh", "-c", `desc() { "$0" "$@"; }; `+line, self.Path)
	cmd.Dir, cmd.Env = self.Dir, self.Env
	out, _ := cmd.CombinedOutput() // an example may show a failure
	return string(out)
}
