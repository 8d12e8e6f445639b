package sweep

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
)

// Record is the line of one curve: a survivor, an undecided curve, or a result of the second stage.
type Record struct {
	S, T    int
	Lower   int  // 0 until the second stage
	Upper   *int // nil if undecided
	Score   float64
	Assumes []string
	Reason  string // why it is undecided
	Line    string
	curve   curveKey
}

// curveKey is a digest of the minimal model, and zero for an undecided curve.
type curveKey [16]byte

// inOrder is the order of the records in a file. The first stage has no scores.
func inOrder(a, b Record) int { return cmp.Or(cmp.Compare(b.Score, a.Score), a.T-b.T, a.S-b.S) }

// line is any line after the first.
type line struct {
	Checkpoint *checkpoint       `json:"checkpoint"`
	S          *int              `json:"s"`
	T          *int              `json:"t"`
	Lower      int               `json:"lower"`
	Upper      *int              `json:"upper"`
	Score      float64           `json:"score"`
	Ainvs      []json.RawMessage `json:"ainvs"`
	Assumes    []string          `json:"assumes"`
	Undecided  *string           `json:"undecided"`
}

func (l line) record(text string) (Record, bool) {
	if l.S == nil || l.T == nil || (l.Undecided == nil) == (len(l.Ainvs) != 5 || l.Upper == nil) {
		return Record{}, false
	}
	r := Record{S: *l.S, T: *l.T, Lower: l.Lower, Upper: l.Upper, Score: l.Score, Assumes: l.Assumes, Line: text}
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

// undecided adds the reason, and the curve if there is one. Only a curve with a bound has the member ainvs.
func (f fields) undecided(e *ec.Curve, reason error) fields {
	if e != nil {
		coefficients, _ := json.Marshal(nf.Each(e.Ainvs(), nf.Elem.String)) // strings cannot fail
		f = append(f, field{"curve", coefficients})
	}
	text, _ := json.Marshal(reason.Error())
	return append(f, field{"undecided", text})
}

func (f fields) String() string {
	return "{" + strings.Join(nf.Each(f, func(member field) string { return fmt.Sprintf("%q:%s", member.name, member.value) }), ",") + "}"
}
