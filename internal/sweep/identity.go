package sweep

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"os"

	"desc/internal/base/fault"
	"desc/internal/curve/ec"
)

// Identity tells one script's family from another. The text of the script does not: its curves may come from
// a module or from a file of data.
type Identity struct {
	Sample  string `json:"sample"`            // a digest of the curves at fixed pairs; "" if one ran out of time
	Imports string `json:"imports,omitempty"` // a digest of the files that the script imports
}

// differs reports whether two families are known to give different curves in one box.
func (i *Identity) differs(other *Identity) bool {
	return i != nil && other != nil && i.Sample != "" && other.Sample != "" && i.Sample != other.Sample
}

// sameText reports whether two sweeps come from the same script and modules, as far as both record them.
func (p Parameters) sameText(other Parameters) bool {
	return p.Family == other.Family && p.Digest == other.Digest &&
		(p.Identity == nil || other.Identity == nil || p.Identity.Imports == other.Identity.Imports)
}

// fingerprint is a hash of a pair with its curve, and 0 if it has none. The sum over a set of pairs stands for
// the family on that set. It has 32 bits, so that every reader of JSON keeps it.
type fingerprint uint32

func fingerprintOf(s, t int, e *ec.Curve) fingerprint {
	if e == nil {
		return 0
	}
	sum := sha256.Sum256(fmt.Appendln(nil, s, t, e.Ainvs()))
	return fingerprint(binary.BigEndian.Uint32(sum[:]))
}

// isFingerprinted reports whether checkpoints hold the sum of the fingerprints of all the decided pairs.
func (p Parameters) isFingerprinted() bool {
	return p.Identity != nil && p.Score == nil && p.Second == nil
}

// Resumes returns the parameters under which the sweep goes on in the file at path, or an error if the file holds
// other curves than the family gives now. Check must have been called.
//
// The sample and a spread of the survivors are always compared. If the text has changed, so is every finished pair.
func (w *Sweep) Resumes(ctx context.Context, path string) (Parameters, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || w.Family.shape != nil {
		return w.Parameters, nil //nolint:nilerr // openOutput makes the file, or says why it cannot
	}
	var spread []Record
	open, n := map[[2]int]bool{}, 0
	stored, err := readFile(path, func(r Record) {
		if r.IsUndecided() {
			open[[2]int{r.S, r.T}] = true
		} else if n++; n%(1+n/sampleSize) == 0 { // all of the first, and then ever fewer
			spread = append(spread, r)
		}
	})
	if err != nil || stored.size == 0 || stored.Parameters.Digest == "" {
		return w.Parameters, err
	}
	old, p := stored.Parameters, w.Parameters
	changed := func(detail string) error {
		return fault.New(fault.Value, "%s holds another sweep: the family has changed, %s. Restore it, or choose another --out",
			path, detail)
	}
	if old.S == p.S && old.T == p.T && old.Identity.differs(p.Identity) {
		return p, changed("and gives other curves in this box")
	}
	p.Family, p.Digest, p.Identity = old.Family, old.Digest, old.Identity
	if w.scorer == nil { // the cuts are not known yet
		p.follow(old)
	}
	if err := old.mismatch(path, p); err != nil {
		return p, err
	}
	for _, r := range spread {
		if same, err := w.gives(ctx, r); err != nil || !same {
			return p, cmp.Or(err, changed(fmt.Sprintf("and gives another curve at (%d, %d)", r.S, r.T)))
		}
	}
	switch {
	case old.sameText(w.Parameters), p.Surface != nil: // the header holds the whole of a surface
		return p, nil
	case !old.isFingerprinted():
		return p, changed("in its name or its text")
	}
	if sum, err := w.replay(ctx, stored.state.Chunks, open); err != nil || sum != stored.state.Members {
		return p, cmp.Or(err, changed("and gives other curves at pairs that are finished"))
	}
	return p, nil
}

// curveAt returns nil for a pair that has no curve, for any reason of its own.
func (w *Sweep) curveAt(ctx context.Context, s, t int) (*ec.Curve, error) {
	limited, cancel := w.limit(ctx)
	defer cancel()
	e, _, err := w.Family.member(limited, s, t)
	if errors.As(err, new(*ScriptError)) || fault.Is(err, fault.Timeout) {
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	return e, context.Cause(ctx)
}

// gives reports whether the family has the curve of a survivor at its pair.
func (w *Sweep) gives(ctx context.Context, r Record) (bool, error) {
	stored, err := Parameters{}.storedIn(r)
	if err != nil {
		return false, fault.New(fault.Syntax, "the line for (%d, %d) is damaged: %v", r.S, r.T, err)
	}
	e, err := w.curveAt(ctx, r.S, r.T)
	if e == nil || err != nil {
		return false, err
	}
	_, same, err := e.IsomorphismTo(ctx, stored.curve)
	return same, err
}

// replay adds up the fingerprints of the first chunks, without the pairs that are open.
func (w *Sweep) replay(ctx context.Context, chunks int, open map[[2]int]bool) (sum fingerprint, err error) {
	for k := range min(chunks, w.chunks()) {
		c := w.chunk(k)
		for s := c.s[0]; s <= c.s[1]; s++ {
			if open[[2]int{s, c.t}] {
				continue
			}
			e, err := w.curveAt(ctx, s, c.t)
			if err != nil {
				return 0, err
			}
			sum += fingerprintOf(s, c.t, e)
		}
	}
	return sum, nil
}
