package runtime_test

// This file imports only what a program outside the module can.

import (
	"context"
	"errors"
	"io/fs"
	"testing"

	"desc/builtins"
	"desc/lang"
	"desc/runtime"
)

func runEmbedded(ctx context.Context, code string) error {
	_, err := runtime.NewSession(runtime.Config{Predeclared: builtins.Predeclared()}).Run(ctx, &lang.Source{Name: "embedded", Text: code})
	return err
}

func TestAProgramReadsTheKindOfAnError(t *testing.T) {
	for code, want := range map[string]runtime.Kind{
		"1 +":                     runtime.KindSyntax,
		"unknown":                 runtime.KindName,
		`1 + "a"`:                 runtime.KindType,
		"curve([0, 0])":           runtime.KindValue,
		"[1][2]":                  runtime.KindIndex,
		"assert false":            runtime.KindAssertion,
		`error("it is singular")`: runtime.KindUser,
		`read_text("absent")`:     runtime.KindIO,
		"solve_norm(2, 7)":        runtime.KindInsoluble,
		"2^10^12":                 runtime.KindLimit,
	} {
		if err := runEmbedded(t.Context(), code); err == nil || runtime.KindOf(err) != want {
			t.Errorf("%s: got %v of kind %s, want %s", code, err, runtime.KindOf(err), want)
		}
	}
	if _, err := lang.Parse(&lang.Source{Text: ")"}); runtime.KindOf(err) != runtime.KindSyntax {
		t.Errorf("parsing gave %v", err)
	}
}

func TestAnErrorKeepsItsCause(t *testing.T) {
	err := runEmbedded(t.Context(), `fn f() { try { read_text("absent") } catch e { error(e) } }; f()`)
	if !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gave %v", err)
	}
	closing := errors.New("the host is closing")
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(closing)
	if err := runEmbedded(ctx, "while true { }"); !errors.Is(err, closing) {
		t.Errorf("a cancelled run gave %v", err)
	}
}
