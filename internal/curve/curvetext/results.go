package curvetext

import (
	"fmt"
	"strings"
)

// This file reads what desc rank and desc sweep write, so that a hunt can go on from where it stopped.
// Only curves and points are taken. Bounds are proved again.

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

// meantAsField matches what was written to name a number field, such as a polynomial, Q(i) or an LMFDB label.
var meantAsField = newPattern(`\^|²|\*|(?:Q|ℚ|Field|GF) *[[(][^)]|^F_\d|^\{|^\d+(?:\.\d+){3}$`)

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

var noPoints = newPattern(`^\s*(?i:\d*|none|n/?a|-)\s*$`) // a count of points says nothing

// addPoints reads the points that come with an entry.
func (r Reader) addPoints(e *Entry, text string) {
	if noPoints.MatchString(text) || e.Family != nil { // only scripts take such curves, and they ask for no points
		return
	}
	points, err := r.PointsOn(e.Curve, text)
	if e.Points = append(e.Points, points...); err != nil {
		e.Err = fmt.Errorf("points, %w", err)
	}
}

var headline = newPattern(`^(?:(?:\d+ <= )?rank [<>]?= \d+[^:]* for E|genus 0 for C): (.*)`)

// argument reads the printed proof of an interval: the curve in its first line, and the points in one of
// the indented lines that follow.
func (f *file) argument(e *Entry) {
	e.Input = headline.FindStringSubmatch(f.line(f.at))[1]
	e.Curve, e.Err = f.Read(e.Input)
	for f.at++; strings.HasPrefix(f.glimpse(f.at), "  "); f.at++ {
		if points, ok := strings.CutPrefix(f.line(f.at), "  Points: "); ok && e.Err == nil {
			f.addPoints(e, points)
		}
	}
}
