package mordell

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
)

func TestHeightsAgreeWithGP(t *testing.T) {
	if _, err := exec.LookPath("gp"); err != nil {
		t.Skip("there is no gp")
	}
	script := "default(realbitprecision, 900);\n"
	random, zero := arith.NewRandom(11), nf.Int(0)
	draw := func() nf.Elem {
		return nf.Int(random.IntN(41) - 20).Mul(nf.Int(2 + random.IntN(5)).Pow(random.IntN([]int{1, 4, 9}[random.IntN(3)])))
	}
	for trial := range 200 {
		a := [5]nf.Elem{draw(), draw(), draw(), draw(), zero}
		switch large := nf.Int(2).Pow(random.IntN(30)).Times(1 - 2*random.IntN(2)); trial % 4 {
		case 1: // two roots nearly meet
			a = [5]nf.Elem{zero, large.Times(2), nf.Int(1), large.Square().Add(draw()), zero}
		case 2: // the point is nearly of order 2
			a = [5]nf.Elem{zero, draw(), nf.Int(1), large, zero}
		}
		e, err := ec.New(a)
		p := ec.Point{X: zero, Y: zero}
		if err != nil || fixture.Must(e.Order(t.Context(), p)) > 0 {
			continue
		}
		bits, points := 60+random.IntN(300), []ec.Point{p, e.Mul(2+random.IntN(4), p)}
		got := fixture.Must(HeightMatrix(t.Context(), e, points, bits))
		script += fmt.Sprintf("E = ellinit(%s); M = ellheightmatrix(E, [[0, 0], [%s, %s]]);\n", e.Coefficients(), points[1].X, points[1].Y)
		for i, row := range got {
			for j, x := range row {
				exact, _ := x.Rat(nil)
				script += fmt.Sprintf("if(abs(%s / M[%d, %d] - 1) > 2^(3 - %d), print(E[1..5]));\n", exact, i+1, j+1, bits)
			}
		}
	}
	gp := exec.CommandContext(t.Context(), "gp", "-q", "-f", "-s", "100M")
	gp.Stdin = strings.NewReader(script + "print(1 + 1)\n")
	if output, err := gp.CombinedOutput(); err != nil || string(output) != "2\n" {
		t.Errorf("gp has other heights on %s (%v)", output, err)
	}
}
