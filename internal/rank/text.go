package rank

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"desc/internal/base/seq"
	"desc/internal/curve/ec"
)

func interval(lower, upper int) string {
	switch {
	case upper == Unknown:
		return fmt.Sprintf("rank >= %d", lower)
	case lower == upper:
		return fmt.Sprintf("rank = %d", lower)
	}
	return fmt.Sprintf("%d <= rank <= %d", lower, upper)
}

// Summary writes the interval with its hypotheses.
func (r *Result) Summary() string { return interval(r.Lower(), r.Upper) + r.Assumes.Clause() }

// String writes the argument: the steps that it needs, the points, and for an interval that is still
// open, what was left out.
func (r *Result) String() string {
	var lines []string
	finds := slices.DeleteFunc(slices.Clone(r.Steps), func(s Step) bool { return s.Proves != Lower })
	for _, step := range r.Steps {
		if step.Needed && step.Proves != Lower {
			lines = append(lines, step.Text)
		}
	}
	if len(finds) == 1 {
		lines = append(lines, finds[0].Text)
	} else if len(r.Points) > 0 {
		lines = append(lines, provenance(finds))
	}
	for i, line := range lines {
		lines[i] = fmt.Sprintf("%d. %s", i+1, line)
	}
	if len(r.Points) > 0 {
		lines = append(lines, "Points: "+strings.Join(seq.Map(r.Points, ec.Point.String), ", "))
	}
	if len(r.Sha) > 0 {
		lines = append(lines, strings.Join(r.Sha, "; ")+".")
	}
	if r.Lower() != r.Upper {
		lines = append(append(lines, r.omissions()...), r.Next)
	}
	for i, e := range r.Curves[1:] {
		if name := curveName(i + 1); slices.ContainsFunc(lines, regexp.MustCompile(name+`\b`).MatchString) {
			lines = append(lines, name+", isogenous to E: "+e.String())
		}
	}
	lines = slices.DeleteFunc(lines, func(line string) bool { return line == "" })
	return strings.Join(append([]string{r.Summary() + " for E: " + r.Curve.String()}, lines...), "\n  ")
}

// provenance says in one sentence where the points came from, if several steps found them.
func provenance(steps []Step) string {
	var sources []string
	counts, total := map[string]int{}, 0
	for _, step := range steps {
		if step.Gained > 0 && counts[step.Source] == 0 {
			sources = append(sources, step.Source)
		}
		counts[step.Source], total = counts[step.Source]+step.Gained, total+step.Gained
	}
	if len(sources) == 1 {
		return fmt.Sprintf("%s gives %s, so rank >= %d.", sources[0], newPoints(total, false), total)
	}
	for i, source := range sources {
		sources[i] = fmt.Sprintf("%d from %s", counts[source], strings.ToLower(source[:1])+strings.TrimSuffix(source[1:], ","))
	}
	last := len(sources) - 1
	return fmt.Sprintf("There are %d independent points, so rank >= %[1]d: %s, and %s.", total, strings.Join(sources[:last], ", "), sources[last])
}

// omissions returns the text of the first step of each method that was skipped or stopped.
func (r *Result) omissions() (lines []string) {
	var methods []string
	for _, step := range r.Steps {
		if step.Status != Done && !slices.Contains(methods, step.Method) {
			methods, lines = append(methods, step.Method), append(lines, step.Text)
		}
	}
	return lines
}

// advice says what may close the interval.
func (j *job) advice() string {
	if j.upper == len(j.points) {
		return j.adviceOnProof()
	}
	var ways []string
	effort := MaxEffort + 1
	for _, step := range j.steps {
		switch {
		case step.Status == Stopped && !step.faulted:
			ways = append(ways, "allow more time")
		case step.Effort > 0:
			effort = min(effort, step.Effort)
		}
	}
	if effort <= MaxEffort {
		ways = append(ways, fmt.Sprintf("raise the effort to %d", effort))
	}
	if j.opts.NoSearch {
		ways = append(ways, "allow a search")
	}
	text := "Next: " + strings.Join(append(ways, "supply known points"), ", or ") + "."
	if height := j.searched(); height > 0 {
		text += fmt.Sprintf(" The points of %s have been searched to a height of about %.0f.", j.name(j.highest.on.Curve), height)
	}
	return strings.TrimSpace(text + " " + j.adviceOnProof())
}

// adviceOnProof says how to remove GRH from the upper bound, if that is in reach.
func (j *job) adviceOnProof() string {
	seconds := 0.0
	for _, i := range j.proof {
		if step := j.steps[i]; !step.Assumes.Proved() {
			seconds = max(seconds, step.proofCost)
		}
	}
	if series := j.seriesSeconds; series > 0 && j.upper <= 1 && !j.assumes.Proved() && (seconds == 0 || series < seconds) {
		seconds = series
	}
	effort := effortFor(seconds, descentAllowance)
	if seconds == 0 || effort > MaxEffort {
		return ""
	}
	text := "To remove GRH, pass certify: true (--certify)"
	if effort > 0 {
		text += fmt.Sprintf(" with effort %d", effort)
	}
	return text + "; that takes " + duration(seconds) + "."
}

func duration(seconds float64) string {
	switch {
	case seconds < 2:
		return "a second or less"
	case seconds < 2*60:
		return fmt.Sprintf("about %.0f seconds", seconds)
	case seconds < 2*3600:
		return fmt.Sprintf("about %.0f minutes", seconds/60)
	case seconds < 2*86400:
		return fmt.Sprintf("about %.0f hours", seconds/3600)
	}
	return fmt.Sprintf("about %.0f days", seconds/86400)
}
