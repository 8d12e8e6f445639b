package front

import (
	"fmt"
	"strings"

	"desc/builtins"
	"desc/runtime"
)

const consoleHelp = `?NAME     help on a builtin, a type or a variable
_         the last value shown
;         after an expression, hides its value
:time     turns timing on or off; :time CODE times one input
`

// Help explains a builtin, a type or a variable. For "" it explains the console and lists the builtins.
func (c *Console) Help(name string) (string, error) {
	text, err := builtins.Help(name)
	if name == "" {
		return consoleHelp + c.Keys + "\n" + text, err
	}
	if v := c.Session.Get(name); err != nil && v != nil {
		return describeVariable(name, v), nil
	}
	return text, err
}

func describeVariable(name string, v runtime.Value) string {
	text := fmt.Sprintf("%s is %s\n", name, runtime.Describe(v))
	if v.Type() == "function" {
		return text + "    " + v.String() + "\n"
	}
	if v, ok := v.(runtime.HasFields); ok {
		text += "    with the fields " + strings.Join(v.FieldNames(), ", ") + "\n"
	}
	return text
}
