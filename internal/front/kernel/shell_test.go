package kernel

import (
	"strings"
	"testing"

	"desc/internal/front"
	"desc/runtime"
)

func TestALongListOfPointsCanWrap(t *testing.T) {
	console := &front.Console{Session: front.NewSession(runtime.Config{}, nil)}
	for code, formulas := range map[string]int{"[n*P for n in 1..2]": 1, "[n*P for n in 1..12]": 12} {
		reply := console.Respond(t.Context(), "P = point(curve([0, 0, 1, -1, 0]), 0, 0); "+code)
		latex, _ := display(t.Context(), reply)["text/latex"].(string)
		if strings.Count(latex, "$") != 2*formulas {
			t.Errorf("%s is not %d formulas: %s", code, formulas, latex)
		}
	}
}
