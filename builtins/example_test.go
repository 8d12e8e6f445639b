package builtins_test

import (
	"context"
	"fmt"
	"os"

	"desc/builtins"
	"desc/lang"
	"desc/runtime"
)

// A Go program runs a script in a session, with a variable of its own, and gets the value of the last expression.
func Example() {
	session := runtime.NewSession(runtime.Config{Predeclared: builtins.Predeclared(), Stdout: os.Stdout})
	session.Set("n", runtime.Int(34))
	code := `r = rank(curve([-n^2, 0])); print("rank", r.upper); r.lower > 0`
	congruent, err := session.Run(context.Background(), &lang.Source{Name: "example", Text: code})
	if err != nil {
		fmt.Println(runtime.Report(err))
		return
	}
	fmt.Println("congruent:", congruent)
	// Output:
	// rank 2
	// congruent: true
}
