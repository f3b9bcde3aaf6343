package pluginbundle

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/js"
)

const (
	maxScriptBytes = 5 << 20
	maxNesting     = 1000
)

var escape = regexp.MustCompile(`(?s)\\(?:x[[:xdigit:]]{2}|u[[:xdigit:]]{4}|u\{[[:xdigit:]]+\}|\r\n|.)`)

// token is never a space or a comment.
type token struct {
	kind js.TokenType
	// endsOperand is true if a slash after it divides, rather than begins a regular expression.
	endsOperand bool
	start, end  int32
	// closer is the index of an opening bracket's match.
	closer int32
}

// tokens is a script's. Only the lexer reads it, which has no recursion for any input to overflow.
type tokens struct {
	source string
	all    []token
}

// tokenize returns those before a fault too, and then the offset of that.
func tokenize(source string) (t tokens, stoppedAt int, _ error) {
	if t.source = source; len(source) > maxScriptBytes {
		return t, 0, fmt.Errorf("it is larger than %d MB", maxScriptBytes>>20)
	}
	if strings.HasPrefix(source, "#!") {
		source = "//" + source[2:]
	}
	input := parse.NewInputString(source)
	var open []int
	for lexer := js.NewLexer(input); ; {
		start, last := input.Offset(), len(t.all)-1
		kind, text := lexer.Next()
		if (kind == js.DivToken || kind == js.DivEqToken) && !t.at(last).endsOperand {
			kind, _ = lexer.RegExp()
		}
		next := token{kind: kind, start: int32(start), end: int32(input.Offset())}
		switch kind {
		case js.ErrorToken:
			if fault, is := errors.AsType[*parse.Error](lexer.Err()); is {
				return t, start, errors.New(fault.Message)
			} else if !errors.Is(lexer.Err(), io.EOF) {
				return t, start, errors.New("it is not JavaScript")
			}
			for offset, r := range source {
				if r == utf8.RuneError && !strings.HasPrefix(source[offset:], "\ufffd") {
					return t, offset, errors.New("it must be saved as UTF-8")
				}
			}
			return t, 0, nil
		case js.CommentToken:
			// In a module, <!-- and --> begin no comment, and would hide the rest of their line.
			if text[0] != '/' {
				return t, start, fmt.Errorf("%.3s is no comment in a module; put spaces in it", text)
			}
			continue
		case js.WhitespaceToken, js.LineTerminatorToken, js.CommentLineTerminatorToken:
			continue
		case js.OpenParenToken, js.OpenBracketToken, js.OpenBraceToken:
			if open = append(open, last+1); len(open) > maxNesting {
				return t, start, fmt.Errorf("it nests more than %d deep", maxNesting)
			}
		case js.CloseParenToken, js.CloseBracketToken, js.CloseBraceToken:
			if len(open) == 0 {
				return t, start, fmt.Errorf("unexpected %s", text)
			}
			opener := open[len(open)-1]
			open, t.all[opener].closer, next.endsOperand = open[:len(open)-1], int32(last+1), t.opensOperand(opener)
		case js.StringToken, js.RegExpToken, js.TemplateToken, js.TemplateEndToken, js.PrivateIdentifierToken, js.ThisToken, js.NullToken, js.TrueToken, js.FalseToken:
			next.endsOperand = true
		case js.IncrToken, js.DecrToken:
			next.endsOperand = t.at(last).endsOperand
		case js.OfToken:
			next.endsOperand = !t.at(last).endsOperand
		default:
			next.endsOperand = js.IsNumeric(kind) || js.IsIdentifier(kind) || js.IsIdentifierName(kind) && t.isDot(last)
		}
		t.all = append(t.all, next)
	}
}

// opensOperand tells a value in brackets from a statement's head or a block, as far as the tokens before it can.
func (t tokens) opensOperand(opener int) bool {
	before := t.at(opener - 1).kind
	switch t.all[opener].kind {
	case js.OpenParenToken:
		return t.isDot(opener-2) || !t.is(opener-1, js.IfToken, js.WhileToken, js.ForToken, js.WithToken) && (before != js.AwaitToken || !t.is(opener-2, js.ForToken))
	case js.OpenBraceToken:
		return js.IsOperator(before) || t.is(opener-1, js.OpenParenToken, js.OpenBracketToken, js.CommaToken, js.QuestionToken, js.ReturnToken, js.TemplateStartToken, js.TemplateMiddleToken)
	default:
		return true
	}
}

func (t tokens) at(i int) token {
	if i < 0 || i >= len(t.all) {
		return token{}
	}
	return t.all[i]
}

func (t tokens) is(i int, kinds ...js.TokenType) bool { return slices.Contains(kinds, t.at(i).kind) }
func (t tokens) isDot(i int) bool                     { return t.is(i, js.DotToken, js.OptChainToken) }
func (t tokens) isText(i int) bool                    { return t.is(i, js.StringToken, js.TemplateToken) }
func (t tokens) raw(i int) string                     { return t.source[t.at(i).start:t.at(i).end] }

// value is what a name or a literal text spells, whatever escapes it is written with.
func (t tokens) value(i int) string {
	text := t.raw(i)
	if t.isText(i) && len(text) >= 2 {
		text = text[1 : len(text)-1]
	}
	if !strings.Contains(text, `\`) {
		return text
	}
	return escape.ReplaceAllStringFunc(text, func(escaped string) string {
		if code, err := strconv.ParseInt(strings.Trim(escaped[2:], "{}"), 16, 32); err == nil {
			return string(rune(code))
		} else if strings.Contains("bfnrtv0", escaped[1:]) {
			return " "
		}
		return strings.TrimLeft(escaped[1:], "\r\n")
	})
}
