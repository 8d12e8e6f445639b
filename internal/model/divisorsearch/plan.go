package divisorsearch

import (
	"math"

	"desc/internal/model/bitsieve"
	"desc/internal/model/divisors"
)

// The measured seconds of each kind of work, which is how a search knows when to stop without a clock.
const (
	stepSeconds        = 1e-8
	choiceSeconds      = 4e-6
	divisorSeconds     = 1.2e-7
	progressionSeconds = 6e-8
	blockSeconds       = 3e-8
	exactSeconds       = 2e-6
)

// startTerms is the number of terms that could be sieved in the time that it takes to start a progression.
const startTerms = 8192

// A band is the divisors of about one size, which are given the same number of terms.
type band struct {
	size       float64
	start, end int // in the table
	roots      int
}

// A span is some divisors of one band, for one choice.
type span struct {
	*choice
	start, end int          // in the table
	from, to   [maxRays]int // for each ray, the blocks to sieve, counted from its anchor
}

// A part is what one core does at a time. A search stops between parts.
type part struct {
	spans   []span
	seconds float64
}

const partSeconds = 2e-3

// A planner decides what to sieve next.
//
// Take a choice with modulus D and share s, and a root modulo q^2. A term of their progression at which the
// ordinate is W is a point with a chance proportional to s D q/W. So level T takes the terms with W <= T s D q, each
// of which is worth T s D q/W times its cost. It takes the progression only if the worth of the terms is more than
// their cost by that of starting it. T then doubles, and the next level sieves only what this one did not.
type planner struct {
	places []place
	rays   []ray
	table  *divisors.Table
	bands  []band

	// Upper bounds for that surplus, in terms, are T^2 s^2 D surplus and T s measure/q.
	surplus, measure float64

	logLevel float64
	chooser  *chooser
	current  *choice // nil between choices
	band     int     // the next for the current choice
	rest     span    // what is left of the band before it
	each     float64 // the seconds for each divisor of that
}

func newPlanner(places []place, rays []ray, table *divisors.Table) *planner {
	p := &planner{places: places, rays: rays, table: table}
	for _, r := range rays {
		p.surplus = max(p.surplus, r.bestSurplus())
		p.measure = max(p.measure, r.windows[len(r.windows)-1].measure)
	}
	var best place
	if len(places) > 0 {
		best = places[0]
	}
	// Below this level nothing takes part.
	p.setLevel(max(math.Log(startTerms/p.surplus)/2-best.merit, math.Log(startTerms/p.measure)-best.logShare))
	return p
}

func (p *planner) setLevel(logLevel float64) {
	p.logLevel = logLevel
	p.chooser = newChooser(p.places, math.Log(startTerms/p.surplus)/2-logLevel, math.Log(startTerms/p.measure)-logLevel)
}

// nextPart returns about partSeconds of work, of which some may have been spent on the planning.
func (p *planner) nextPart() (t part) {
	for t.seconds < partSeconds {
		switch {
		case p.rest.start < p.rest.end:
			s := p.rest
			s.end = min(s.end, s.start+1+int(partSeconds/p.each))
			t.spans, p.rest.start = append(t.spans, s), s.end
			t.seconds += p.each * float64(s.end-s.start)
		case p.current != nil:
			t.seconds += stepSeconds + p.nextBand()
		case p.chooser.depth < 0:
			p.setLevel(p.logLevel + math.Ln2)
			t.seconds += choiceSeconds
		default:
			t.seconds += stepSeconds
			if p.current, p.band = p.chooser.step(), 0; p.current != nil {
				t.seconds += choiceSeconds
			}
		}
	}
	return t
}

// nextBand plans the next band of the current choice, or ends the choice. It returns the seconds spent on the table.
func (p *planner) nextBand() (seconds float64) {
	c, number := p.current, p.band
	logWorth := p.logLevel + c.logShare // of T s
	logSize := float64(number) * math.Ln2 / perOctave
	if logSize > min(logWorth+math.Log(p.measure/startTerms), math.Log(divisors.Max)-1e-9) {
		p.current = nil
		return 0
	}
	if p.band++; number == len(p.bands) {
		seconds = p.addBand()
	}
	b := &p.bands[number]
	if b.roots == 0 {
		return seconds
	}
	// The level doubles exactly, so the window of the level before is exactly an octave lower.
	window := number + int(math.Round((logWorth+c.logModulus)*perOctave/math.Ln2))
	worth, perWidth := math.Exp(logWorth)/b.size, math.Exp(-c.logModulus)/(b.size*b.size)
	s, perRoot := span{choice: c, start: b.start, end: b.end}, 0.0
	for i := range p.rays {
		r := &p.rays[i]
		s.from[i], s.to[i] = blocks(r.window(window-perOctave), worth/2, perWidth), blocks(r.window(window), worth, perWidth)
		if s.from[i] < s.to[i] {
			perRoot += progressionSeconds + blockSeconds*float64(s.to[i]-s.from[i])
		}
	}
	if perRoot > 0 {
		p.rest, p.each = s, divisorSeconds+perRoot*float64(b.roots)/float64(b.end-b.start)
	}
	return seconds
}

// maxBlocks bounds a progression, so that its terms can be numbered in a word. It takes hours.
const maxBlocks = 1 << 38

// blocks returns the length of a progression across a window, or 0 if it is not worth starting.
func blocks(w window, worth, perWidth float64) int {
	terms := w.width * perWidth
	if float64(worth*w.measure)-terms < startTerms {
		return 0
	}
	return int(min(max(1, math.Round(terms/bitsieve.BlockBits)), maxBlocks))
}

// addBand makes the next band, and returns the seconds spent on the table.
func (p *planner) addBand() (seconds float64) {
	b := band{size: math.Exp2(float64(len(p.bands)) / perOctave)}
	largest := min(int(b.size*math.Exp2(0.5/perOctave)), divisors.Max)
	for p.table.Limit() < largest {
		seconds += p.table.Double()
	}
	if len(p.bands) > 0 {
		b.start = p.bands[len(p.bands)-1].end
	}
	b.end = p.table.UpTo(largest)
	for _, d := range p.table.Divisors[b.start:b.end] {
		b.roots += len(p.table.Roots(d))
	}
	p.bands = append(p.bands, b)
	return seconds
}
