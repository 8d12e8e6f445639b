package front

import (
	"context"
	"slices"
	"strings"
	"time"
	"unicode"

	"desc/lang"
	"desc/runtime"
)

// Complete offers words for the name, or the last of a chain of fields, that stands before the cursor.
// Each word goes between head and tail. pos counts characters.
func (c *Console) Complete(line string, pos int) (head string, words []string, tail string) {
	before, tail := string([]rune(line)[:pos]), string([]rune(line)[pos:])
	if strings.TrimSpace(before) == "" {
		return before, []string{"    "}, tail // a tab that indents, typed or pasted
	}
	chain := before[len(strings.TrimRightFunc(before, func(r rune) bool {
		return r == '.' || r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r)
	})):]
	if i := strings.LastIndex(chain, ".."); i >= 0 {
		chain = chain[i+len(".."):]
	}
	path := strings.Split(chain, ".")
	prefix := path[len(path)-1]
	for _, name := range namesAfter(c.Session, path[:len(path)-1]) {
		if strings.HasPrefix(name, prefix) {
			words = append(words, name)
		}
	}
	slices.Sort(words)
	return strings.TrimSuffix(before, prefix), words, tail
}

// namesAfter returns the fields of the value that path leads to, or for no path the top-level names.
func namesAfter(session *runtime.Session, path []string) []string {
	if len(path) == 0 {
		return append(session.Names(), lang.Keywords()...)
	}
	// A field on the way may be costly, and a key press must not hang on it.
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	v, err := session.Run(ctx, &lang.Source{Text: strings.Join(path, ".")})
	if owner, ok := v.(runtime.HasFields); ok && err == nil {
		return owner.FieldNames()
	}
	return nil
}
