package plot

import (
	"encoding/xml"
	"fmt"
	"math"
	"math/big"
	"strings"

	"desc/internal/algebra/nf"
)

// The page and its frame, in pixels.
const (
	pageWidth, pageHeight    = 720, 560
	left, top, width, height = 90, 44, 600, 440
	letterWidth              = 7 // generous, for the 12-pixel font
)

// across and down place a point of the unit square in the frame.
func across(u float64) float64 { return left + u*width }
func down(v float64) float64   { return top + (1-v)*height }

// page is an SVG document in the making.
type page struct{ strings.Builder }

type axis struct {
	name     string
	span     interval
	integral bool
}

func newPage(title string, x, y axis) *page {
	p := new(page)
	p.addf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="12">`, pageWidth, pageHeight)
	p.addf(`<title>%s</title>`, escape(title))
	p.addf(`<rect width="100%%" height="100%%" fill="white"/>`)
	frame := fmt.Sprintf(`x="%d" y="%d" width="%d" height="%d"`, left, top, width, height)
	p.addf(`<clipPath id="frame"><rect %s/></clipPath>`, frame)
	p.text(pageWidth/2, 26, `text-anchor="middle" font-size="14"`, shorten(title, 76))
	name := x.ticks(func(u float64, label, colour string) {
		p.addf(`<path d="M%.1f %dv%d" stroke="%s"/>`, across(u), top, height, colour)
		p.text(across(u), top+height+17, `text-anchor="middle"`, label)
	})
	p.text(left+width/2, top+height+36, `text-anchor="middle" font-style="italic"`, name)
	name = y.ticks(func(v float64, label, colour string) {
		p.addf(`<path d="M%d %.1fh%d" stroke="%s"/>`, left, down(v), width, colour)
		p.text(left-6, down(v)+4, `text-anchor="end"`, label)
	})
	p.text(-(top + height/2), 16, `text-anchor="middle" font-style="italic" transform="rotate(-90)"`, name)
	p.addf(`<rect %s fill="none" stroke="#444"/>`, frame)
	return p
}

func (p *page) addf(format string, args ...any) { fmt.Fprintf(&p.Builder, format+"\n", args...) }
func (p *page) finish() string                  { return p.String() + "</svg>\n" }

func (p *page) text(x, y float64, style, text string) {
	p.addf(`<text x="%.1f" y="%.1f" %s>%s</text>`, x, y, style, escape(text))
}

// note writes a remark at the foot of the page.
func (p *page) note(text string) {
	p.text(left+width, top+height+36, `text-anchor="end" fill="#555"`, text)
}

// escape also replaces the characters that XML does not allow.
func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder cannot fail
	return b.String()
}

func shorten(text string, length int) string {
	if letters := []rune(text); len(letters) > length {
		return string(letters[:length-1]) + "…"
	}
	return text
}

// ticks visits round numbers along the axis, and returns its name. If they agree in many leading digits,
// they are shown less an offset, which the name states.
func (a axis) ticks(visit func(position float64, label, colour string)) string {
	span := a.span.width()
	exponent := int(float64(span.Num().BitLen()-span.Den().BitLen())*math.Log10(2)) - 3
	if a.integral {
		exponent = max(exponent, 0)
	}
	step := 1
	size := func() nf.Elem { return nf.Int(10).Pow(exponent).Times(step) }
	for span.Sub(size().Times(8)).Sign() > 0 {
		if step = map[int]int{1: 2, 2: 5, 5: 1}[step]; step == 1 {
			exponent++
		}
	}
	first := a.span.low.Div(size())
	n := nf.Big(new(big.Int).Div(first.Num(), first.Den())).Times(step)
	name, offset := a.name, nf.Int(0)
	if n.Num().BitLen() > 16 {
		offset = n
		sign := map[bool]string{true: " − ", false: " + "}[n.Sign() > 0]
		name += sign + decimal(new(big.Int).Abs(n.Num()), exponent)
	}
	for range 10 {
		colour := "#e8e8e8"
		if n.IsZero() {
			colour = "#999"
		}
		if t := a.span.position(n.Mul(nf.Int(10).Pow(exponent))); 0 <= t && t <= 1 {
			visit(t, decimal(n.Sub(offset).Num(), exponent), colour)
		}
		n = n.Add(nf.Int(step))
	}
	return name
}

// decimal writes n * 10^exponent.
func decimal(n *big.Int, exponent int) string {
	if n.Sign() == 0 {
		return "0"
	}
	digits := new(big.Int).Abs(n).String()
	magnitude := len(digits) - 1 + exponent
	if -4 < magnitude && magnitude < 6 && exponent > -8 {
		return nf.Big(n).Mul(nf.Int(10).Pow(exponent)).Rat().FloatString(max(0, -exponent))
	}
	mantissa := strings.TrimSuffix(strings.TrimRight(digits[:1]+"."+digits[1:], "0"), ".")
	if n.Sign() < 0 {
		mantissa = "-" + mantissa
	}
	return fmt.Sprintf("%se%d", shorten(mantissa, 24), magnitude)
}
