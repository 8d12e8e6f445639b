package curvetext

import (
	"fmt"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
)

// Point is a point as it was written. A pair has Z = 1, and the origin is (0 : 1 : 0).
type Point struct{ X, Y, Z nf.Elem }

func zero() Point { return Point{nf.Int(0), nf.Int(1), nf.Int(0)} }

func (p Point) String() string {
	if p.Z.IsOne() {
		return "(" + p.X.String() + ", " + p.Y.String() + ")"
	}
	return "(" + p.X.String() + " : " + p.Y.String() + " : " + p.Z.String() + ")"
}

var (
	// pointLabel is a heading or a name: "Torsion points:", "P_1 =", "pts :=", "Generator 1 is", "1.", "[E |".
	pointLabel = anchored(`[A-Za-z][A-Za-z ]*:(?: |$)|[A-Za-z]\w*(?:\{\w+\}|\[\d+\]|\(\d+\))? *:?=|Generator \d+ is|\d+[.)] |[A-Z]\w*(?:\([\w()]*\))? *\|`)
	// pointMaker is Magma's E! or the E of Sage's E(x, y) and E.point(...).
	pointMaker = anchored(`[A-Z]\w*(?:\(\w*\))? *! *([[0])|[A-Z]\w*(?:\.point)?(\()`)
	// pointRemark is what Magma's Generators and mwrank print after points.
	pointRemark = anchored(`(?:true|false)\b|(?:with )?height [\d.]+`)
	origin      = anchored(`O\b|\[ *0 *\]|\( *0 *\)`)
	jsonOrigin  = anchored(`\[\]`)
	rankByGP    = anchored(`\[ *\d+ *, *\d+ *, *\d+ *, *\[`) // the bounds and Sha, before the points
	barePair    = anchored(`[-+]?\d[\d/]* *[, ] *[-+]?\d[\d/]* *$`)
	betweenThem = anchored(`"""[a-z]*|[,;@."]`) // three quotes are what a fence of Markdown has become
)

// Points reads any number of points, as pairs or projective triples, in lists or one after another.
// It takes them as desc, GP, Sage, Magma and mwrank print them, and as pages of records name them.
// It does not ask on what curve they lie.
func (r Reader) Points(text string) ([]Point, error) {
	p := r.parser(text, 1)
	p.inList = true
	for p.match(prompt) != nil {
	}
	var points []Point
	if p.sees(barePair) {
		entries := strings.FieldsFunc(p.text[p.at:], func(c rune) bool { return c == ',' || c == ' ' })
		return r.Points("(" + entries[0] + ", " + entries[1] + ")")
	}
	if p.points(&points, ""); p.err != nil {
		return nil, p.err
	}
	return points, nil
}

// on returns the reader for the points of a curve.
func (r Reader) on(c Curve) Reader {
	if r.Field != c.Field {
		return Reader{Field: c.Field}
	}
	return r
}

// PointsOn is Points over the field of a curve.
func (r Reader) PointsOn(c Curve, text string) ([]Point, error) { return r.on(c).Points(text) }

// OnePoint reads a single point, also as json writes it.
func (r Reader) OnePoint(text string) (Point, error) {
	if p, err := r.jsonPoint([]byte(text)); err == nil {
		return p, nil
	}
	points, err := r.Points(text)
	if err == nil && len(points) != 1 {
		err = fault.New(fault.Value, "expected one point, and the text holds %d", len(points))
	}
	if err != nil {
		return Point{}, err
	}
	return points[0], nil
}

// CheckedPoints is Points, and also takes what json writes for a point or a list of points. Over a field that
// may be ambiguous: [[0,1],[1,0]] is two points, or the point (w, 1). The reading that check accepts counts.
func CheckedPoints[P any](r Reader, text string, check func([]Point) ([]P, error)) (result []P, err error) {
	given, err := r.Points(text)
	if err == nil {
		result, err = check(given)
	}
	if r.Field == nil || strings.TrimSpace(text) == "[]" {
		return result, err
	}
	var readings [][]Point
	if p, err := r.jsonPoint([]byte(text)); err == nil {
		readings = append(readings, []Point{p})
	}
	if points, err := r.jsonPoints(text); err == nil {
		readings = append(readings, points)
	}
	for _, other := range readings {
		checked, failure := check(other)
		if failure == nil && err == nil && fmt.Sprint(other) != fmt.Sprint(given) {
			return nil, fault.New(fault.Value, "this could be %.100v or %.100v; write each point as (x, y)", fmt.Sprint(given), fmt.Sprint(other))
		} else if failure == nil {
			given, result, err = other, checked, nil
		}
	}
	return result, err
}

// points reads as far as the closing bracket, or for "" to the end.
func (p *parser) points(found *[]Point, closer string) {
	if p.depth++; p.depth > maxNesting {
		p.fail(p.at, fault.Limit, "this is nested more than %d deep", maxNesting)
	}
	defer func() { p.depth-- }()
	for p.peek() != 0 && (closer == "" || !strings.HasPrefix(p.text[p.at:], closer)) {
		if p.match(betweenThem) != nil || p.match(pointRemark) != nil || p.match(pointLabel) != nil {
			continue
		}
		if groups := p.match(pointMaker); groups != nil {
			if groups[1] == "0" {
				*found = append(*found, zero())
				continue
			}
			p.at--
		}
		switch inner := listClosers[p.peek()]; {
		case p.match(origin) != nil || closer != "" && p.match(jsonOrigin) != nil:
			*found = append(*found, zero())
		case inner == "":
			p.expected("a point, such as [x, y] or (x : y : z)")
		case p.match(rankByGP) != nil:
			p.points(found, "]")
			p.need("]")
		case p.holdsCoordinates():
			*found = append(*found, p.point(inner))
		default:
			p.at++
			p.points(found, inner)
		}
	}
	p.need(closer)
}

// holdsCoordinates reports whether the bracket ahead holds numbers rather than points. A second round
// bracket opens a point if it has a separator inside, and otherwise an expression such as (1 + w)/2.
func (p *parser) holdsCoordinates() bool {
	at := p.at
	defer func() { p.at = at }()
	p.at++
	c := p.peek()
	if c == '(' {
		end, state := p.at+1, nesting{depth: 1}
		for ; end < len(p.text) && state.depth > 0; end++ {
			state.add(rune(p.text[end]))
		}
		inside := p.text[p.at:end]
		return !strings.Contains(inside, ":") && strings.Count(inside, ",") <= strings.Count(inside, "Mod(") && !p.sees(origin)
	}
	_, named := p.symbol()
	return isDigit(c) || strings.IndexByte(`-+"\`, c) >= 0 || named > 0 || p.sees(gpResidue)
}

func (p *parser) point(closer string) Point {
	at := p.at
	p.at++
	entries := []nf.Elem{p.entry()}
	for p.take(",") || p.take(":") || p.take(";") {
		entries = append(entries, p.entry())
	}
	if !p.take(closer) {
		p.expected("a comma or " + closer)
	}
	if len(entries) == 2 {
		entries = append(entries, nf.Int(1))
	}
	if len(entries) != 3 {
		p.fail(at, fault.Value, "a point has two coordinates, or three projective ones, and this has %d", len(entries))
		return Point{}
	}
	return Point{entries[0], entries[1], entries[2]}
}
