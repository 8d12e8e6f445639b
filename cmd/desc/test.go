package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"desc/internal/base/fault"
	"desc/internal/base/textfile"
	"desc/runtime"
)

var testCommand = command{
	name: "test", operands: "[--update] PATH...", summary: "Run scripts, and compare each with the .out file beside it",
	setup: func(flags *flag.FlagSet) action {
		update := flags.Bool("update", false, "record what each script prints")
		return func(ctx context.Context, opts *options, paths []string) error {
			return testScripts(ctx, opts, paths, *update)
		}
	},
}

// findScripts returns the files among paths, and the .desc files in and below the directories.
func findScripts(paths []string) (files []string, err error) {
	if len(paths) == 0 {
		return nil, usagef("expected a script or a directory")
	}
	for _, root := range paths {
		before := len(files)
		if info, err := os.Stat(root); err == nil && info.IsDir() {
			root += string(filepath.Separator) // or a link to a directory would not be entered
		}
		err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() && (path == root || filepath.Ext(path) == ".desc") {
				files = append(files, path)
			}
			return err
		})
		if e, ok := errors.AsType[*fs.PathError](err); ok {
			return nil, fault.File("read", e.Path, e)
		}
		if len(files) == before {
			return nil, fault.New(fault.IO, "there are no .desc files in %s", filepath.Clean(root))
		}
	}
	return files, nil
}

func testScripts(ctx context.Context, opts *options, paths []string, update bool) error {
	files, err := findScripts(paths)
	if err != nil {
		return err
	}
	failed := 0
	for _, file := range files {
		switch err := testScript(ctx, opts, file, update); {
		case err != nil && ctx.Err() != nil:
			return err
		case err != nil:
			failed++
			fmt.Printf("FAIL %s\n%s", file, runtime.Report(err))
		case !opts.quiet:
			fmt.Printf("ok   %s\n", file)
		}
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d scripts failed", failed, len(files))
	}
	return nil
}

// testScript requires a script to succeed and, if it has a record, to print that.
func testScript(ctx context.Context, opts *options, file string, update bool) error {
	src, err := runtime.ReadSource(file)
	if err != nil {
		return err
	}
	var got strings.Builder
	if _, err := opts.newSession(&got, nil).Run(ctx, src); err != nil && !errors.Is(err, runtime.Exit(0)) {
		return err
	}
	record := strings.TrimSuffix(file, ".desc") + ".out"
	_, err = os.Stat(record)
	switch missing := errors.Is(err, fs.ErrNotExist); {
	case missing && (!update || got.Len() == 0):
		return nil
	case update:
		return os.WriteFile(record, []byte(got.String()), 0o644)
	}
	want, err := textfile.Read(record)
	if err != nil || got.String() == want {
		return err
	}
	return firstDifference(record, got.String(), want)
}

func firstDifference(record, got, want string) error {
	gotLines, wantLines := strings.SplitAfter(got, "\n"), strings.SplitAfter(want, "\n")
	i := 0
	for gotLines[i] == wantLines[i] { // only the last piece lacks a newline, so unequal texts differ before either list ends
		i++
	}
	show := func(line string) string {
		if text, complete := strings.CutSuffix(line, "\n"); complete {
			return text
		}
		return line + "(end of output)"
	}
	return fmt.Errorf("%s:%d: the output differs\n    recorded: %s\n    printed:  %s", record, i+1, show(wantLines[i]), show(gotLines[i]))
}
