package curvetext

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"desc/internal/base/fault"
)

// plain is a text rewritten in ASCII, without typography, markup or comments. Each byte remembers
// where it came from, so that an error can point into what the user wrote.
type plain struct {
	text      string
	source    string
	origin    []int // offsets in source, and one more for the end
	firstLine int
}

// foreign stands for a character that has no meaning in a curve.
const foreign = "\x7f"

var symbols = func() map[rune]string {
	table := map[rune]string{}
	for ascii, variants := range map[string]string{
		"-": "−–—‐‑‒﹣", "*": "×·⋅∗•∙", "/": "⁄∕÷", "^": "ˆ", `"`: "“”‘’'`", "Q": "ℚ", "<": "⟨", ">": "⟩",
		" ": "$&~", "": "\u200b\u200e\u200f\u2060\u2061\u2062\ufeff\u00ad", "x": "𝑥𝐱𝑿", "y": "𝑦𝐲𝒀", "z": "𝑧𝐳𝒁", "X": "𝑋", "Y": "𝑌", "Z": "𝑍",
		"E": "𝐸", "(1/2)": "½", "(1/4)": "¼", "(3/4)": "¾",
	} {
		for _, r := range variants {
			table[r] = ascii
		}
	}
	return table
}()

const superscripts, subscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "₀₁₂₃₄₅₆₇₈₉₋"

// rewrites are tried in order wherever one of their first characters occurs.
var rewrites = []struct {
	first   string
	pattern lazyPattern
	with    string
}{
	{"#", anchored(`#.*`), ""},
	{"/", anchored(`//+[ \t]*(?:[^\d\s/(+-].*|(?m:$))`), ""}, // but 1//2 is a fraction to some
	{";]", anchored(`(;|\])[ \t]*//.*|(;)[ \t]*\\\\.*`), "$1$2"},
	{`\`, anchored(`\\[ \t]*\n\s*`), ""},                                             // how Magma and GP break a long number
	{"\\{\u2009\u202f", anchored(`(?:\\,|\{,\}|[\x{2009}\x{202f}])(\d{3})\b`), "$1"}, // groups of digits
	{"[*", anchored(`(\[)\*|\*(\])`), "$1$2"},                                        // Magma's list of mixed items
	{`\`, anchored(`\\(?:cdot|times|ast)`), "*"},
	{`\`, anchored(`\\colon`), ":"},
	{`\`, anchored(`\\[dt]?frac`), `\frac`},
	{`\`, anchored(`\\(?:(?:mathbb|mathbf|bf|Bbb) *(?:\{Q\}|Q)|QQ?)`), "Q"},
	{`\`, anchored(`\\(?:mathcal|mathrm|text) *\{([A-Za-z ]*)\}`), "$1"},
	{`\`, anchored(`\\([{}])`), "$1"},
	{`\`, anchored(`\\(?:[][(),;:! \\]|q?quad|left|right|[bB]igg?[lr]?|displaystyle|nonumber|notag|(?:begin|end|label|tag)\{[^{}]*\})`), " "},
}

func newPlain(source string, firstLine int) *plain {
	p := &plain{source: source, firstLine: firstLine, origin: make([]int, 0, len(source)+1)}
	var text strings.Builder
	for at := 0; at < len(source); {
		ascii, length := rewrite(source[at:])
		text.WriteString(ascii)
		for range len(ascii) {
			p.origin = append(p.origin, at)
		}
		at += length
	}
	p.text, p.origin = text.String(), append(p.origin, len(source))
	return p
}

// rewrite returns the plain form of the start of s, and the number of bytes that it stands for.
func rewrite(s string) (ascii string, length int) {
	if isDigit(s[0]) || s[0] == ',' { // by far the commonest
		return s[:1], 1
	}
	r, length := utf8.DecodeRuneInString(s)
	for _, rule := range rewrites {
		if strings.ContainsRune(rule.first, r) {
			if match := rule.pattern.FindStringSubmatchIndex(s); match != nil {
				return string(rule.pattern.ExpandString(nil, rule.with, s, match)), match[1]
			}
		}
	}
	if digits, length := shifted(s, superscripts); length > 0 {
		return "^(" + digits + ")", length
	}
	if digits, length := shifted(s, subscripts); length > 0 {
		return "_{" + digits + "}", length
	}
	switch ascii, known := symbols[r]; {
	case known:
		return ascii, length
	case unicode.IsSpace(r):
		return " ", length
	case '！' <= r && r <= '～': // full-width ASCII
		return string(r - '！' + '!'), length
	case unicode.IsLetter(r) || unicode.IsDigit(r): // it may be in the name of a generator
		return s[:length], length
	case r < ' ' || r > '~':
		return foreign, length
	}
	return s[:1], 1
}

// shifted reads the raised or lowered digits at the start of s.
func shifted(s, alphabet string) (digits string, length int) {
	length = len(s) - len(strings.TrimLeft(s, alphabet))
	return strings.Map(func(r rune) rune {
		before, _, _ := strings.Cut(alphabet, string(r))
		return rune("0123456789-"[utf8.RuneCountInString(before)])
	}, s[:length]), length
}

// errorAt returns an error that points at a byte of the plain text.
func (p *plain) errorAt(at int, kind fault.Kind, format string, args ...any) error {
	before := p.source[:p.origin[at]]
	place := fmt.Sprintf("column %d", 1+utf8.RuneCountInString(before[strings.LastIndex(before, "\n")+1:]))
	if strings.Contains(strings.TrimRight(p.source, "\n"), "\n") {
		place = fmt.Sprintf("line %d, %s", p.firstLine+strings.Count(before, "\n"), place)
	}
	return fault.New(kind, "%s: %w", place, fmt.Errorf(format, args...))
}

// quote shows what the user wrote from a byte of the plain text on.
func (p *plain) quote(at int) string {
	if at == len(p.text) {
		return "the end"
	}
	line, _, _ := strings.Cut(p.source[p.origin[at]:], "\n")
	return fmt.Sprintf("%.16q", line)
}
