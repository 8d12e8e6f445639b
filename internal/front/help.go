package front

import (
	"fmt"
	"strings"

	"desc/builtins"
	"desc/runtime"
)

const consoleHelp = `To begin: E = curve([0, 0, 1, -7, 6]), and then rank(E), E.torsion or selmer(E, 2).

?NAME      help on a builtin, a type, a module or a variable
??         all the builtins, by subject
_          the last value shown
;          after an expression, hides its value
:time      turns timing on or off; :time CODE times one input
`

// Help explains a builtin, a type, a standard module or one of its members. For "" it lists them.
func Help(name string) (string, error) {
	text, err := builtins.Help(name)
	switch more := moduleHelp(name); {
	case more == "":
		return text, err
	case err != nil:
		return more, nil
	case name == "":
		return text + more, nil
	default:
		return text + "\n" + more, nil
	}
}

// Help also explains the session's variables, and for "" the console itself.
func (c *Console) Help(name string) (string, error) {
	if name == "" {
		return consoleHelp + c.Keys, nil
	}
	text, err := Help(name)
	if v := c.Session.Get(name); err != nil && v != nil {
		return describeVariable(name, v), nil
	}
	return text, err
}

// HelpAt explains the name at the cursor, or else the function whose arguments are being typed.
// pos counts characters.
func (c *Console) HelpAt(code string, pos int) (text string, found bool) {
	before, after := string([]rune(code)[:pos]), string([]rune(code)[pos:])
	rest := after[:len(after)-len(strings.TrimLeftFunc(after, inName))]
	for _, name := range []string{chainAtEnd(before) + rest, chainAtEnd(before[:openBracket(before)])} {
		if text, err := c.Help(name); name != "" && err == nil {
			return text, true
		}
	}
	return "", false
}

// openBracket returns the place of the last ( that is not closed, or 0.
func openBracket(code string) int {
	closed := 0
	for i := len(code) - 1; i > 0; i-- {
		switch code[i] {
		case ')':
			closed++
		case '(':
			if closed--; closed < 0 {
				return i
			}
		}
	}
	return 0
}

func describeVariable(name string, v runtime.Value) string {
	text := fmt.Sprintf("%s is %s\n", name, runtime.Describe(v))
	if v.Type() == "function" {
		return text + "    " + v.String() + "\n"
	}
	if v, ok := runtime.FieldsOf(v); ok {
		text += "    with the fields " + strings.Join(v.FieldNames(), ", ") + "\n"
	}
	return text
}
