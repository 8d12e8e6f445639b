package main

import (
	"fmt"
	"os"
	"sync/atomic"

	"golang.org/x/term"
)

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// status returns the way to show one passing line on the terminal, where "" clears it. It returns nil
// under --quiet, and if standard error is not a terminal.
func (o *options) status() func(text string) {
	if o.quiet || !isTerminal(os.Stderr) {
		return nil
	}
	var shown atomic.Bool
	return func(text string) {
		if !shown.Swap(text != "") && text == "" {
			return
		}
		// A line that wrapped could not be erased.
		if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 1 {
			text = fmt.Sprintf("%.*s", width-1, text)
		}
		fmt.Fprint(os.Stderr, "\r\x1b[K"+text)
	}
}
