package main

import (
	"flag"
	"fmt"
	"strings"
)

var roff = strings.NewReplacer(`\`, `\e`, "-", `\-`, "^", `\(ha`)

// manPage writes the manual page from the table of commands, so that the two cannot disagree.
func manPage() string {
	var b strings.Builder
	fmt.Fprintf(&b, `.TH DESC 1 "" "desc %s" "User Commands"
.SH NAME
desc \- ranks, points and explicit descent on elliptic curves
.SH SYNOPSIS
.B desc
[\fIFLAG\fR...] [\fIFILE.desc\fR [\fIARG\fR...]]
.br
.B desc
\fICOMMAND\fR [\fIFLAG\fR...] [\fIOPERAND\fR...]
.SH DESCRIPTION
desc is a small language for explicit descent on elliptic curves.
With a file it runs that script.
With no operand it starts a prompt, or runs standard input if that is not a terminal.
.SH FLAGS
`, version)
	common := defaultOptions().flagSet()
	topFlags(common, func(string) {})
	writeFlags := func(flags *flag.FlagSet) {
		flags.VisitAll(func(f *flag.Flag) {
			value, usage := flag.UnquoteUsage(f)
			fmt.Fprintf(&b, ".TP\n\\fB%s\\fR \\fI%s\\fR\n%s\n", roff.Replace(dashed(f)), roff.Replace(value), roff.Replace(usage))
		})
	}
	writeFlags(common)
	b.WriteString(".SH COMMANDS\n")
	for _, c := range commands {
		fmt.Fprintf(&b, ".SS %s\n%s.\n", roff.Replace(strings.TrimSpace(c.name+" "+c.operands)), roff.Replace(c.summary))
		own := flag.NewFlagSet(c.name, flag.ContinueOnError)
		c.setup(own)
		writeFlags(own)
	}
	b.WriteString(`.SH EXIT STATUS
0 on success, 1 after an error in a script or its input, 2 for wrong usage, and 130 after an interrupt.
.SH EXAMPLES
desc rank "[0, 0, 1, \-7, 6]"
.SH SEE ALSO
The manual starts at README.md, which the Debian package puts in /usr/share/doc/desc.
`)
	return b.String()
}
