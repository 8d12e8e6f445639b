package plot

import (
	"encoding/xml"
	"math"
	"strconv"
	"strings"
	"testing"

	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

// The test reads the picture back, and walks along the curve in steps of less than a pixel.
func TestLabelsAvoidTheCurve(t *testing.T) {
	var points [][2]nf.Elem
	for _, p := range [][2]int{{-5, 0}, {0, 0}, {5, 0}, {-4, 6}, {-4, -6}} {
		points = append(points, [2]nf.Elem{nf.Int(p[0]), nf.Int(p[1])})
	}
	points = append(points, [2]nf.Elem{nf.Frac(25, 4), nf.Frac(75, 8)}, [2]nf.Elem{nf.Frac(-5, 9), nf.Frac(100, 27)})
	svg, err := Curve{Equation: withRoots(nf.Int(-5), nf.Int(0), nf.Int(5)), Weierstrass: true, Points: points}.SVG(t.Context())
	var page struct {
		Paths []struct {
			D string `xml:"d,attr"`
		} `xml:"path"`
		Texts []struct {
			X      float64 `xml:"x,attr"`
			Y      float64 `xml:"y,attr"`
			Anchor string  `xml:"text-anchor,attr"`
			Text   string  `xml:",chardata"`
		} `xml:"text"`
	}
	if err != nil || xml.Unmarshal([]byte(svg), &page) != nil {
		t.Fatal(err)
	}
	labels := 0
	for _, label := range page.Texts {
		if !strings.HasPrefix(label.Text, "(") {
			continue
		}
		labels++
		length := float64(letterWidth * len(label.Text))
		start := label.X - length*map[string]float64{"middle": 0.5, "end": 1}[label.Anchor]
		for branch := range strings.SplitSeq(page.Paths[len(page.Paths)-1].D, "M") {
			c := seq.Map(strings.Fields(branch), func(word string) float64 { x, _ := strconv.ParseFloat(word, 64); return x })
			for i := 0; i+3 < len(c); i += 2 {
				for s := 0.0; s <= 1; s += 1 / (1 + math.Hypot(c[i+2]-c[i], c[i+3]-c[i+1])) {
					if x, y := c[i]+s*(c[i+2]-c[i]), c[i+1]+s*(c[i+3]-c[i+1]); start < x && x < start+length && label.Y-10 < y && y < label.Y+2 {
						t.Fatalf("the curve runs through %s", label.Text)
					}
				}
			}
		}
	}
	if labels != len(points) {
		t.Errorf("%d of %d points have labels", labels, len(points))
	}
}
