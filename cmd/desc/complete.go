package main

import (
	"context"
	"slices"
	"strings"
	"time"
	"unicode"

	"desc/lang"
	"desc/runtime"
)

// complete offers endings for the name, or the chain of fields, before the cursor.
// pos counts characters.
func complete(session *runtime.Session, line string, pos int) (head string, endings []string, tail string) {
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
	for _, name := range namesAfter(session, path[:len(path)-1]) {
		if strings.HasPrefix(name, prefix) {
			endings = append(endings, name)
		}
	}
	slices.Sort(endings)
	return strings.TrimSuffix(before, prefix), endings, tail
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
