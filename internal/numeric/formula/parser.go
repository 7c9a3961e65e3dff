package formula

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rarepath/rarepath/internal/text/spelling"
)

const maxNesting, maxLength = 500, 100_000

// A parser descends this grammar:
//
//	sum        = product {("+" | "-") product}
//	product    = signed {("*" | "/") signed}
//	signed     = ("+" | "-") signed | atom [("^" | "**") signed]
//	atom       = number | name | name "(" sum {"," sum} ")" | "(" sum ")" | "if(" condition "," sum "," sum ")"
//	condition  = all {"or" all}
//	all        = comparison {"and" comparison}
//	comparison = "(" condition ")" | sum ("<" | "<=" | ">" | ">=") sum {("<" | "<=" | ">" | ">=") sum}
//
// After the first error it sees only the end of the text, and so unwinds.
type parser struct {
	*resolver
	source, name string
	next         token
	err          error
}

func (r *resolver) parse(source, name string) (expr, error) {
	p := parser{resolver: r, source: source, name: name, next: scan(source, 0)}
	if len(source) > maxLength {
		p.fail(p.next, fmt.Sprintf("the formula is longer than the limit of %d characters", maxLength))
	}
	var e expr
	if r.isCondition && name == "" {
		if e = p.condition()(constant(1), constant(0)); p.next.kind != endToken {
			p.unexpected(`"and" or "or"`)
		}
	} else if e = p.sum(); p.next.kind != endToken {
		p.unexpected("an operator")
	}
	return e, p.err
}

func (p *parser) abort(err error) expr {
	if p.err == nil {
		p.err, p.next = err, token{kind: endToken}
	}
	return constant(1)
}

func (p *parser) fail(at token, problem string) expr {
	return p.abort(&Error{Definition: p.name, source: p.source, offset: at.offset, problem: problem})
}

func (p *parser) unexpected(wanted string) expr {
	if p.next.kind == endToken {
		return p.fail(p.next, "expected "+wanted+", but the formula ends")
	}
	problem := fmt.Sprintf("expected %s, but found %q", wanted, p.next.text)
	switch {
	case p.next.kind != symbolToken || p.next.text == "(":
		problem += " (write * to multiply)"
	case p.isCondition:
	case slices.Contains([]string{"<", "<=", ">", ">=", "?"}, p.next.text):
		problem += " (write a conditional as if(x < 0, a, b))"
	}
	return p.fail(p.next, problem)
}

func (p *parser) take() token {
	taken := p.next
	if taken.kind != endToken {
		p.next = scan(p.source, taken.offset+len(taken.text))
	}
	return taken
}

func (p *parser) sees(texts ...string) bool { return slices.Contains(texts, p.next.text) }

func (p *parser) accept(texts ...string) bool {
	return p.sees(texts...) && p.take().kind != endToken
}

func (p *parser) acceptWord(word string) bool {
	return strings.EqualFold(p.next.text, word) && p.accept(p.next.text)
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected(strconv.Quote(text))
	}
}

// finite keeps NaN and infinity out of the graph.
func (p *parser) finite(at token, e expr) expr {
	if size := math.Abs(e.scale) + math.Abs(e.offset); math.IsNaN(size) || math.IsInf(size, 0) {
		return p.fail(at, fmt.Sprintf("%q gives no finite number here", at.text))
	}
	return e
}

func (p *parser) sum() expr {
	e := p.product()
	for p.sees("+", "-") {
		if operator := p.take(); operator.text == "+" {
			e = p.finite(operator, p.graph.add(e, p.product()))
		} else {
			e = p.finite(operator, p.graph.sub(e, p.product()))
		}
	}
	return e
}

func (p *parser) product() expr {
	e := p.signed()
	for p.sees("*", "/") {
		if operator := p.take(); operator.text == "*" {
			e = p.finite(operator, p.graph.mul(e, p.signed()))
		} else {
			e = p.finite(operator, p.graph.div(e, p.signed()))
		}
	}
	return e
}

func (p *parser) signed() expr {
	p.depth++
	defer func() { p.depth-- }()
	switch {
	case p.depth > maxNesting:
		return p.fail(p.next, fmt.Sprintf("the formula is nested more than %d deep", maxNesting))
	case p.accept("-"):
		return p.signed().times(-1)
	case p.accept("+"):
		return p.signed()
	}
	e := p.atom()
	if p.sees("^", "**") {
		operator := p.take()
		return p.finite(operator, p.graph.pow(e, p.signed()))
	}
	return e
}

func (p *parser) atom() expr {
	switch {
	case p.next.kind == numberToken:
		number := p.take()
		value, _ := strconv.ParseFloat(number.text, 64) // can only overflow, which finite reports
		return p.finite(number, constant(value))
	case p.next.kind == nameToken:
		name := p.take()
		if p.sees("(") {
			return p.call(name)
		}
		return p.value(name)
	case p.accept("("):
		e := p.sum()
		p.expect(")")
		return e
	}
	return p.unexpected(`a number, a name or "("`)
}

