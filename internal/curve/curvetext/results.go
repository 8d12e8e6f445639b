package curvetext

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"desc/internal/base/fault"
)

// This file reads what desc rank and desc sweep write, so that a hunt can go on from where it stopped.
// Only curves and points are taken. Bounds are proved again.

// object is a line of JSON, with its keys in order.
type object struct {
	keys   []string
	values map[string]json.RawMessage
}

func readObject(line string) (o object, ok bool) {
	if !strings.HasPrefix(strings.TrimSpace(line), "{") || json.Unmarshal([]byte(line), &o.values) != nil {
		return o, false
	}
	decoder := json.NewDecoder(strings.NewReader(line))
	for _, err := decoder.Token(); err == nil && decoder.More(); err = decoder.Decode(new(json.RawMessage)) {
		key, _ := decoder.Token() // the line is valid
		o.keys = append(o.keys, fmt.Sprint(key))
	}
	return o, true
}

func (o object) has(key string) bool { return o.text(key) != "" }

// text returns a string without its quotes, "" for null, and any other value as it was written.
func (o object) text(key string) string {
	var s string
	if json.Unmarshal(o.values[key], &s) == nil {
		return s
	}
	return string(o.values[key])
}

// curve returns the text of the curve. An undecided member of a sweep has it as curve, a conic as equation,
// and an error as input.
func (o object) curve() string {
	return cmp.Or(o.text("ainvs"), o.text("curve"), o.text("equation"), o.text("input"))
}

// skipsObject reports whether a line of a sweep file holds no curve, and counts the undecided members
// that it gives without their coefficients.
func (f *file) skipsObject(o object) bool {
	f.inSweep = f.inSweep || strings.HasPrefix(o.text("format"), "desc-") || o.has("checkpoint")
	if !f.inSweep || o.curve() != "" {
		return false
	}
	if o.has("undecided") {
		f.undecided++
	}
	return true
}

// resultKeys are those that desc works out again, or that say what the curve is.
var resultKeys = []string{"input", "error", "lower", "upper", "next", "field", "equation", "undecided", "ainvs", "curve", "points"}

func (f *file) fromObject(o object, e *Entry) {
	switch {
	case o.has("input"):
		e.Input = o.text("input")
	case f.inSweep:
		e.Input = fmt.Sprintf("s = %s, t = %s", o.text("s"), o.text("t"))
	}
	for _, key := range o.keys {
		if !slices.Contains(resultKeys, key) && !bytes.ContainsAny(o.values[key][:1], "[{") {
			e.Cells = append(e.Cells, Cell{key, o.text(key)})
		}
	}
	reader, err := f.ownField(o.text("field"))
	if e.Err = err; err != nil {
		return
	}
	if k := reader.Field; k != nil {
		o.values["ainvs"], o.values["points"] = spellOut(o.values["ainvs"], 1, k.Name()), spellOut(o.values["points"], 2, k.Name())
	}
	if e.Curve, e.Err = reader.Read(o.curve()); e.Err == nil {
		e.Points, e.Err = reader.known(e.Curve, o.text("points"))
	} else if o.has("error") {
		e.Err = fault.New(fault.Value, "%s", o.text("error")) // the input may be the row of a table, which needs its header
	}
}

// spellOut rewrites the numbers that stand depth lists deep in a JSON value. An element of a field is there
// as the list of its coefficients, constant term first, and becomes a polynomial in the generator.
func spellOut(value json.RawMessage, depth int, generator string) json.RawMessage {
	var items []json.RawMessage
	if json.Unmarshal(value, &items) != nil || len(items) == 0 {
		return value
	}
	parts := make([]string, len(items))
	for i, item := range items {
		if depth > 0 {
			parts[i] = string(spellOut(item, depth-1, generator))
		} else {
			parts[i] = fmt.Sprintf("(%s)*%s^%d", bytes.Trim(item, `"`), generator, i)
		}
	}
	if depth > 0 {
		return json.RawMessage("[" + strings.Join(parts, ", ") + "]")
	}
	return json.RawMessage(`"` + strings.Join(parts, " + ") + `"`)
}

// meantAsField matches what was written to name a number field, such as a polynomial, Q(i) or an LMFDB label.
var meantAsField = regexp.MustCompile(`\^|²|\*|(?:Q|ℚ|Field) *[[(][^)]|^\d+(?:\.\d+){3}$`)

// ownField returns the reader for an entry that has a cell named field, which may be about something else.
func (r Reader) ownField(cell string) (Reader, error) {
	if !meantAsField.MatchString(cell) {
		return r, nil
	}
	r, err := r.Over(cell)
	if err != nil {
		err = fmt.Errorf("field, %w", err)
	}
	return r, err
}

// PointsOn is Points over the field of a curve.
func (r Reader) PointsOn(c Curve, text string) ([]Point, error) {
	if r.Field != c.Field {
		r = Reader{Field: c.Field}
	}
	return r.Points(text)
}

var noPoints = regexp.MustCompile(`^\s*(?i:\d*|none|n/?a|-)\s*$`) // a count of points says nothing

// known reads the points that come with an entry.
func (r Reader) known(c Curve, text string) ([]Point, error) {
	if noPoints.MatchString(text) {
		return nil, nil
	}
	points, err := r.PointsOn(c, text)
	if err != nil {
		return nil, fmt.Errorf("points, %w", err)
	}
	return points, nil
}

var headline = regexp.MustCompile(`^(?:(?:\d+ <= )?rank [<>]?= \d+[^:]* for E|genus 0 for C): (.*)`)

// argument reads the printed proof of an interval: the curve in its first line, and the points in one of
// the indented lines that follow.
func (f *file) argument(e *Entry) {
	e.Input = headline.FindStringSubmatch(f.line(f.at))[1]
	e.Curve, e.Err = f.Read(e.Input)
	for f.at++; strings.HasPrefix(f.glimpse(f.at), "  "); f.at++ {
		if points, ok := strings.CutPrefix(f.line(f.at), "  Points: "); ok && e.Err == nil {
			e.Points, e.Err = f.known(e.Curve, points)
		}
	}
}
