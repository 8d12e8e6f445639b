package curvetext

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// This file reads JSON: curves, points and fields as json writes them, and objects that hold many curves.

// object is a JSON object, with its keys in order.
type object struct {
	keys   []string
	values map[string]json.RawMessage
}

func readObject(text string) (o object, ok bool) {
	if !strings.HasPrefix(strings.TrimSpace(text), "{") || json.Unmarshal([]byte(text), &o.values) != nil {
		return o, false
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	for _, err := decoder.Token(); err == nil && decoder.More(); err = decoder.Decode(new(json.RawMessage)) {
		key, _ := decoder.Token() // the text is valid
		o.keys = append(o.keys, fmt.Sprint(key))
	}
	return o, true
}

func (o object) has(key string) bool { return o.text(key) != "" }

func (o object) text(key string) string { return unquoted(o.values[key]) }

// unquoted returns a string without its quotes, "" for null, and any other value as it was written.
func unquoted(value json.RawMessage) string {
	var s string
	if json.Unmarshal(value, &s) == nil {
		return s
	}
	return string(value)
}

// array returns the items of a JSON array.
func array(value json.RawMessage) (items []json.RawMessage, ok bool) {
	return items, isArray(bytes.TrimSpace(value)) && json.Unmarshal(value, &items) == nil
}

func isArray(value json.RawMessage) bool { return bytes.HasPrefix(value, []byte("[")) }

// curve returns the text of the curve. An undecided member of a sweep has it as curve, a conic as equation,
// and an error as input.
func (o object) curve() string {
	return cmp.Or(o.text("ainvs"), o.text("curve"), o.text("equation"), o.text("input"))
}

var objectStart = newPattern(`^\s*\{\s*(?:"[^"]*"\s*:|$)`)

// document reads a JSON object that starts on the current line, and moves past it. It returns nil if there is none.
func (f *file) document() []Entry {
	start, end := f.at, f.at+1
	if !objectStart.MatchString(f.line(start)) {
		return nil
	}
	first := strings.TrimSpace(f.line(start))
	o, ok := readObject(strings.TrimSuffix(first, ","))
	// A line of JSON Lines that is cut short does not take the next one with it.
	if !ok && strings.Count(first, "{") > strings.Count(first, "}") && (strings.HasSuffix(first, "[") || !strings.HasPrefix(f.line(end), "{")) {
		end = f.gather(&splitter{level: 1})
		o, ok = readObject(f.text(start, end))
	}
	text := f.text(start, end)
	syntax, isBroken := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), new(json.RawMessage)))
	switch {
	case ok:
		f.at = end
		return f.objectEntries(o, item{text, start + 1})
	case !isBroken || f.isCurveText(text) || !strings.Contains(text, `":`):
		return nil
	}
	f.at = end
	line := start + 1 + strings.Count(text[:max(0, syntax.Offset-1)], "\n")
	return []Entry{failed(line, f.line(line-1), "this is not JSON: %v", syntax)}
}

// objectEntries returns the curve of an object, and those that it holds. There is at least one entry.
func (r Reader) objectEntries(o object, it item) (entries []Entry) {
	if len(o.keys) > len(o.values) {
		return []Entry{failed(it.line, it.text, "this JSON object has a key twice")}
	}
	if o.curve() != "" {
		entries = append(entries, r.fromObject(o, it))
	}
	if o.curve() == "" || !o.has("steps") { // the curves of a proof are not input
		entries = append(entries, r.members(o, it)...)
	}
	if entries == nil {
		return []Entry{failed(it.line, it.text, `this JSON object has no curve: expected the key "ainvs", "equation" or "curves"`)}
	}
	return entries
}

// members returns the curves in a list called curves. If the object is not a curve itself, it also returns those
// of the objects further inside that have ainvs.
func (r Reader) members(o object, outer item) (entries []Entry) {
	for _, key := range o.keys {
		text := string(o.values[key])
		isCurves := key == "curves" || key == "data" && o.curve() == ""
		holdsSome := o.curve() == "" && strings.Contains(text, `"ainvs"`)
		if !isCurves && !holdsSome {
			continue
		}
		before, _, _ := strings.Cut(outer.text, text)
		it := item{text, outer.line + strings.Count(before, "\n")}
		if inner, ok := readObject(text); ok && isCurves && inner.curve() == "" { // curves by their names
			for _, name := range inner.keys {
				entries = append(entries, r.items([]item{{string(inner.values[name]), it.line}}, nil)...)
			}
		} else if ok {
			entries = append(entries, r.objectEntries(inner, it)...)
		} else if isArray(o.values[key]) {
			items, _ := split(text, it.line)
			entries = append(entries, r.items(items, nil)...)
		}
	}
	return entries
}

