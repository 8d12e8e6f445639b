package lang

import "math/big"

// Node is a part of the syntax tree. Its position is where an error in it should point:
// the operator of a Binary, the name of a Field, otherwise its first character.
type Node interface{ Position() Pos }

// Expr is an expression.
type Expr interface {
	Node
	isExpr()
}

// Stmt is a statement.
type Stmt interface {
	Node
	isStmt()
}

type expr struct{ Pos }
type stmt struct{ Pos }

func (expr) isExpr() {}
func (stmt) isStmt() {}

type (
	// Name is a variable.
	Name struct {
		expr
		Text string
	}
	// Number is an integer.
	Number struct {
		expr
		Value *big.Int
	}
	// Constant is true, false or nil.
	Constant struct {
		expr
		Text string
	}
	// Text is a string without interpolation.
	Text struct {
		expr
		Value string
	}
	// Template is a string with interpolation: the concatenation of its printed parts.
	Template struct {
		expr
		Parts []Expr
	}
	// Formatted is a part {X:<8.3} of a Template.
	Formatted struct {
		expr
		X      Expr
		Align  string // "<", ">", or "" to put strings on the left and all else on the right
		Width  int
		Places int // after the decimal point, or -1 to print X as it is
	}
	// List is [a, b].
	List struct {
		expr
		Items []Expr
	}
	// Record is {a: 1, b: 2}.
	Record struct {
		expr
		Names  []string
		Values []Expr
	}
	// Map is {1: "a", "b": 2}, or {}.
	Map struct {
		expr
		Keys, Values []Expr
	}
	// Comprehension is [Value for ...] or, if Key is not nil, {Key: Value for ...}.
	Comprehension struct {
		expr
		Key, Value Expr
		Clauses    []Clause
	}
	// Unary is -X, +X or not X.
	Unary struct {
		expr
		Op string
		X  Expr
	}
	// Binary is X Op Y for an arithmetic operator, "..", "and" or "or". "**" is read as "^".
	Binary struct {
		expr
		Op   string
		X, Y Expr
	}
	// Comparison is a chain such as a < b <= c, or a in b.
	Comparison struct {
		expr
		First Expr
		Links []Link
	}
	// Conditional is Then if Cond else Else.
	Conditional struct {
		expr
		Cond, Then, Else Expr
	}
	// Call is Func(Args). The last len(Names) arguments are the named ones.
	Call struct {
		expr
		Func  Expr
		Args  []Expr
		Names []string
	}
	// Index is X[Index].
	Index struct {
		expr
		X, Index Expr
	}
	// Field is X.Name.
	Field struct {
		expr
		X    Expr
		Name string
	}
	// Func is a function, written with fn or with an arrow. Name is empty if it has none.
	Func struct {
		expr
		Name   string
		Params []Param
		Body   []Stmt
	}
)

// Clause is "for Target in X" in a comprehension or, if Target is nil, "if X".
type Clause struct{ Target, X Expr }

// Link is one comparison in a chain, with its right operand.
type Link struct {
	Pos Pos
	Op  string
	X   Expr
}

// Param is a parameter. Default is nil if it must be given.
type Param struct {
	Name    *Name
	Default Expr
}

type (
	// ExprStmt is an expression on its own.
	ExprStmt struct {
		stmt
		X Expr
	}
	// Assign is Target = Value or, if Op is "+", Target += Value. A named fn is an Assign too.
	// Target is a Name, an Index, a Field or a List of targets.
	Assign struct {
		stmt
		Op            string
		Target, Value Expr
	}
	// If runs the body of the first branch whose condition holds, or else Else.
	If struct {
		stmt
		Branches []Branch
		Else     []Stmt
	}
	// While is while Cond { Body }.
	While struct {
		stmt
		Cond Expr
		Body []Stmt
	}
	// For is for Target in X { Body }. Target is a Name or a List of such targets.
	For struct {
		stmt
		Target, X Expr
		Body      []Stmt
	}
	// Jump is break or continue.
	Jump struct {
		stmt
		Keyword string
	}
	// Return is return X. X may be nil.
	Return struct {
		stmt
		X Expr
	}
	// Try is try { Body } catch Name { Handler }. Name may be nil.
	Try struct {
		stmt
		Body    []Stmt
		Name    *Name
		Handler []Stmt
	}
	// Assert is assert Cond, Message. Message may be nil.
	Assert struct {
		stmt
		Cond, Message Expr
	}
	// Import binds As to the standard module called Path or, if IsFile, to the script at Path.
	Import struct {
		stmt
		Path   string
		IsFile bool
		As     *Name
	}
	// Outer makes assignments to Names reach the variables outside the current function.
	Outer struct {
		stmt
		Names []*Name
	}
)

// Branch is a condition with the statements that it guards.
type Branch struct {
	Cond Expr
	Body []Stmt
}
