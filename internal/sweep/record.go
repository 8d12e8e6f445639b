package sweep

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
)

// Record is the line of one curve: a survivor, an undecided curve, or a result of the second stage.
type Record struct {
	S, T         int
	Lower        int  // 0 until the second stage
	Upper        *int // nil if there is no bound, as for an undecided curve
	Score        float64
	Height       float64 // in the second stage; see sizeFields
	LogConductor float64 // the same, and 0 if it is not known
	Assumes      []string
	Reason       string // why it is undecided, or why its second stage was stopped
	Line         string
	curve        curveKey
}

// curveKey is a digest of the minimal model, and zero for an undecided curve.
type curveKey [16]byte

// IsUndecided reports whether the work on the curve failed before it had a minimal model and bounds to record.
func (r Record) IsUndecided() bool { return r.curve == curveKey{} }

// inBoxOrder is the order of the records in a file of the first stage, and inOrder that in one of the second.
func inBoxOrder(a, b Record) int { return cmp.Or(a.T-b.T, a.S-b.S) }
func inOrder(a, b Record) int    { return cmp.Or(cmp.Compare(b.Score, a.Score), inBoxOrder(a, b)) }

// line is any line after the first.
type line struct {
	Checkpoint *checkpoint       `json:"checkpoint"`
	S          *int              `json:"s"`
	T          *int              `json:"t"`
	Lower      int               `json:"lower"`
	Upper      *int              `json:"upper"`
	Score      float64           `json:"score"`
	Height     float64           `json:"height"`
	Conductor  rational          `json:"conductor"`
	Ainvs      []json.RawMessage `json:"ainvs"`
	Assumes    []string          `json:"assumes"`
	Stopped    string            `json:"stopped"`
	Undecided  *string           `json:"undecided"`
}

func (l line) record(text string) (Record, bool) {
	if l.S == nil || l.T == nil || (l.Undecided == nil) == (len(l.Ainvs) != 5) {
		return Record{}, false
	}
	r := Record{S: *l.S, T: *l.T, Lower: l.Lower, Upper: l.Upper, Score: l.Score, Assumes: l.Assumes, Reason: l.Stopped, Line: text}
	if r.Height = l.Height; l.Conductor.read {
		r.LogConductor = arith.LogAbs(l.Conductor.Num())
	}
	if l.Undecided == nil {
		sum := sha256.Sum256(fmt.Appendf(nil, "%s", l.Ainvs))
		r.curve = curveKey(sum[:16])
	} else {
		r.Upper, r.Reason = nil, *l.Undecided
	}
	return r, true
}

// fields is a JSON object whose members keep their order.
type fields []field

type field struct {
	name  string
	value json.RawMessage
}

func parseFields(text string) (f fields, err error) {
	var members map[string]json.RawMessage
	err = json.Unmarshal([]byte(text), &members)
	for name, value := range members {
		f = append(f, field{name, value})
	}
	return f, err
}

func pairFields(s, t int) fields {
	return fields{{"s", fmt.Append(nil, s)}, {"t", fmt.Append(nil, t)}}
}

// get returns nil for a member that is missing.
func (f fields) get(name string) json.RawMessage {
	if i := slices.IndexFunc(f, func(member field) bool { return member.name == name }); i >= 0 {
		return f[i].value
	}
	return nil
}

// from adds those of the named members that another object has.
func (f fields) from(other fields, names ...string) fields {
	for _, name := range names {
		if value := other.get(name); value != nil {
			f = append(f, field{name, value})
		}
	}
	return f
}

// with adds a member, whose value is made of numbers and strings.
func (f fields) with(name string, value any) fields {
	text, _ := json.Marshal(value) // such a value cannot fail
	return append(f, field{name, text})
}

// undecided adds the reason, and the curve if there is one, with its points. Only a minimal model is called ainvs.
func (f fields) undecided(e *ec.Curve, points []ec.Point, reason error) fields {
	if e != nil {
		f = f.with("curve", seq.Map(e.Ainvs(), nf.Elem.String)).withPoints(points)
	}
	return f.with("undecided", reason.Error())
}

func (f fields) withPoints(points []ec.Point) fields {
	if len(points) == 0 {
		return f
	}
	return f.with("points", seq.Map(points, func(p ec.Point) []rational { return rationals(p.X, p.Y) }))
}

// withPrimes adds the known primes of the discriminant that would take time to find again.
func (f fields) withPrimes(e *ec.Curve) fields {
	const easyBits = 40
	var hard []nf.Elem
	for _, p := range e.Primes.Known() {
		if p.BitLen() > easyBits && e.Disc.Valuation(p) != 0 {
			hard = append(hard, nf.Big(p))
		}
	}
	if hard == nil {
		return f
	}
	return f.with("primes", rationals(hard...))
}

// unbounded returns the members that stand for a minimal model on which no descent has been tried.
func unbounded(e *ec.Curve) fields {
	return fields{}.with("ainvs", rationals(e.Ainvs()...)).with("upper", nil).with("steps", []int{}).with("assumes", []int{})
}

func (f fields) String() string {
	return "{" + strings.Join(seq.Map(f, func(member field) string { return fmt.Sprintf("%q:%s", member.name, member.value) }), ",") + "}"
}
