package table

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestTablesAsPeopleSaveThem(t *testing.T) {
	const want = `["name" "ainvs"] [["a" "[1,2]"] ["b" ""]]`
	for _, text := range []string{
		"name,ainvs\na,\"[1,2]\"\nb,\n",
		"name, ainvs\n a , [1,2]\nb",
		"name;ainvs\na;[1,2]\n;\nb;\n\n",
		"```csv\nname,ainvs\na,[1,2]\nb,\n```\n",
		"sep=|\nname|ainvs\na|[1,2]\nb|\n",
		"\"name\"\t\"ainvs\"\t\t\n=\"a\"\t[1,2]\t\t\nb\t\t\t\n",
		"# made on Monday, at noon\nMy curves,\n\nname,ainvs\na,\"[1,2]\"\nb,\n",
	} {
		table, err := Read(text, 0, true)
		if got := fmt.Sprintf("%q %q", table.Names, table.Rows); got != want {
			t.Errorf("%q: got %s, %v", text, got, err)
		}
	}
}

func TestBadTablesNameTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\n1,2\n\n1,2,3\n":  "4: the row has 3 cells",
		"a,b\n1,\"2\n3,4\n":    "2: a quote opens a cell",
		"a,b\n\"1\n\",2,(3,\n": "2: the row has 3 cells",
	} {
		if _, err := Read(text, 0, true); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestOnlyNumbersMayBeginAsFormulas(t *testing.T) {
	if got, want := Row([]string{"-12", "+1.5e3", "-3/4", "=A1", "@x", "-x + 1", "'=", "it's"}), "-12,+1.5e3,'-3/4,'=A1,'@x,'-x + 1,''=,it's\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// Random cells come back unchanged, and Go's own reader finds the same cells and no formula among them.
func TestRandomRowsComeBack(t *testing.T) {
	r, letters := rand.New(rand.NewPCG(1, 2)), []rune("a1 ,;\t|\"'\n=+-@#([)]é")
	for range 3000 {
		cells := []string{"", "", "end"}
		for i := range 2 {
			for range r.IntN(5) {
				cells[i] += string(letters[r.IntN(len(letters))])
			}
		}
		text := Row(cells)
		if table, err := Read("a,b,c\n"+text, 0, true); err != nil || len(table.Rows) != 1 || !slices.Equal(table.Rows[0], cells) {
			t.Fatalf("%q, written as %q, came back as %q, %v", cells, text, table.Rows, err)
		}
		seen, err := csv.NewReader(strings.NewReader(text)).Read()
		for i, cell := range seen {
			if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 && strings.Trim(cell[1:], "1") != "" || cell != cells[i] && cell != "'"+cells[i] {
				t.Fatalf("%q holds the cell %q", text, cell)
			}
		}
		if err != nil || len(seen) != len(cells) {
			t.Fatalf("%q: %q, %v", text, seen, err)
		}
	}
}

// No header shows the delimiter here, and cells hold the other delimiters more often than rows hold commas.
func TestRandomTablesComeBack(t *testing.T) {
	r, letters := rand.New(rand.NewPCG(3, 4)), []rune("a1 ,;;\t|\"\n-:`#(")
	for range 3000 {
		rows, text := make([][]string, 1+r.IntN(3)), ""
		width := 1 + r.IntN(3)
		for i := range rows {
			rows[i] = make([]string, width)
			for range r.IntN(8) {
				rows[i][r.IntN(width)] += string(letters[r.IntN(len(letters))])
			}
			if i == 0 {
				rows[0][width-1] += "a" // an empty last column is left out
			}
			text += Row(rows[i])
		}
		if table, err := Read(text, 0, false); err != nil || !slices.EqualFunc(table.Rows, rows, slices.Equal) {
			t.Fatalf("%q, written as %q, came back as %q, %v", rows, text, table.Rows, err)
		}
	}
}
