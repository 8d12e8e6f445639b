package lang

// A table pasted into a script is a long list of numbers, or of such lists. The grammar would spend microseconds on
// each item, so it is shown only the brackets, and the list is built here.

// dataAt builds the list that opens at a token, if it holds only integers, fractions and lists of the same sort.
// It returns nil for any other list, and otherwise the position of the closing bracket too.
func dataAt(tokens []token, open int) (list *List, end int) {
	list = &List{expr: expr{tokens[open].pos}}
	for i := open + 1; ; i++ {
		var item Expr
		if tokens[i].text != "[" {
			item, i = fractionAt(tokens, i)
		} else if inner, end := dataAt(tokens, i); inner != nil {
			item, i = inner, end+1
		}
		if item == nil {
			return nil, 0
		}
		list.Items = append(list.Items, item)
		if tokens[i].text == "]" {
			return list, i
		} else if tokens[i].text != "," {
			return nil, 0
		}
	}
}

// fractionAt builds n, -n, n/d or -n/d, and returns the position after it. It returns nil if there is none.
func fractionAt(tokens []token, i int) (x Expr, next int) {
	switch {
	case tokens[i].kind == kindLiteral:
		x, i = simple(tokens[i]), i+1
	case tokens[i].text == "-" && tokens[i+1].kind == kindLiteral:
		x, i = &Unary{expr{tokens[i].pos}, "-", simple(tokens[i+1])}, i+2
	default:
		return nil, i
	}
	if tokens[i].text == "/" && tokens[i+1].kind == kindLiteral {
		return &Binary{expr{tokens[i].pos}, "/", x, simple(tokens[i+1])}, i + 2
	}
	return x, i
}
