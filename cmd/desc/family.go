package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"desc/builtins"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/sweep"
	"desc/runtime"
)

// loadFamily returns a built-in family, or that of a script: a function family(s, t), or a curve over Q(t).
func loadFamily(ctx context.Context, opts *options, name string) (sweep.Family, error) {
	family, builtin := sweep.Builtin(name)
	if builtin {
		return family, nil
	}
	if _, err := os.Stat(name); err != nil && !strings.HasSuffix(name, ".desc") {
		return family, usagef("there is no family %s: use %s, or a .desc file", name, strings.Join(sweep.Names, ", "))
	}
	src, err := runtime.ReadSource(name)
	if err != nil {
		return family, err
	}
	session := opts.newSession(os.Stderr, nil)
	if _, err := session.Run(ctx, src); err != nil {
		return family, err
	}
	e, sections, err := builtins.SurfaceOf(session.Context(ctx), session.Get("family"), session.Get("sections"))
	if err != nil {
		return family, fault.New(fault.KindOf(err), "%s: %w", name, err)
	} else if e != nil {
		return sweep.OfSurface(ctx, filepath.Base(name), e, sections)
	}
	f, ok := session.Get("family").(runtime.Callable)
	if !ok {
		return family, fault.New(fault.Name, "%s must define fn family(s, t), which returns a curve, or family as a curve over Q(t)", name)
	}
	// The function may change the script's variables, so one call runs at a time.
	var turn sync.Mutex
	member := func(ctx context.Context, s, t int) (*ec.Curve, []ec.Point, error) {
		turn.Lock()
		defer turn.Unlock()
		ctx = session.Context(ctx)
		v, err := runtime.Call(ctx, f, runtime.Int(s), runtime.Int(t))
		switch {
		case errors.Is(err, fault.ErrSingular):
			return nil, nil, nil
		case err != nil:
			return nil, nil, err
		case v == runtime.Nil:
			return nil, nil, sweep.ErrSkipped
		}
		return builtins.MemberOf(ctx, v)
	}
	family = sweep.Family{Name: filepath.Base(name), Digest: digest(src.Text), Curve: member}
	if texts := session.Imported(); texts != nil {
		family.Imports = digest(strings.Join(texts, "\x00"))
	}
	return family, nil
}

func digest(text string) string { return fmt.Sprintf("%.8x", sha256.Sum256([]byte(text))) }
