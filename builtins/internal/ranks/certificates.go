package ranks

import (
	"context"
	"errors"
	"strings"

	"desc/builtins/internal/bind"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/rank"
	"desc/internal/rank/certificate"
	"desc/internal/rank/checker"
	"desc/runtime"
)

// Certificates writes and checks the proof of a rank.
func Certificates() bind.Subject {
	return bind.Subject{
		Title: "Certificates",
		Intro: "See [Certificates](certificates.md).",
		Builtins: []bind.Builtin{{
			Sig: "certificate(r, effort = 0)",
			Help: "A certificate for a rank interval over Q, as a record. Its text is the JSON that verify takes. " +
				"Its lower, upper and assumes are what that proves. If this is less than r, loss says why, and otherwise it is nil.",
			Example: "c = certificate(rank(curve([0, 900]))); [c.lower, c.upper, c.loss]", Output: "[0, 0, nil]",
			Run: bind.Fn2(certify),
		}, {
			Sig: "verify(text)",
			Help: "Checks a certificate, and gives a record of the ainvs, lower, upper and assumes that it proves, and the " +
				`theorems that it uses. One that is rejected is an error of kind "value", or "limit" if it is too large.`,
			Example: "verify(certificate(rank(curve([0, 0, 1, -7, 6]))).text).upper", Output: "3",
			Run: bind.Fn1(verify),
		}},
	}
}

func certify(ctx context.Context, r rankValue, effort int) (runtime.Value, error) {
	if effort < 0 || effort > rank.MaxEffort {
		return nil, fault.New(fault.Value, "the effort must lie in 0..%d, not %d", rank.MaxEffort, effort)
	}
	c, err := certificate.Of(ctx, r.r, effort)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	} else if err != nil {
		return nil, err
	}
	loss := runtime.Nil
	if c.Loss != "" {
		loss = runtime.Str(c.Loss)
	}
	return claimRecord(c.Claim).Set("loss", loss).Set("text", runtime.Str(c.Text)), nil
}

func verify(ctx context.Context, text string) (runtime.Value, error) {
	var verdict *checker.Verdict
	for w, err := range checker.Read(strings.NewReader(text)) {
		if verdict != nil {
			return nil, fault.New(fault.Value, "verify takes one certificate: give it each line of a file in turn")
		}
		if err == nil {
			verdict, err = checker.Verify(ctx, w)
		}
		switch {
		case ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case errors.Is(err, checker.ErrLimit):
			return nil, fault.New(fault.Limit, "%w", err)
		case err != nil:
			return nil, fault.New(fault.Value, "rejected: %w", err)
		}
	}
	return claimRecord(verdict.Claim).Set("theorems", bind.ValueOf(verdict.Theorems)), nil
}

func claimRecord(c checker.Claim) *runtime.Record {
	ainvs := seq.Map(c.Ainvs, func(a checker.Rat) runtime.Value { return runtime.NewRat(a.Big()) })
	upper := runtime.Nil
	if c.Upper != nil {
		upper = runtime.Int(*c.Upper)
	}
	record := new(runtime.Record).Set("ainvs", runtime.NewList(ainvs...))
	return record.Set("lower", runtime.Int(c.Lower)).Set("upper", upper).Set("assumes", bind.ValueOf(c.Assumes))
}
