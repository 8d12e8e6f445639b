package builtins

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"desc/builtins/internal/bind"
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
		for _, b := range s.Builtins {
			entries[b.Name()] = append(entries[b.Name()],
				fmt.Sprintf("%s\n%s\n%s", b.Sig, wrapWords(b.Help, "    "), indentLines(transcript(b), "    ")))
		}
		for _, c := range s.Constants {
			entries[c.Name] = append(entries[c.Name], c.Name+"\n"+wrapWords(c.Help, "    "))
		}
		for _, t := range s.Types {
			entries[t.Name] = append(entries[t.Name], typeText(t))
		}
	}
	if entries[name] == nil {
		hint := cmp.Or(runtime.ForeignHint(name), spell.Hint(name, slices.Collect(maps.Keys(entries))))
		return "", fault.New(fault.Name, "there is no help on %s%s", name, hint)
	}
	// A form that takes a curve is mostly the one that is wanted.
	place := func(entry string) int { return len(entry) - len(strings.TrimPrefix(entry, name+"(E")) }
	slices.SortStableFunc(entries[name], func(a, b string) int { return place(b) - place(a) })
	return strings.Join(entries[name], "\n"), nil
}

func helpIndex() string {
	var b strings.Builder
	for _, s := range subjects {
		var names []string
		for _, f := range s.Builtins {
			names = append(names, f.Name())
		}
		for _, c := range s.Constants {
			names = append(names, c.Name)
		}
		slices.Sort(names)
		fmt.Fprintf(&b, "%s\n%s", s.Title, wrapWords(strings.Join(slices.Compact(names), " "), "    "))
	}
	return b.String()
}

func typeText(t bind.TypeHelp) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s (a type)\n%s\n", t.Name, wrapWords(t.Help, "    "))
	for _, f := range t.Fields {
		fmt.Fprintf(&b, "    .%-18s %s\n", f.Sig, f.Help)
	}
	return b.String()
}

// transcript shows the example as it would look at the prompt.
func transcript(b bind.Builtin) string {
	text := indentLines(b.Example, "> ")
	if b.Output != "" {
		text += b.Output + "\n"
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
		anchor := strings.NewReplacer(" ", "-", ",", "").Replace(strings.ToLower(s.Title))
		fmt.Fprintf(&b, "- [%s](#%s)\n", s.Title, anchor)
	}
	for _, s := range subjects {
		writeSubject(&b, s)
	}
	return b.String()
}

func writeSubject(b *strings.Builder, s bind.Subject) {
	fmt.Fprintf(b, "\n## %s\n", s.Title)
	if s.Intro != "" {
		fmt.Fprintf(b, "\n%s\n", s.Intro)
	}
	for _, c := range s.Constants {
		fmt.Fprintf(b, "\n### `%s`\n\n%s\n", c.Name, prose(c.Help))
	}
	for _, f := range s.Builtins {
		fmt.Fprintf(b, "\n### `%s`\n\n%s\n\n```\n%s```\n", f.Sig, prose(f.Help), transcript(f))
	}
	for _, t := range s.Types {
		fmt.Fprintf(b, "\n### The type %s\n\n%s\n\n| Field | Holds |\n|---|---|\n", t.Name, prose(t.Help))
		for _, f := range t.Fields {
			fmt.Fprintf(b, "| `.%s` | %s |\n", f.Sig, prose(f.Help))
		}
	}
}

var markup = strings.NewReplacer("*", `\*`, "<", `\<`, "|", `\|`)

// prose writes help, which is plain text but for its code spans, as Markdown. In a span a backslash would show.
func prose(help string) string {
	parts := strings.Split(help, "`")
	for i := 0; i < len(parts); i += 2 {
		parts[i] = markup.Replace(parts[i])
	}
	return strings.Join(parts, "`")
}
