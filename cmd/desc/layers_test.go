package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// layers lists the folders of the module from the bottom up. A package may import from its own folder
// and from lower lines. Folders on one line do not import each other.
var layers = [][]string{
	{"internal/base"},
	{"internal/pari"},
	{"internal/algebra"},
	{"internal/numbers"},
	{"internal/curve"},
	{"internal/model"},
	{"internal/descent"},
	{"internal/rank"},
	{"internal/darmon", "internal/integral", "internal/sweep"},
	{"internal/plot"},
	{"lang", "stdlib"},
	{"runtime"},
	{"builtins"},
	{"internal/front"},
	{"cmd", "bench"},
}

// language lists the folders that know no mathematics: from internal they import only base, and numbers.
var language = []string{"lang", "stdlib", "runtime"}

var numbers = []string{"internal/algebra/arith", "internal/algebra/zz"}

// locate returns the folder that holds a package and its line in layers, or -1.
func locate(pkg string) (folder string, line int) {
	for line, folders := range layers {
		for _, folder := range folders {
			if pkg == folder || strings.HasPrefix(pkg, folder+"/") {
				return folder, line
			}
		}
	}
	return "", -1
}

// objection says why a package may not import a path, or returns "" if it may.
func objection(pkg, path string) string {
	if path == "C" && pkg != "internal/pari" {
		return "cgo belongs in internal/pari"
	}
	imported, ours := strings.CutPrefix(path, "desc/")
	from, fromLine := locate(pkg)
	to, toLine := locate(imported)
	switch {
	case !ours || from == to:
		return ""
	case toLine >= fromLine:
		return "that runs against the order of the layers"
	case slices.Contains(numbers, imported):
		return ""
	case slices.Contains(language, from) && strings.HasPrefix(to, "internal/") && to != "internal/base":
		return "the language knows no mathematics"
	}
	return ""
}

func TestImportsRunOneWay(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "desc/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listing)) {
		words := strings.Fields(line)
		pkg := strings.TrimPrefix(words[0], "desc/")
		if _, line := locate(pkg); line < 0 {
			t.Errorf("%s is in no layer", pkg)
		}
		for _, path := range words[1:] {
			if why := objection(pkg, path); why != "" {
				t.Errorf("%s imports %s: %s", pkg, path, why)
			}
		}
	}
}
