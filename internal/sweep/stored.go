package sweep

import (
	"encoding/json"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
)

// stored is what a line knows of its curve.
type stored struct {
	curve    *ec.Curve // nil if the family's script gave none
	points   []ec.Point
	primes   []*big.Int // not yet tested
	sections int        // how many of the points came with the family
}

// shape returns nil unless the family is built in.
func (p Parameters) shape() *shape {
	if p.Digest != "" {
		return nil
	}
	return shapes[p.Family]
}

// storedIn reads a record of a file with these parameters. It leaves out the sections of a surface.
func (p Parameters) storedIn(r Record) (c stored, err error) {
	var line struct {
		Ainvs, Curve, Primes []rational
		Points               [][2]rational
		Sections             int
	}
	if err := json.Unmarshal([]byte(r.Line), &line); err != nil {
		return c, err
	}
	ainvs := slices.Concat(line.Ainvs, line.Curve)
	switch numbers := slices.Concat(ainvs, line.Primes); {
	case slices.ContainsFunc(numbers, func(q rational) bool { return !q.read }):
		err = fault.New(fault.Syntax, "a number is missing")
	case len(ainvs) == 5:
		c.curve, err = ec.New([5]nf.Elem(seq.Map(ainvs, func(q rational) nf.Elem { return q.Elem })))
	case p.shape() != nil:
		c.curve, err = p.shape().model(r.S, r.T)
	}
	if c.curve == nil || err != nil {
		return c, err
	}
	for _, xy := range line.Points {
		if !xy[0].read || !xy[1].read {
			return c, fault.New(fault.Syntax, "a point needs two coordinates")
		}
		point, err := c.curve.Point(xy[0].Elem, xy[1].Elem)
		if err != nil {
			return c, err
		}
		c.points = append(c.points, point)
	}
	c.primes, c.sections = seq.Map(line.Primes, rational.Num), line.Sections
	return c, nil
}

// rational is a number in a file, where long integers and fractions are in quotes.
type rational struct {
	nf.Elem
	read bool
}

var rationalText = regexp.MustCompile(`^-?\d+(/\d+)?$`)

func (q *rational) UnmarshalJSON(data []byte) error {
	if text := strings.Trim(string(data), `"`); rationalText.MatchString(text) {
		if value, ok := new(big.Rat).SetString(text); ok {
			q.Elem, q.read = nf.Rat(value), true
			return nil
		}
	}
	return fault.New(fault.Syntax, "%.40s is not a rational number", data)
}

func rationals(numbers ...nf.Elem) []rational {
	return seq.Map(numbers, func(q nf.Elem) rational { return rational{q, true} })
}

func (q rational) MarshalJSON() ([]byte, error) {
	if q.IsInt() && q.Num().BitLen() <= 53 {
		return []byte(q.String()), nil
	}
	return strconv.AppendQuote(nil, q.String()), nil
}
