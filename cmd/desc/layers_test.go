package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// mayImport lists what each package of the language may import from this module. The mathematics under
// internal may import none of the language.
var mayImport = map[string][]string{
	"lang":    {"internal/fault", "internal/spell"},
	"runtime": {"lang", "internal/fault", "internal/spell", "internal/textfile"},
	"stdlib":  {},
}

func TestImportsRunOneWay(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "desc/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listing)) {
		words := strings.Fields(line)
		name := strings.TrimPrefix(words[0], "desc/")
		for _, path := range words[1:] {
			imported, ours := strings.CutPrefix(path, "desc/")
			allowed, restricted := mayImport[name]
			switch {
			case path == "C" && name != "internal/pari":
				t.Errorf("%s uses cgo, which belongs in internal/pari", name)
			case ours && restricted && !slices.Contains(allowed, imported),
				ours && strings.HasPrefix(name, "internal/") && !strings.HasPrefix(imported, "internal/"):
				t.Errorf("%s imports %s", name, imported)
			}
		}
	}
}
