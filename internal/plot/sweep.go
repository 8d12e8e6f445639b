package plot

import (
	"cmp"
	"fmt"

	"desc/internal/algebra/nf"
	"desc/internal/sweep"
)

// palette has a colour for each bound from the sweep's threshold, one for all higher bounds, and one for undecided curves.
var palette = [...]string{"#56b4e9", "#009e73", "#e69f00", "#d55e00", "#8e2f9e", "#000000"}

// Sweep returns a picture of the survivors and undecided curves of a sweep, coloured by their upper bounds.
func Sweep(file *sweep.File, title string) string {
	const undecided, highest = len(palette) - 1, len(palette) - 2
	span := func(r sweep.Range) interval { return interval{nf.Int(r[0] - 1), nf.Int(r[1] + 1)}.widened(0.02, 0.02) }
	ss, ts := span(file.S), span(file.T)
	p := newPage(cmp.Or(title, fmt.Sprintf("%s: curves whose rank may be at least %d", file.Family, file.MinRank)), axis{"s", ss, true}, axis{"t", ts, true})
	var layers [len(palette)][]sweep.Record
	for _, r := range file.Records {
		layer := undecided
		if r.Upper != nil {
			layer = min(*r.Upper-file.MinRank, highest)
		}
		if layer < 0 {
			continue // the second stage removed it
		}
		layers[layer] = append(layers[layer], r)
	}
	legend := 14.0
	for layer, records := range layers {
		if len(records) == 0 {
			continue
		}
		name, radius := fmt.Sprintf("rank ≤ %d", file.MinRank+layer), 2+0.6*float64(layer)
		style := fmt.Sprintf(`fill="%s"`, palette[layer])
		switch layer {
		case undecided:
			name, radius, style = openName(records), 3, fmt.Sprintf(`fill="none" stroke="%s"`, palette[layer])
		case highest:
			name = "higher"
		}
		p.addf("<g %s>", style)
		drawn := map[[2]int]bool{} // one mark for each patch of the page keeps the picture of a large sweep small
		for _, r := range records {
			x, y := across(ss.position(nf.Int(r.S))), down(ts.position(nf.Int(r.T)))
			if patch := [2]int{int(x / 3), int(y / 3)}; !drawn[patch] {
				drawn[patch] = true
				p.addf(`<circle cx="%.1f" cy="%.1f" r="%.1f"><title>(%d, %d)</title></circle>`, x, y, radius, r.S, r.T)
			}
		}
		p.addf(`<circle cx="%.1f" cy="%d" r="%.1f"/></g>`, legend, pageHeight-18, radius)
		name = fmt.Sprintf("%s (%d)", name, len(records))
		p.text(legend+8, pageHeight-14, `font-size="11"`, name)
		legend += float64((letterWidth-1)*len([]rune(name)) + 22)
	}
	if !file.Done {
		p.note("the sweep is unfinished")
	} else if file.Shard[1] > 1 {
		p.note(fmt.Sprintf("shard %d of %d", file.Shard[0], file.Shard[1]))
	}
	return p.finish()
}

// openName names the layer of the curves without an upper bound.
func openName(records []sweep.Record) string {
	for _, r := range records {
		if !r.IsUndecided() {
			return "no bound"
		}
	}
	return "undecided"
}
