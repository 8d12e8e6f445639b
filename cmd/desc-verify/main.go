// Command desc-verify checks rank certificates, as desc verify does. It is plain Go, and needs no libpari.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"

	"desc/internal/rank/checker"
)

func main() {
	asJSON := flag.Bool("json", false, "print one JSON object for each certificate")
	flag.Parse()
	if flag.NArg() != 1 {
		fmt.Fprintln(os.Stderr, "Usage: desc-verify [--json] FILE")
		os.Exit(2)
	}
	accepted, err := verify(flag.Arg(0), *asJSON)
	if err != nil {
		fmt.Fprintln(os.Stderr, "desc-verify:", err)
	}
	if !accepted {
		os.Exit(1)
	}
}

func verify(path string, asJSON bool) (accepted bool, err error) {
	file := os.Stdin
	if path != "-" {
		if file, err = os.Open(path); err != nil {
			return false, err
		}
	}
	return checker.Report(context.Background(), file, os.Stdout, asJSON)
}