// resultKeys are those that desc works out again, or that say what the curve is.
var resultKeys = []string{"input", "error", "lower", "upper", "next", "field", "equation", "undecided", "ainvs", "curve", "points"}

func (r Reader) fromObject(o object, it item) Entry {
	e := Entry{Line: it.line, Input: oneLine(it.text)}
	if o.has("input") {
		e.Input = o.text("input")
	}
	for _, key := range o.keys {
		if !slices.Contains(resultKeys, key) && !bytes.ContainsAny(o.values[key][:1], "[{") {
			e.Cells = append(e.Cells, Cell{key, o.text(key)})
		}
	}
	if r, e.Err = r.ownField(o.text("field")); e.Err != nil {
		return e
	}
	if e.Curve, e.Err = r.Read(o.curve()); e.Err != nil {
		if o.has("error") {
			e.Err = fault.New(fault.Value, "%s", o.text("error")) // the input may be the row of a table, which needs its header
		}
		return e
	}
	text := cmp.Or(o.text("points"), o.text("generators"), o.text("gens"))
	if points, err := r.on(e.Curve).jsonPoints(text); err == nil {
		e.Points = append(e.Points, points...)
	} else {
		r.addPoints(&e, text)
	}
	return e
}

// readJSON reads the forms of a curve that only JSON has: an object, or a list with the elements of a field as lists.
func (r Reader) readJSON(text string, line int) (c Curve, ok bool, err error) {
	if o, ok := readObject(text); ok {
		entries := r.objectEntries(o, item{text, line})
		if len(entries) > 1 {
			return c, true, fault.New(fault.Value, "expected one curve, and this JSON holds %d", len(entries))
		}
		return entries[0].Curve, true, entries[0].Err
	}
	if r.Field == nil {
		return c, false, nil
	}
	items, _ := array([]byte(text))
	if n := len(items); n != 2 && n != len(c.Ainvs) || !slices.ContainsFunc(items, isArray) {
		return c, false, nil
	}
	a, err := r.elements(items)
	if err != nil {
		return c, true, err
	}
	c = r.curveOver()
	c.Ainvs = [5]nf.Elem{nf.Int(0), nf.Int(0), nf.Int(0)}
	copy(c.Ainvs[len(c.Ainvs)-len(a):], a)
	return c, true, nil
}

func (r Reader) elements(values []json.RawMessage) ([]nf.Elem, error) {
	return seq.Try(values, r.element)
}

// element reads a number, or the coefficients of an element, constant term first. The depth of the lists says
// in which field of the tower it lies.
func (r Reader) element(value json.RawMessage) (nf.Elem, error) {
	items, ok := array(value)
	if !ok {
		p := r.parser(unquoted(value), 1)
		p.inList = true
		a := p.entry()
		if p.peek() != 0 {
			p.expected("the end of the number")
		}
		return a, p.err
	}
	coeffs, err := r.elements(items)
	if err != nil {
		return nf.Elem{}, err
	}
	base := nf.Q
	for i, c := range coeffs {
		if isArray(items[i]) {
			base = nf.Common(base, c.Field())
		}
	}
	k := r.Field
	for k != nil && k.Base() != base {
		k = k.Base()
	}
	if k == nil || len(coeffs) == 0 || len(coeffs) > k.Degree() || slices.ContainsFunc(coeffs, func(c nf.Elem) bool { return !base.Contains(c.Field()) }) {
		return nf.Elem{}, fault.New(fault.Value, "%.60s is not an element of the field, by its coefficients", value)
	}
	return k.FromCoeffs(coeffs...), nil
}

var errNotPoints = errors.New("not points in JSON")

// jsonPoint reads [x, y], [x, y, z], or [] for the origin.
func (r Reader) jsonPoint(value json.RawMessage) (Point, error) {
	items, ok := array(value)
	if !ok || len(items) == 1 || len(items) > 3 {
		return Point{}, errNotPoints
	} else if len(items) == 0 {
		return zero(), nil
	}
	a, err := r.elements(items)
	a = append(a, nf.Int(1))
	return Point{a[0], a[1], a[2]}, err
}

func (r Reader) jsonPoints(text string) (points []Point, err error) {
	items, ok := array([]byte(text))
	if !ok {
		return nil, errNotPoints
	}
	return seq.Try(items, r.jsonPoint)
}

// jsonField reads a field as json writes it: its base, its generator and its polynomial.
func jsonField(o object) (r Reader, err error) {
	if base, ok := readObject(o.text("base")); ok {
		r, err = jsonField(base)
	} else if o.text("base") != "Q" {
		err = fault.New(fault.Syntax, `expected a field with the keys "base", "gen" and "polynomial"`)
	}
	if err != nil {
		return r, err
	}
	items, _ := array(o.values["polynomial"])
	modulus, err := r.elements(items)
	if err != nil {
		return r, err
	}
	return r.extended(modulus, o.text("gen"))
}
