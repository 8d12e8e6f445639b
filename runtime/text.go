package runtime

import (
	"context"
	"encoding/json"
	"strings"

	"desc/internal/base/fault"
)

// printer writes nested data, either as a script would spell it or as JSON. It stops at the first error.
type printer struct {
	strings.Builder
	ctx    context.Context
	asJSON bool
	exact  bool // whether JSON tells the numbers that it writes as strings from other strings
	depth  int
	err    error
}

// Text returns what print(v) shows. Unlike v.String, it reports data that is too large or contains itself.
func Text(ctx context.Context, v Value) (string, error) {
	if s, ok := v.(Str); ok {
		return string(s), nil
	}
	return Repr(ctx, v)
}

// Repr is like Text, but shows a string in quotes, as it would appear inside a list.
func Repr(ctx context.Context, v Value) (string, error) { return (&printer{ctx: ctx}).print(v) }

// JSON returns v as one line of JSON. Numbers that a double cannot hold exactly become strings.
func JSON(ctx context.Context, v Value) (string, error) {
	return (&printer{ctx: ctx, asJSON: true}).print(v)
}

// ExactJSON is JSON, but a number that a double cannot hold becomes an object such as {"$rational": "3/4"}.
func ExactJSON(ctx context.Context, v Value) (string, error) {
	return (&printer{ctx: ctx, asJSON: true, exact: true}).print(v)
}

func textOr(v Value, fallback string) string {
	text, err := Repr(context.Background(), v)
	if err != nil {
		return fallback
	}
	return text
}

// brief shows v in a message.
func brief(v Value) string {
	const width = 60
	if long, ok := v.(HasBrief); ok {
		return long.Brief()
	}
	text := []rune(textOr(v, "..."))
	if len(text) > width {
		return string(text[:width]) + "..."
	}
	return string(text)
}

func (p *printer) print(v Value) (text string, err error) {
	defer fault.Guard(&err)
	p.value(v)
	return p.String(), p.err
}

func (p *printer) value(v Value) {
	switch v := v.(type) {
	case *List:
		p.sequence(v)
	case *Record:
		p.nested("{", v.Len(), "}", func(i int) {
			if p.asJSON {
				p.quote(v.names[i])
			} else {
				p.WriteString(v.names[i])
			}
			p.separate(':')
			p.value(v.values[i])
		})
	case *Map:
		entries := v.live()
		p.nested("{", len(entries), "}", func(i int) {
			if p.asJSON {
				p.quote(entries[i].key.String())
			} else {
				p.value(entries[i].key)
			}
			p.separate(':')
			p.value(entries[i].value)
		})
	case Str:
		p.quote(string(v))
	default:
		if v, p.err = Shown(p.ctx, v); p.err != nil {
			return
		}
		if p.asJSON {
			p.jsonValue(v)
		} else if long, ok := v.(HasBrief); ok && p.depth > 0 {
			p.stating(v, long.Brief())
		} else {
			p.stating(v, v.String())
		}
	}
}

func (p *printer) jsonValue(v Value) {
	const exact = 1 << 53
	switch v := v.(type) {
	case nilValue:
		p.WriteString("null")
	case Bool:
		p.WriteString(v.String())
	case Int:
		if -exact <= v && v <= exact {
			p.WriteString(v.String())
		} else {
			p.quotedNumber(v)
		}
	case *bigInt, *ratio:
		p.quotedNumber(v)
	case *interval:
		if p.err = CheckItems(float64(v.Len())); p.err == nil {
			p.sequence(v)
		}
	default:
		var data Value
		if data, p.err = dataOf(p.ctx, v); p.err == nil {
			p.nested("", 1, "", func(int) { p.value(data) })
		}
	}
}

func (p *printer) quotedNumber(v Value) {
	if p.exact {
		p.WriteString(`{"$rational":"` + v.String() + `"}`)
	} else {
		p.WriteString(`"` + v.String() + `"`)
	}
}

func (p *printer) sequence(s Sequence) { p.nested("[", s.Len(), "]", func(i int) { p.value(s.At(i)) }) }

func (p *printer) nested(open string, n int, closing string, item func(i int)) {
	p.depth++
	p.WriteString(open)
	for i := 0; i < n && p.proceed(); i++ {
		if i > 0 {
			p.separate(',')
		}
		item(i)
	}
	p.WriteString(closing)
	p.depth--
}

func (p *printer) proceed() bool {
	if p.err == nil {
		p.err = checkDataDepth(p.depth)
	}
	if p.err == nil {
		p.err = CheckText(float64(p.Len()))
	}
	if p.err == nil {
		p.err = p.ctx.Err()
	}
	return p.err == nil
}

func (p *printer) separate(mark byte) {
	p.WriteByte(mark)
	if !p.asJSON {
		p.WriteByte(' ')
	}
}

var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "{", `\{`, "\n", `\n`, "\t", `\t`, "\r", `\r`)

func (p *printer) quote(s string) {
	if !p.asJSON {
		p.WriteString(`"` + escaper.Replace(s) + `"`)
		return
	}
	var quoted strings.Builder
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(s); err != nil {
		p.err = err
	}
	p.WriteString(strings.TrimSuffix(quoted.String(), "\n"))
}
