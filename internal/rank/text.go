package rank

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"desc/internal/algebra/nf"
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
	for _, step := range r.Steps {
		if step.Needed {
			lines = append(lines, fmt.Sprintf("%d. %s", len(lines)+1, step.Text))
		}
	}
	if len(r.Points) > 0 {
		lines = append(lines, "Points: "+strings.Join(nf.Each(r.Points, ec.Point.String), ", "))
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
	if j.upper == len(j.shown()) {
		return ""
	}
	var ways []string
	effort := MaxEffort + 1
	for _, step := range j.steps {
		switch {
		case step.Status == Stopped:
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
	return "Next: " + strings.Join(append(ways, "supply known points"), ", or ") + "."
}
