package curvetext

import (
	"regexp"
	"sync"
)

// lazyPattern is a regular expression that is compiled on first use. There are over a hundred, and to compile them
// all would be a fifth of the program's start-up.
type lazyPattern func() *regexp.Regexp

func newPattern(text string) lazyPattern {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
}

func anchored(text string) lazyPattern { return newPattern(`^(?:` + text + `)`) }

func (p lazyPattern) MatchString(s string) bool { return p().MatchString(s) }

func (p lazyPattern) FindString(s string) string { return p().FindString(s) }

func (p lazyPattern) FindStringSubmatch(s string) []string { return p().FindStringSubmatch(s) }

func (p lazyPattern) FindStringSubmatchIndex(s string) []int {
	return p().FindStringSubmatchIndex(s)
}

func (p lazyPattern) FindAllString(s string, n int) []string { return p().FindAllString(s, n) }

func (p lazyPattern) ReplaceAllString(s, with string) string {
	return p().ReplaceAllString(s, with)
}

func (p lazyPattern) ExpandString(to []byte, template, s string, match []int) []byte {
	return p().ExpandString(to, template, s, match)
}
