package builtins

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"desc/internal/base/fault"
	"desc/internal/base/spell"
	"desc/runtime"
)

// Help returns plain text on a builtin, a constant or a type; for "", it returns an index.
func Help(name string) (string, error) {
	if name == "" {
		return helpIndex(), nil
	}
	entries := map[string][]string{}
	for _, s := range subjects {
		for _, b := range s.builtins {
			entries[b.name()] = append(entries[b.name()],
				fmt.Sprintf("%s\n%s\n%s", b.sig, wrapWords(b.help, "    "), indentLines(b.transcript(), "    ")))
		}
		for _, c := range s.constants {
			entries[c.name] = append(entries[c.name], c.name+"\n"+wrapWords(c.help, "    "))
		}
		for _, t := range s.types {
			entries[t.name] = append(entries[t.name], t.plainText())
		}
	}
	if entries[name] == nil {
		hint := cmp.Or(runtime.ForeignHint(name), spell.Hint(name, slices.Collect(maps.Keys(entries))))
		return "", fault.New(fault.Name, "there is no help on %s%s", name, hint)
	}
	return strings.Join(entries[name], "\n"), nil
}

func helpIndex() string {
	var b strings.Builder
	for _, s := range subjects {
		var names []string
		for _, f := range s.builtins {
			names = append(names, f.name())
		}
		for _, c := range s.constants {
			names = append(names, c.name)
		}
		slices.Sort(names)
		fmt.Fprintf(&b, "%s\n%s", s.title, wrapWords(strings.Join(slices.Compact(names), " "), "    "))
	}
	return b.String()
}

func (t typeHelp) plainText() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s (a type)\n%s\n", t.name, wrapWords(t.help, "    "))
	for _, f := range t.fields {
		fmt.Fprintf(&b, "    .%-18s %s\n", f.sig, f.help)
	}
	return b.String()
}

// transcript shows the example as it would look at the prompt.
func (b builtin) transcript() string {
	text := indentLines(b.example, "> ")
	if b.output != "" {
		text += b.output + "\n"
	}
	return text
}

func indentLines(text, prefix string) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		b.WriteString(prefix + strings.TrimSuffix(line, "\n") + "\n")
	}
	return b.String()
}

func wrapWords(text, prefix string) string {
	const width = 80
	var b strings.Builder
	line := prefix
	for word := range strings.FieldsSeq(text) {
		if line != prefix && len(line)+len(word) > width {
			b.WriteString(strings.TrimRight(line, " ") + "\n")
			line = prefix
		}
		line += word + " "
	}
	return b.String() + strings.TrimRight(line, " ") + "\n"
}

// Reference returns the reference page, in Markdown.
func Reference() string {
	var b strings.Builder
	b.WriteString("# Reference\n\nEvery builtin function, constant and type. `desc doc NAME`, or `?NAME` at the prompt, shows one entry.\n" +
		"This page is generated from the declarations in `builtins/` by `go test ./builtins -update`.\n\n")
	for _, s := range subjects {
		anchor := strings.NewReplacer(" ", "-", ",", "").Replace(strings.ToLower(s.title))
		fmt.Fprintf(&b, "- [%s](#%s)\n", s.title, anchor)
	}
	for _, s := range subjects {
		s.writeMarkdown(&b)
	}
	return b.String()
}

func (s subject) writeMarkdown(b *strings.Builder) {
	prose := strings.NewReplacer("*", `\*`, "<", `\<`, "|", `\|`).Replace // help is plain text
	fmt.Fprintf(b, "\n## %s\n", s.title)
	if s.intro != "" {
		fmt.Fprintf(b, "\n%s\n", s.intro)
	}
	for _, c := range s.constants {
		fmt.Fprintf(b, "\n### `%s`\n\n%s\n", c.name, prose(c.help))
	}
	for _, f := range s.builtins {
		fmt.Fprintf(b, "\n### `%s`\n\n%s\n\n```\n%s```\n", f.sig, prose(f.help), f.transcript())
	}
	for _, t := range s.types {
		fmt.Fprintf(b, "\n### The type %s\n\n%s\n\n| Field | Holds |\n|---|---|\n", t.name, prose(t.help))
		for _, f := range t.fields {
			fmt.Fprintf(b, "| `.%s` | %s |\n", f.sig, prose(f.help))
		}
	}
}
