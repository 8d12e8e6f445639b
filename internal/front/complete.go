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
	path := strings.Split(chainAtEnd(before), ".")
	prefix := path[len(path)-1]
	for _, name := range namesAfter(c.Session, path[:len(path)-1]) {
		if strings.HasPrefix(name, prefix) {
			words = append(words, name)
		}
	}
	slices.Sort(words)
	return strings.TrimSuffix(before, prefix), words, tail
}

func inName(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// chainAtEnd returns the name, or the names with dots between them, in which the code ends.
func chainAtEnd(code string) string {
	chain := code[len(strings.TrimRightFunc(code, func(r rune) bool { return r == '.' || inName(r) })):]
	if i := strings.LastIndex(chain, ".."); i >= 0 {
		return chain[i+len(".."):]
	}
	return chain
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
