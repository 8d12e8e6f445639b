package main

import (
	"fmt"
	"math"
	"os"
	"strings"
	"time"
)

const heightsName = "Large generators"

// Curves of rank 1 from John Cremona's tables, with the heights of their generators.
var largeGenerators = []struct {
	label, ainvs string
	height       float64
}{
	{"30129e1", "[1, 1, 0, -6657, -211878]", 25},
	{"30240n1", "[0, 0, 0, -1137267, -466812666]", 41},
	{"415480j1", "[0, 0, 0, -896277548, -10327925827372]", 59},
	{"247446d1", "[1, -1, 0, 1084466844, -4171387956656]", 93},
	{"92450c2", "[1, 1, 0, -16091885, -24852821435]", 127},
	{"110957a1", "[1, -1, 0, -2826175303, -57654155057614]", 257},
	{"75810v1", "[1, 1, 0, -68722333582, -2233939329341988044]", 536},
	{"322910o1", "[1, 0, 1, -134197847019, -18922168902851658]", 1537},
}

// climb searches some coverings in rotation, doubling the time in each round, until one has a point of infinite order.
func climb(degree int, coverings string) func(ainvs string) job {
	return func(ainvs string) job {
		return script(fmt.Sprintf(`E = curve(%s); T = E.torsion.generators
coverings = %s
for k in 1..200 {
    bound = 2^(k * %d // 2)
    if any([not C.map(P) in E.torsion.points for C in coverings for P in find_points(C, bound)]) { print("found"); break }
}`, ainvs, coverings, degree-1), "found")
	}
}

// A way finds a generator. The first three include the descents that make their coverings.
var ways = []struct {
	name, colour string
	job          func(ainvs string) job
}{
	{"4-descent", "#56b4e9", climb(4, "list(four_descent(E, modulo: T))")},
	{"6-descent", "#009e73", climb(6, "[C for c in selmer(E, 2) if c != 1 for D in three_descent(E, modulo: T) for C in six_descent(covering(c), D)]")},
	{"12-descent", "#0072b2", climb(12, "[C for D in three_descent(E, modulo: T) for F in four_descent(E, modulo: T) for C in twelve_descent(D, F)]")},
	{"desc rank", "#000000", func(ainvs string) job {
		return script(fmt.Sprintf("print(rank(curve(%s), effort: 2).lower)", ainvs), "1")
	}},
	{"ellheegner", "#e69f00", func(ainvs string) job { return gp(fmt.Sprintf("print(#ellheegner(ellinit(%s)))", ainvs), "2") }},
	{"ellrank", "#d55e00", func(ainvs string) job {
		return gp(fmt.Sprintf(`E = ellrankinit(ellinit(%s)); e = 0; while(!#ellrank(E, e)[4], e = 2*e + 1); print("found")`, ainvs), "found")
	}},
}

// heightsLimit stops a way. It is then not tried on the larger generators.
const heightsLimit = 15 * time.Second

// measureHeights prints the time of each way on each curve, and draws them if there is a path.
func measureHeights(binary, picture string) error {
	times := make([][]float64, len(ways))
	fmt.Print("\n| Curve | Height |")
	for _, w := range ways {
		fmt.Printf(" %s |", w.name)
	}
	fmt.Printf("\n|---|---|%s\n", strings.Repeat("---|", len(ways)))
	for row, c := range largeGenerators {
		fmt.Printf("| %s | %.0f |", c.label, c.height)
		for i, w := range ways {
			if len(times[i]) < row {
				fmt.Print(" |")
				continue
			}
			m, err := w.job(c.ainvs).within(heightsLimit).run(binary)
			switch {
			case err != nil:
				return fmt.Errorf("%s on %s: %w", w.name, c.label, err)
			case m.stopped:
				fmt.Printf(" over %.0f s |", m.seconds)
			default:
				fmt.Printf(" %.2g s |", m.seconds)
				times[i] = append(times[i], m.seconds)
			}
		}
		fmt.Println()
	}
	if picture == "" {
		return nil
	}
	return os.WriteFile(picture, []byte(drawHeights(times)), 0o666)
}

// drawHeights plots the times against the heights, with both scales logarithmic. A dashed line
// leads to the generator on which a way was stopped.
func drawHeights(times [][]float64) string {
	const left, right, top, bottom = 60, 500, 20, 300
	x := func(height float64) float64 { return left + (right-left)*math.Log(height/20)/math.Log(2000./20) }
	y := func(seconds float64) float64 {
		return bottom - (bottom-top)*math.Log(max(seconds, 0.01)/0.01)/math.Log(20/0.01)
	}
	parts := []string{`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 345" width="640" font-family="sans-serif" font-size="13">`,
		`<rect width="640" height="345" fill="white"/>`,
		fmt.Sprintf(`<text x="%d" y="338" text-anchor="middle">height of the generator</text>`, (left+right)/2)}
	for _, h := range []float64{20, 50, 100, 200, 500, 1000, 2000} {
		parts = append(parts, fmt.Sprintf(`<path d="M%.0f %dV%d" stroke="#ddd"/><text x="%.0f" y="318" text-anchor="middle">%g</text>`, x(h), top, bottom, x(h), h))
	}
	for _, s := range []float64{0.01, 0.1, 1, 10} {
		parts = append(parts, fmt.Sprintf(`<path d="M%d %.0fH%d" stroke="#ddd"/><text x="54" y="%.0f" text-anchor="end">%g s</text>`, left, y(s), right, y(s)+4, s))
	}
	for i, w := range ways {
		line := ""
		for row, seconds := range times[i] {
			px, py := x(largeGenerators[row].height), y(seconds)
			line += fmt.Sprintf("%.0f,%.0f ", px, py)
			parts = append(parts, fmt.Sprintf(`<circle cx="%.0f" cy="%.0f" r="3.5" fill="%s"/>`, px, py, w.colour))
		}
		if n := len(times[i]); 0 < n && n < len(largeGenerators) {
			parts = append(parts, fmt.Sprintf(`<path d="M%.0f %.0fL%.0f %.0f" stroke="%s" stroke-width="2" stroke-dasharray="3 4"/>`,
				x(largeGenerators[n-1].height), y(times[i][n-1]), x(largeGenerators[n].height), y(heightsLimit.Seconds()), w.colour))
		}
		parts = append(parts, fmt.Sprintf(`<polyline points="%s" fill="none" stroke="%s" stroke-width="2"/>`, line, w.colour),
			fmt.Sprintf(`<path d="M515 %dh20" stroke="%s" stroke-width="3"/><text x="541" y="%d">%s</text>`, 30+22*i, w.colour, 34+22*i, w.name))
	}
	return strings.Join(append(parts, "</svg>\n"), "\n")
}
