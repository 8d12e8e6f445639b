package sweep

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"desc/internal/base/hypothesis"
)

// The outcomes of a pair, other than removal by a step. These names are the keys of the counts in a file.
const (
	lowScore  = "dropped by score"
	skipped   = "skipped"
	singular  = "singular"
	repeated  = "isomorphic to another"
	undecided = "undecided"
	survivors = "survivors"
	fallen    = "below the minimum rank" // only in the second stage
)

// cheapOutcomes are those that come before the general descent, in order.
var cheapOutcomes = slices.Concat([]string{lowScore, skipped, singular, repeated}, wordSteps)

// Counts holds the number of pairs with each outcome.
type Counts map[string]int

func (c Counts) add(more Counts) {
	for outcome, n := range more {
		c[outcome] += n
	}
}

// Total returns the number of pairs.
func (c Counts) Total() (total int) {
	for _, n := range c {
		total += n
	}
	return total
}

// Survivors returns the number of curves that passed every step.
func (c Counts) Survivors() int { return c[survivors] }

// records returns the number of pairs that have a line in the file.
func (c Counts) records() int { return c[survivors] + c[undecided] + c[fallen] }

// general returns the number of pairs that reached the general descent.
func (c Counts) general() int {
	n := c.Total()
	for _, outcome := range cheapOutcomes {
		n -= c[outcome]
	}
	return n
}

// Summary is the table with which a stage ends.
type Summary struct {
	Parameters
	Counts    Counts
	reasons   map[string]*group   // of undecided curves, by their text without its numbers
	intervals map[interval]*group // in the second stage
	leaders   leaders
	stopped   group // the curves of the second stage that kept their bounds after a failure or a timeout
}

type interval struct {
	lower, upper int // upper is noUpper if there is no bound
	assumes      string
}

// group counts records, and keeps the first few.
type group struct {
	count int
	first []Record
}

const shownPairs, shownReasons, reasonLength = 8, 8, 200

var digits = regexp.MustCompile(`-?\d+`)

func note[K comparable](groups map[K]*group, key K, r Record) {
	if groups[key] == nil {
		groups[key] = new(group)
	}
	groups[key].add(r)
}

func (g *group) add(r Record) {
	if g.count++; len(g.first) < shownPairs {
		r.Line = ""
		g.first = append(g.first, r)
	}
}

func newSummary(p Parameters) *Summary {
	return &Summary{Parameters: p, reasons: map[string]*group{}, intervals: map[interval]*group{}, leaders: leaders{}}
}

func (s *Summary) add(r Record) {
	r.Reason = fmt.Sprintf("%.*s", reasonLength, strings.Join(strings.Fields(r.Reason), " "))
	if r.IsUndecided() {
		note(s.reasons, fmt.Sprintf("%.60s", digits.ReplaceAllString(r.Reason, "")), r)
	} else if s.Second != nil {
		note(s.intervals, r.interval(), r)
		if r.Reason != "" {
			s.stopped.add(r)
		}
		if r.interval().upper >= s.MinRank && r.Lower > 0 && r.Height > 0 {
			s.leaders.add(r, byHeight)
		}
	} else if s.Score != nil && !s.Score.isVersion2() {
		s.leaders.add(r, inOrder)
	}
}

const noUpper = math.MaxInt32

func (r Record) interval() interval {
	if r.Upper == nil {
		return interval{r.Lower, noUpper, ""}
	}
	return interval{r.Lower, *r.Upper, hypothesis.Set(r.Assumes).String()}
}

func (s *Summary) String() string {
	var table strings.Builder
	row := func(n int, format string, args ...any) {
		fmt.Fprintf(&table, "%12d  %s\n", n, fmt.Sprintf(format, args...))
	}
	if s.Second == nil {
		s.writeCascade(row)
		s.leaders.writeScores(&table)
	} else {
		s.writeRanks(row)
		s.leaders.writeSizes(&table)
	}
	reasons := slices.SortedFunc(maps.Values(s.reasons), func(a, b *group) int { return cmp.Or(b.count-a.count, inOrder(a.first[0], b.first[0])) })
	if len(reasons) > 0 {
		table.WriteString("Why curves are undecided:\n")
	}
	rest := s.Counts[undecided]
	for _, g := range reasons[:min(len(reasons), shownReasons)] {
		row(g.count, "as at (%d, %d): %s", g.first[0].S, g.first[0].T, g.first[0].Reason)
		rest -= g.count
	}
	if rest > 0 {
		row(rest, "for other reasons")
	}
	if s.Score != nil {
		table.WriteString("Note that " + scoreWarning + ".\n")
	}
	if s.Second != nil && s.Second.Partial {
		table.WriteString("These curves come from only a part of the box.\n")
	}
	return table.String()
}

// writeCascade writes the counts in the order of the steps.
func (s *Summary) writeCascade(row func(n int, format string, args ...any)) {
	row(s.Counts.Total(), "pairs")
	general := slices.DeleteFunc(slices.Sorted(maps.Keys(s.Counts)), func(outcome string) bool {
		return slices.Contains(cheapOutcomes, outcome) || outcome == undecided || outcome == survivors
	})
	for _, outcome := range slices.Concat(cheapOutcomes, general, []string{undecided}) {
		switch n := s.Counts[outcome]; {
		case n == 0:
		case slices.Contains(wordSteps, outcome) || slices.Contains(general, outcome):
			row(n, "removed by the %s", outcome)
		default:
			row(n, "%s", outcome)
		}
	}
	row(s.Counts[survivors], survivors)
}

func (i interval) String() string {
	text := fmt.Sprintf("%d <= rank <= %d", i.lower, i.upper)
	switch {
	case i.upper == noUpper:
		text = fmt.Sprintf("rank >= %d", i.lower)
	case i.lower == i.upper:
		text = fmt.Sprintf("rank = %d", i.upper)
	case i.lower == 0:
		text = fmt.Sprintf("rank <= %d", i.upper)
	}
	if i.assumes != "" {
		text += ", under " + i.assumes
	}
	return text
}

// writeRanks writes the proved ranks, then the open intervals, then the bounds that fall short.
func (s *Summary) writeRanks(row func(n int, format string, args ...any)) {
	row(s.Counts.Total(), "curves")
	const proved, open, short = 0, 1, 2
	kind := func(i interval) int {
		switch {
		case i.upper < s.MinRank:
			return short
		case i.lower < i.upper:
			return open
		}
		return proved
	}
	for _, i := range slices.SortedFunc(maps.Keys(s.intervals), func(a, b interval) int {
		return cmp.Or(kind(a)-kind(b), b.upper-a.upper, b.lower-a.lower, strings.Compare(a.assumes, b.assumes))
	}) {
		g, text := s.intervals[i], i.String()
		if kind(i) != short {
			text += ":"
			for _, r := range g.first {
				text += fmt.Sprintf(" (%d, %d)", r.S, r.T)
			}
			if g.count > len(g.first) {
				text += " ..."
			}
		}
		row(g.count, "%s", text)
	}
	if n := s.Counts[undecided]; n > 0 {
		row(n, undecided)
	}
	if g := s.stopped; g.count > 0 {
		row(g.count, "of these were cut short, as at %s: %s", g.first[0].pair(), g.first[0].Reason)
	}
}
