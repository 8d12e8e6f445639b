package main

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"desc/lang"
)

func TestBashCompletion(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("my script.desc", nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string]string{
		"desc sw":                  "sweep",
		"desc m":                   "merge,my script.desc",
		"desc --ve":                "--version",
		"desc --jobs 2 sweep --mi": "--min-rank",
		"desc rank --mi":           "",
		"desc rank --j":            "--jobs,--json",
		"desc doc pma":             "pmap",
		"desc completion z":        "zsh",
	} {
		script := bashCompletion(completions()) + `COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _desc; IFS=,; echo "${COMPREPLY[*]}"`
		out, err := exec.CommandContext(t.Context(), "bash", append([]string{"-c", script, "bash"}, strings.Fields(line)...)...).CombinedOutput()
		if got := strings.TrimSpace(string(out)); err != nil || got != want {
			t.Errorf("%s: got %q (%v), want %q", line, got, err, want)
		}
	}
}

func TestVimKnowsTheKeywords(t *testing.T) {
	text, err := os.ReadFile("../../editors/vim/syntax/desc.vim")
	var listed []string
	for _, line := range regexp.MustCompile(`(?m)^syntax keyword \w+ (.*)`).FindAllStringSubmatch(string(text), -1) {
		listed = append(listed, strings.Fields(line[1])...)
	}
	if slices.Sort(listed); !slices.Equal(listed, lang.Keywords()) {
		t.Errorf("the syntax file lists %v (%v), and the language has %v", listed, err, lang.Keywords())
	}
}
