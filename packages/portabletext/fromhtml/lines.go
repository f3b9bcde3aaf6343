package fromhtml

import (
	"slices"
	"strings"
)

// place is what the elements around a text make of it.
type place struct {
	format
	style, list string
	level       int
	// oneBlock is set in a list's item and a table's cell, where paragraphs become lines.
	oneBlock bool
	// verse keeps line ends.
	verse bool
}

// format can be compared, to join texts that look the same.
type format struct {
	// marks is decorators' names, each after a space.
	marks, href string
	blank       bool
}

func (f format) with(mark string) format {
	if !slices.Contains(strings.Fields(f.marks), mark) {
		f.marks += " " + mark
	}
	return f
}

type piece struct {
	format
	text []byte
}

// line is the text block being read.
type line struct {
	at     place
	pieces []piece
	// gap is white space that is written only if a word follows it.
	gap       []byte
	gapFormat format
}

func (l *line) word(text string, at place) {
	if len(l.pieces) == 0 {
		l.at = at
	} else if len(l.gap) > 0 {
		l.write(string(l.gap), l.gapFormat)
	}
	l.gap = l.gap[:0]
	l.write(text, at.format)
}

func (l *line) write(text string, f format) {
	if len(l.pieces) == 0 || l.pieces[len(l.pieces)-1].format != f {
		l.pieces = append(l.pieces, piece{format: f})
	}
	last := &l.pieces[len(l.pieces)-1]
	last.text = append(last.text, text...)
}

func (l *line) space(f format) {
	if len(l.gap) == 0 {
		l.gap, l.gapFormat = append(l.gap, ' '), f
	}
}

// newline begins a line. Unless it is to be another, one that has just begun will do.
func (l *line) newline(another bool, f format) {
	if len(l.gap) == 0 || l.gap[0] == ' ' {
		l.gap, l.gapFormat = append(l.gap[:0], '\n'), f
	} else if another {
		l.gap = append(l.gap, '\n')
	}
}

func isSpace(b byte) bool { return b == ' ' || b == '\n' || b == '\t' || b == '\r' || b == '\f' }

func (c *converter) text(text string, at place) {
	for text != "" {
		end, blank := 1, isSpace(text[0])
		for end < len(text) && isSpace(text[end]) == blank {
			end++
		}
		switch newlines := strings.Count(text[:end], "\n"); {
		case !blank:
			c.line.word(text[:end], at)
		case newlines == 0 || !c.Newlines && !at.verse:
			c.line.space(at.format)
		case newlines == 1:
			c.line.newline(false, at.format)
		default:
			c.boundary(at)
		}
		text = text[end:]
	}
}

// boundary is the start or the end of a paragraph.
func (c *converter) boundary(at place) {
	if at.oneBlock {
		c.line.newline(false, at.format)
	} else {
		c.endLine()
	}
}

func (c *converter) endLine() {
	at := c.line.at
	// Editors leave paragraphs of one no-break space, for room.
	if !slices.ContainsFunc(c.line.pieces, func(p piece) bool { return strings.TrimSpace(string(p.text)) != "" }) {
		c.line = line{}
		return
	}
	block := Block{Type: "block", Key: c.key(), Style: at.style, ListItem: at.list, Level: at.level}
	if block.Children, block.MarkDefs = c.takeSpans(); block.Style == "" {
		block.Style = "normal"
	}
	c.Blocks = append(c.Blocks, block)
}

func (c *converter) takeSpans() ([]Span, []Link) {
	spans, links := make([]Span, len(c.line.pieces)), []Link{}
	for i, p := range c.line.pieces {
		spans[i] = Span{"span", c.key(), string(p.text), append([]string{}, strings.Fields(p.marks)...)}
		if p.href == "" {
			continue
		}
		if i == 0 || c.line.pieces[i-1].href != p.href {
			links = append(links, Link{"link", c.key(), p.href, p.blank})
		}
		spans[i].Marks = append(spans[i].Marks, links[len(links)-1].Key)
	}
	c.line = line{}
	return spans, links
}
