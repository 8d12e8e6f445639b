package checker

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/big"
	"strings"
)

// This file reads and writes. It has no mathematics.

// parse reads an integer in decimal digits.
func parse(text string) (*big.Int, error) {
	if len(strings.TrimPrefix(text, "-")) > MaxDigits {
		return nil, fmt.Errorf("%.20s... is %w", text, pastLimit(MaxDigits, "digits"))
	}
	n, ok := new(big.Int).SetString(text, 10)
	if !ok {
		return nil, fmt.Errorf("%.40q is not an integer", text)
	}
	return n, nil
}

// UnmarshalJSON reads an integer, in quotes or not.
func (x *Int) UnmarshalJSON(data []byte) (err error) {
	x.value, err = parse(strings.Trim(string(data), `"`))
	return err
}

// UnmarshalJSON reads an integer, or a fraction such as "-3/4".
func (q *Rat) UnmarshalJSON(data []byte) error {
	above, below, isFraction := strings.Cut(strings.Trim(string(data), `"`), "/")
	if !isFraction {
		below = "1"
	}
	x, err := parse(above)
	if err != nil {
		return err
	}
	z, err := parse(below)
	if err != nil {
		return err
	}
	if z.Sign() <= 0 {
		return fmt.Errorf("the denominator of %.40s is not positive", data)
	}
	q.value = new(big.Rat).SetFrac(x, z)
	return nil
}

// MarshalJSON writes an integer beyond 2^53 in quotes, since many readers would round it.
func (x Int) MarshalJSON() ([]byte, error) {
	if x.Big().BitLen() > 53 {
		return json.Marshal(x.Big().String())
	}
	return x.Big().MarshalJSON()
}

// MarshalJSON writes a fraction in quotes.
func (q Rat) MarshalJSON() ([]byte, error) {
	if x, z := q.parts(); z.equal(one) {
		return x.MarshalJSON()
	}
	return json.Marshal(q.Big().String())
}

// String is for messages, and leaves out the middle of a long number.
func (x Int) String() string { return shorten(x.Big().String()) }

// String is for messages, and leaves out the middle of a long number.
func (q Rat) String() string { return shorten(q.Big().RatString()) }

func shorten(text string) string {
	if len(text) > 50 {
		return text[:20] + "..." + text[len(text)-20:]
	}
	return text
}

// Read yields the certificates of a text, which follow each other. It ends at the first that is not JSON.
func Read(text io.Reader) iter.Seq2[*Certificate, error] {
	return func(yield func(*Certificate, error) bool) {
		limited := &io.LimitedReader{R: text}
		decoder := json.NewDecoder(limited)
		for first := true; ; first = false {
			var raw json.RawMessage
			limited.N = MaxBytes + 1
			switch err := decoder.Decode(&raw); {
			case limited.N == 0 || len(raw) > MaxBytes:
				yield(nil, fmt.Errorf("the certificate is %w", pastLimit(MaxBytes, "bytes")))
			case errors.Is(err, io.EOF) && first:
				yield(nil, errors.New("there is no certificate"))
			case errors.Is(err, io.EOF):
			case err != nil:
				yield(nil, notJSON(err))
			case yield(decode(raw)):
				continue
			}
			return
		}
	}
}

func notJSON(err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("the text is not JSON, near byte %d: %w", syntax.Offset, err)
	}
	return fmt.Errorf("the text cannot be read to its end: %w", err)
}

func decode(raw json.RawMessage) (*Certificate, error) {
	var head struct {
		Format  string
		Version int
	}
	if json.Unmarshal(raw, &head) != nil || head.Format != Format {
		return nil, fmt.Errorf(`this is not a certificate: it lacks "format": %q, or a version`, Format)
	}
	if head.Version != Version {
		return nil, fmt.Errorf("the certificate has version %d, and this checker reads version %d", head.Version, Version)
	}
	w, decoder := new(Certificate), json.NewDecoder(strings.NewReader(string(raw)))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(w); err != nil {
		if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return nil, fmt.Errorf("%s: a JSON %.40s does not belong here", mismatch.Field, mismatch.Value)
		}
		return nil, fmt.Errorf("the certificate cannot be read: %w", err)
	}
	return w, nil
}

// Interval writes the bounds, with their hypothesis.
func (c Claim) Interval() (text string) {
	switch {
	case c.Upper == nil:
		return fmt.Sprintf("rank >= %d", c.Lower)
	case c.Lower == *c.Upper:
		text = fmt.Sprintf("rank = %d", c.Lower)
	default:
		text = fmt.Sprintf("%d <= rank <= %d", c.Lower, *c.Upper)
	}
	if len(c.Assumes) > 0 {
		text += " (assuming GRH)"
	}
	return text
}

// String writes what has been proved, and from what.
func (v *Verdict) String() string {
	var ainvs []string
	for _, a := range v.Ainvs {
		ainvs = append(ainvs, a.Big().RatString())
	}
	text := fmt.Sprintf("Verified: %s for [%s]", v.Interval(), strings.Join(ainvs, ","))
	if len(v.Assumes) == 0 {
		text += "\n  It assumes no hypothesis."
	}
	if len(v.Theorems) > 0 {
		text += "\n  It uses:\n  - " + strings.Join(v.Theorems, "\n  - ")
	}
	return text
}

// Report verifies each certificate of a text, and writes a verdict or a rejection for each. It reports whether all
// were accepted. With asJSON it writes one object a line.
func Report(ctx context.Context, text io.Reader, out io.Writer, asJSON bool) (accepted bool, err error) {
	accepted = true
	count, encoder := 0, json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	for w, failure := range Read(text) {
		count++
		var verdict *Verdict
		if failure == nil {
			verdict, failure = Verify(ctx, w)
		}
		accepted = accepted && failure == nil
		switch {
		case ctx.Err() != nil:
			err = context.Cause(ctx)
		case failure != nil && asJSON:
			err = encoder.Encode(map[string]string{"error": failure.Error()})
		case failure != nil:
			_, err = fmt.Fprintf(out, "Rejected certificate %d: %v\n", count, failure)
		case asJSON:
			err = encoder.Encode(verdict)
		default:
			_, err = fmt.Fprintln(out, verdict)
		}
		if err != nil {
			return false, err
		}
	}
	return accepted, nil
}
