package curvetext

import (
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
)

var (
	listClosers   = map[byte]string{'(': ")", '[': "]", '{': "}", '<': ">"}
	universe      = anchored(rationals + ` *\|`) // of a Magma sequence
	fieldUniverse = anchored(`[A-Z]\w* *\|`)
	separator     = anchored(`[,;|]`)
	// spaced is a list without commas, whose entries must then be plain numbers.
	spaced      = anchored(`(?:[-+]?\d[\d./eE+]* +)+[-+]?\d[\d./eE+]* *(?:[])}>"]|[;.]? *$)`)
	spacedEntry = anchored(`[^] )}>";]+`)
	listEnd     = anchored(`[])}>]|[,;. ]*$`)
	gpTail      = anchored(`Vecsmall\(\[1\]\) *,[][\d ,./:()A-Za-z*^+-]*\]`) // libpari's 1 stands for Q
)

// list reads the coefficients, with or without brackets.
func (p *parser) list(bracketed bool) [5]nf.Elem {
	closer, at := listClosers[p.peek()], p.at
	if bracketed {
		p.at++
		if p.match(universe) == nil && p.Field != nil {
			p.match(fieldUniverse)
		}
	}
	p.inList = true
	defer func() { p.inList = false }()
	var entries []nf.Elem
	if p.sees(spaced) {
		entries = p.spacedEntries()
	} else {
		for more := true; more; more = p.match(separator) != nil && !p.sees(listEnd) && p.peek() != 0 {
			if len(entries) == gpInvariants && p.match(gpTail) != nil {
				return p.printedByGP(at, entries)
			}
			entries = append(entries, p.entry())
		}
	}
	if bracketed {
		if !p.take(closer) {
			p.expected("a comma or " + closer)
		}
	} else if len(entries) == 2 && p.sees(separator) {
		p.expected("a rational number")
	}
	if len(entries) == 2 {
		entries = append([]nf.Elem{nf.Int(0), nf.Int(0), nf.Int(0)}, entries...)
	}
	if len(entries) != 5 {
		p.fail(at, fault.Value, "a curve has five coefficients [a1, a2, a3, a4, a6] or two [a4, a6], and this list has %d", len(entries))
		return [5]nf.Elem{}
	}
	return [5]nf.Elem(entries)
}

func (p *parser) entry() nf.Elem {
	quoted := p.take(`"`)
	value, _ := p.sum().Constant()
	if quoted {
		p.need(`"`)
	}
	return value
}

// spacedEntries reads each entry with the rest of the text out of sight.
func (p *parser) spacedEntries() (entries []nf.Elem) {
	for p.sees(spacedEntry) && !p.sees(listEnd) {
		whole := p.text
		p.text = whole[:p.at+len(spacedEntry.FindString(whole[p.at:]))]
		entries = append(entries, p.entry())
		if p.take("."); p.peek() != 0 {
			p.expected("a space")
		}
		if p.text = whole; p.err != nil {
			p.at = len(whole)
		}
	}
	return entries
}

// gpInvariants counts a1, ..., a6, b2, ..., b8, c4, c6, the discriminant and j, with which GP prints a curve.
const gpInvariants = 13

func (p *parser) printedByGP(at int, a []nf.Elem) [5]nf.Elem {
	b := []nf.Elem{a[0].Square().Add(a[1].Times(4)), a[0].Mul(a[2]).Add(a[3].Times(2)), a[2].Square().Add(a[4].Times(4))}
	if !slices.EqualFunc(b, a[5:8], nf.Elem.Equal) {
		p.fail(at, fault.Value, "this looks like a curve printed by GP, but b2, b4 and b6 do not fit its coefficients")
	}
	return [5]nf.Elem(a[:5])
}
