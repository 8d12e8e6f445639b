package lang

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestFormat(t *testing.T) {
	const untidy = `

# heading  
fn f (a,b=-1){
if a<b and
a not   in[ 1 .. 3 ]{return{ dim :a ^ 2 }}   # aligned
else{
		g( 3*a , b *a,fn (c){
# inside
c . if ;
  } ) ;
}


L=[
"{ a }" ,
]
}
`
	const tidy = `# heading
fn f(a, b = -1) {
    if a < b and
        a not in [1..3] { return {dim: a^2} }   # aligned
    else {
        g(3*a, b * a, fn(c) {
            # inside
            c.if
        })
    }

    L = [
        "{ a }",
    ]
}
`
	if got, err := Format(&Source{Text: untidy}); got != tidy {
		t.Errorf("got (%v)\n%s", err, got)
	}
}

// content returns the tokens that formatting must keep.
func content(text string) (words []string) {
	for _, t := range scan(&Source{Text: text}) {
		if t.kind != kindEnd && t.kind != kindLineBreak {
			words = append(words, strings.Join(strings.Fields(t.text), " "))
		}
	}
	return words
}

// addScripts seeds a fuzz target with the scripts that test the evaluator.
func addScripts(f *testing.F) {
	f.Helper()
	files, err := filepath.Glob("../runtime/testdata/*.desc")
	if err != nil || len(files) == 0 {
		f.Fatalf("no seeds: %v", err)
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			f.Fatal(err)
		}
		for script := range strings.SplitSeq(string(text), "\n---\n") {
			f.Add(script)
		}
	}
}

// FuzzFormat checks that formatting loses nothing and is idempotent.
func FuzzFormat(f *testing.F) {
	addScripts(f)
	f.Fuzz(func(t *testing.T, text string) {
		once, err := Format(&Source{Text: text})
		if err != nil {
			return
		}
		if twice, err := Format(&Source{Text: once}); twice != once || err != nil {
			t.Fatalf("%q became %q and then %q (%v)", text, once, twice, err)
		}
		if !slices.Equal(content(text), content(once)) {
			t.Fatalf("%q became %q", text, once)
		}
	})
}
