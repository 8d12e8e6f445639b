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
	head = strings.TrimSuffix(before, prefix)
	names := namesAfter(c.Session, path[:len(path)-1])
	switch lead := strings.TrimSpace(head); {
	case len(path) > 1:
	case chainAtEnd(lead) == "import":
		names = Modules()
	case strings.HasSuffix(lead, ","):
		// After the first argument, the name of another is likelier than a variable.
		named := argumentsOf(c.Session.Get(chainAtEnd(head[:openBracket(head)])))
		if fits := func(name string) bool { return strings.HasPrefix(name, prefix) }; slices.ContainsFunc(named, fits) {
			names = append(named, slices.DeleteFunc(names, func(name string) bool { return !c.Session.IsVariable(name) })...)
		}
	}
	for _, name := range names {
		if strings.HasPrefix(name, prefix) {
			words = append(words, name)
		}
	}
	slices.Sort(words)
	return head, slices.Compact(words), tail
}

// argumentsOf returns the optional parameters of a function, as a call would name them.
func argumentsOf(f runtime.Value) (names []string) {
	if f, ok := f.(runtime.HasSignatures); ok {
		for _, s := range f.Signatures() {
			for _, name := range s.Params[s.Required:] {
				names = append(names, name+": ")
			}
		}
	}
	return names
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
	if owner, ok := runtime.FieldsOf(v); ok && err == nil {
		return owner.FieldNames()
	}
	return nil
}
