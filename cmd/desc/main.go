// Command desc runs scripts for explicit descent on elliptic curves, from files or at a prompt.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"

	"desc/internal/base/fault"
	"desc/internal/front"
	"desc/internal/front/prompt"
	"desc/runtime"
)

// commands are the subcommands, in the order of the usage message. Each has a file of its own.
var commands = []command{
	rankCommand,
	verifyCommand,
	sieveCommand,
	sweepCommand,
	settleCommand,
	mergeCommand,
	testCommand,
	fmtCommand,
	docCommand,
	kernelCommand,
	serveCommand,
	versionCommand,
}

// command is a subcommand.
type command struct {
	name, operands, summary string
	timesEachItem           bool // --timeout holds for each item of its work, and reaches it as opts.itemTimeout
	interactive             bool // it takes one input after another, and applies the limits and Ctrl-C to each by itself
	// setup declares the command's own flags, and returns what to do once they are parsed.
	setup func(flags *flag.FlagSet) action
}

// An action does a command's work. ctx ends on Ctrl-C, and when --timeout or --memory is passed.
type action func(ctx context.Context, opts *options, operands []string) error

// usageError is a fault in the command line.
type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

// errReported makes the exit status 1 for a failure that has already been shown.
var errReported = errors.New("failed")

func main() { os.Exit(finish(run(os.Args[1:]))) }

// finish reports err, and returns the exit status.
func finish(err error) int {
	if status, ok := errors.AsType[runtime.Exit](err); ok {
		return int(status)
	}
	_, wrongUsage := errors.AsType[usageError](err)
	switch {
	case err == nil || errors.Is(err, flag.ErrHelp):
		return 0
	case wrongUsage:
		fmt.Fprintf(os.Stderr, "desc: %v\nFor the usage, run desc --help.\n", err)
		return 2
	case !errors.Is(err, errReported):
		report(err)
	}
	if fault.Is(err, fault.Interrupt) {
		return 130
	}
	return 1
}

func report(err error) { front.Report(os.Stderr, err) }

// topFlags declares the flags that stand in place of a command.
func topFlags(flags *flag.FlagSet, setCode func(string)) (version *bool) {
	flags.Func("e", "run `CODE`, and print the value of its final expression", func(s string) error { setCode(s); return nil })
	return flags.Bool("version", false, "the same as desc version")
}

func run(args []string) error {
	opts := defaultOptions()
	var code *string
	flags := opts.flagSet()
	showVersion := topFlags(flags, func(s string) { code = &s })
	if err := flags.Parse(args); err != nil {
		return flagFailure(err, func() { printUsage(flags) })
	}
	args = flags.Args()
	if *showVersion {
		args = []string{"version"}
	}
	switch {
	case code != nil:
		return runWithArguments(opts, args, codeAction(*code))
	case len(args) == 0 && isTerminal(os.Stdin) && isTerminal(os.Stdout):
		if !opts.quiet {
			fmt.Printf("desc %s. Type ? for help, Ctrl-D to leave.\n", version)
		}
		limits := opts.limits()
		return prompt.Run(opts.newSession(os.Stdout, nil), limits)
	case len(args) == 0:
		return runWithArguments(opts, nil, fileAction("-"))
	case args[0] == "help":
		printUsage(flags)
		return nil
	}
	if i := slices.IndexFunc(commands, func(c command) bool { return c.name == args[0] }); i >= 0 {
		return commands[i].run(opts, args[1:])
	}
	if err := checkScriptName(args[0]); err != nil {
		return err
	}
	return runWithArguments(opts, args[1:], fileAction(args[0]))
}

func (c command) run(opts *options, args []string) error {
	flags := opts.flagSet()
	act := c.setup(flags)
	operands, err := parseMixed(flags, args, false)
	if err != nil {
		return flagFailure(err, func() {
			fmt.Printf("Usage: desc %s %s\n\n%s.\n", c.name, c.operands, c.summary)
			printFlags(flags)
		})
	}
	if c.interactive {
		return act(context.Background(), opts, operands)
	}
	if c.timesEachItem {
		opts.timeout, opts.itemTimeout = 0, opts.timeout
	}
	return perform(act, opts, operands)
}

// runWithArguments takes the common flags out of args, and leaves the rest to a script.
func runWithArguments(opts *options, args []string, act action) error {
	operands, err := parseMixed(opts.flagSet(), args, true)
	if err != nil {
		return usagef("%v", err)
	}
	return perform(act, opts, operands)
}

func perform(act action, opts *options, operands []string) error {
	return opts.limits().Run(func(ctx context.Context) error { return act(ctx, opts, operands) })
}

func flagFailure(err error, printHelp func()) error {
	if errors.Is(err, flag.ErrHelp) {
		printHelp()
		return err
	}
	return usagef("%v", err)
}

func printUsage(flags *flag.FlagSet) {
	fmt.Print("desc: a scripting language for explicit descent on elliptic curves\n\nUsage:\n")
	line := func(call, summary string) { fmt.Printf("  desc %-30s %s\n", call, summary) }
	line("", "Start the prompt, or run standard input")
	line("FILE.desc [ARG...]", "Run a script, which finds the arguments in args")
	for _, c := range commands {
		line(c.name+" "+c.operands, c.summary)
	}
	printFlags(flags)
}