func (p *parser) value(name token) expr {
	if e, known := p.predefined(name.text); known {
		return e
	}
	_, defined := p.scope.Definitions[name.text]
	switch {
	case slices.Contains(functionNames(), name.text):
		return p.fail(name, fmt.Sprintf("%s is a function; write %[1]s(...)", name.text))
	case !defined && p.ofAtoms:
		return p.fail(name, fmt.Sprintf("unknown name %q; a formula of atoms is made of distance(1, 2), angle(1, 2, 3), dihedral(1, 2, 3, 4), x(1), y(1) and z(1)", name.text))
	case !defined && p.isCondition && isVelocity(name.text):
		return p.fail(name, "a state must not change when time is reversed, so it cannot use a velocity; use x, y and energy, which is potential plus kinetic")
	case !defined:
		return p.fail(name, fmt.Sprintf("unknown name %q (%s)", name.text, spelling.Hint(name.text, p.valueNames())))
	case slices.Contains(p.open, name.text):
		return p.fail(name, fmt.Sprintf("%q is defined in terms of itself", name.text))
	}
	e, err := p.definition(name.text)
	if err != nil {
		return p.abort(err)
	}
	return e
}

func (p *parser) call(name token) expr {
	if name.text == "if" {
		return p.conditional()
	}
	index := slices.IndexFunc(builtins, func(b builtin) bool { return b.name == name.text })
	if slices.Contains(p.valueNames(), name.text) {
		return p.unexpected("an operator")
	} else if kind := slices.Index(p.measureNames(), name.text); kind >= 0 {
		return p.measure(name, Kind(kind))
	} else if index < 0 {
		return p.fail(name, fmt.Sprintf("unknown function %q (%s)", name.text, spelling.Hint(name.text, append(p.measureNames(), functionNames()...))))
	}
	p.expect("(")
	function, args := builtins[index], []expr{p.sum()}
	for p.accept(",") {
		args = append(args, p.sum())
	}
	p.expect(")")
	if len(args) < function.arguments || (len(args) > function.arguments && !function.variadic) {
		return p.fail(name, fmt.Sprintf("%s takes %s, not %d", name.text, [...]string{1: "one argument", "two arguments"}[function.arguments], len(args)))
	}
	e := args[0]
	for _, arg := range args[function.arguments-1:] {
		e = function.build(p.graph, e, arg)
	}
	return p.finite(name, e)
}

// A condition picks one of two expressions.
type condition func(then, otherwise expr) expr

func both(a, b condition) condition {
	return func(then, otherwise expr) expr { return a(b(then, otherwise), otherwise) }
}

func either(a, b condition) condition {
	return func(then, otherwise expr) expr { return a(then, b(then, otherwise)) }
}

func (p *parser) conditional() expr {
	p.expect("(")
	pick := p.condition()
	p.expect(",")
	then := p.sum()
	p.expect(",")
	otherwise := p.sum()
	p.expect(")")
	return pick(then, otherwise)
}

func (p *parser) condition() condition {
	pick := p.all()
	for p.acceptWord("or") {
		pick = either(pick, p.all())
	}
	return pick
}

var comparisons = []string{"<", "<=", ">", ">="}

// seesGroup reports whether a bracket opens that holds a condition, not a sum.
func (p *parser) seesGroup() bool {
	var inCall []bool // per open bracket
	for previous, t := (token{}), p.next; t.kind != endToken; previous, t = t, scan(p.source, t.offset+len(t.text)) {
		switch {
		case t.text == "(" && len(inCall) < maxNesting:
			inCall = append(inCall, previous.text == "if")
		case len(inCall) == 0 || t.text == "(" || (t.text == ")" && len(inCall) == 1):
			return false
		case t.text == ")":
			inCall = inCall[:len(inCall)-1]
		case slices.Contains(comparisons, t.text) && !slices.Contains(inCall, true):
			return true
		}
	}
	return false
}

func (p *parser) all() condition {
	pick := p.comparison()
	for p.acceptWord("and") {
		pick = both(pick, p.comparison())
	}
	return pick
}

func (p *parser) comparison() condition {
	if p.seesGroup() {
		p.take()
		pick := p.condition()
		p.expect(")")
		return pick
	}
	left, pick := p.sum(), condition(func(then, _ expr) expr { return then })
	if !p.sees(comparisons...) {
		p.unexpected("<, <=, > or >=")
	}
	for p.sees(comparisons...) {
		operator, a, b := p.take().text, left, p.sum()
		left = b
		if operator == ">" || operator == "<=" {
			a, b = b, a
		}
		pick = both(pick, func(then, otherwise expr) expr {
			if operator == "<=" || operator == ">=" {
				then, otherwise = otherwise, then
			}
			return p.graph.ifLess(a, b, then, otherwise)
		})
	}
	return pick
}
