package front

import (
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"desc/stdlib"
)

// The help on a standard module is its own comments: the one that opens the file, and the one above each
// definition at the top level.

// Modules returns the names of the standard modules.
func Modules() (names []string) {
	files, _ := fs.Glob(stdlib.Library(), "*.desc") // the pattern is well formed
	for _, file := range files {
		if name := strings.TrimSuffix(file, ".desc"); !strings.HasSuffix(name, "_test") {
			names = append(names, name)
		}
	}
	return names
}

// member is a function or a variable of a module.
type member struct{ name, signature, comment string }

var definition = regexp.MustCompile(`^fn ((\pL\w*)\(.*?\)) \{|^((\pL\w*)) = `)

func readModule(name string) (intro string, members []member) {
	text, _ := fs.ReadFile(stdlib.Library(), name+".desc") // the name is one of Modules
	comment, opening := "", true
	for line := range strings.Lines(string(text)) {
		if words, ok := strings.CutPrefix(line, "#"); ok {
			comment += strings.TrimRight("   "+words, " \n") + "\n"
			continue
		}
		if groups := definition.FindStringSubmatch(line); groups != nil {
			members = append(members, member{groups[2] + groups[4], groups[1] + groups[3], comment})
		} else if opening {
			intro = comment
		}
		comment, opening = "", false
	}
	return intro, members
}

// moduleHelp explains a module, or a member with or without the module's name. For "" it lists the modules.
// It returns "" if it knows nothing of the name.
func moduleHelp(name string) string {
	if name == "" {
		return "Standard modules\n    " + strings.Join(Modules(), " ") + "\n"
	}
	var entries []string
	for _, module := range Modules() {
		intro, members := readModule(module)
		if name == module {
			entries = append(entries, fmt.Sprintf("import %s\n%s", module, intro))
		}
		for _, m := range members {
			if slices.Contains([]string{module, m.name, module + "." + m.name}, name) {
				entries = append(entries, fmt.Sprintf("%s.%s\n%s", module, m.signature, m.comment))
			}
		}
	}
	return strings.Join(entries, "\n")
}
