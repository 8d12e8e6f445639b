package main

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"

	"desc/builtins"
	"desc/internal/front"
)

// The command joins the table at start-up, because it reads the table.
func init() {
	commands = slices.Insert(commands, len(commands)-1, command{
		name: "completion", operands: "bash|zsh|fish", summary: "Print a script that makes Tab complete desc's commands and flags",
		setup: func(*flag.FlagSet) action {
			return func(_ context.Context, _ *options, operands []string) error {
				write, ok := shells[strings.Join(operands, " ")]
				if !ok {
					return usagef("completion takes the name of a shell: bash, zsh or fish")
				}
				return output(write(completions()))
			}
		},
	})
}

var shells = map[string]func([]completion) string{"bash": bashCompletion, "zsh": zshCompletion, "fish": fishCompletion}

// completion is what may follow a command, or follow desc itself if the name is empty.
type completion struct {
	name, summary string
	flags         []*flag.Flag
	words         []string // the operands, if they are not files
}

func completions() (list []completion) {
	words := map[string][]string{"completion": slices.Sorted(maps.Keys(shells)), "kernel": {"install"},
		"doc": append(slices.Sorted(maps.Keys(builtins.Predeclared())), front.Modules()...)}
	for _, c := range append(slices.Clone(commands), command{}) {
		flags := defaultOptions().flagSet()
		if c.name == "" {
			topFlags(flags, func(string) {})
		} else {
			c.setup(flags)
		}
		flags.Bool("help", false, "show the usage")
		entry := completion{name: c.name, summary: c.summary, words: words[c.name]}
		flags.VisitAll(func(f *flag.Flag) { entry.flags = append(entry.flags, f) })
		list = append(list, entry)
	}
	return list
}

func dashed(f *flag.Flag) string { return "--"[:min(2, len(f.Name))] + f.Name }

// shellCases returns the names of the commands, and the arms of a case statement that set flags and words.
func shellCases(list []completion) (names []string, arms string) {
	for _, c := range list {
		var flags []string
		for _, f := range c.flags {
			flags = append(flags, dashed(f))
		}
		words := c.words
		if c.name == "" {
			words = names
		} else {
			names = append(names, c.name)
		}
		arms += fmt.Sprintf("\t'%s') flags='%s' operands='%s' ;;\n", c.name, strings.Join(flags, " "), strings.Join(words, " "))
	}
	return names, arms
}

func bashCompletion(list []completion) string {
	names, arms := shellCases(list)
	return fmt.Sprintf(`_desc() {
	local current=${COMP_WORDS[COMP_CWORD]} command= word flags operands
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		case $word in %s) command=$word; break ;; esac
	done
	case $command in
%s	esac
	[[ $current == -* ]] && operands=$flags
	COMPREPLY=($(compgen -W "$operands" -- "$current"))
	if [[ -z $command && $current != -* ]]; then
		compopt -o filenames 2>/dev/null
		while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -f -- "$current")
	fi
}
complete -o default -F _desc desc
`, strings.Join(names, "|"), arms)
}

func zshCompletion(list []completion) string {
	names, arms := shellCases(list)
	return fmt.Sprintf(`_desc() {
	local command= word flags operands
	for word in ${words[2,CURRENT-1]}; do
		case $word in %s) command=$word; break ;; esac
	done
	case $command in
%s	esac
	if [[ $PREFIX == -* ]]; then
		compadd -- ${=flags}
	else
		compadd -- ${=operands}
		[[ -n $command && -n $operands ]] || _files
	fi
}
compdef _desc desc
`, strings.Join(names, "|"), arms)
}

func fishCompletion(list []completion) string {
	quote := func(text string) string { return "'" + strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace(text) + "'" }
	names, _ := shellCases(list)
	noCommand := "complete -c desc -n 'not __fish_seen_subcommand_from " + strings.Join(names, " ") + "'"
	var b strings.Builder
	for _, c := range list {
		start := noCommand
		if c.name != "" {
			start = "complete -c desc -n '__fish_seen_subcommand_from " + c.name + "'"
			fmt.Fprintf(&b, "%s -a %s -d %s\n", noCommand, c.name, quote(c.summary))
		}
		if c.words != nil {
			fmt.Fprintf(&b, "%s -f -a %s\n", start, quote(strings.Join(c.words, " ")))
		}
		for _, f := range c.flags {
			kind := "-l"
			if len(f.Name) == 1 {
				kind = "-s"
			}
			if !isSwitch(f) {
				kind = "-r " + kind
			}
			_, usage := flag.UnquoteUsage(f)
			fmt.Fprintf(&b, "%s %s %s -d %s\n", start, kind, f.Name, quote(usage))
		}
	}
	return b.String()
}
