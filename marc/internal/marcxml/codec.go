// Package marcxml reads and writes MARCXML and MarcXchange, with or without
// namespace, prefix or collection, and inside SRU and OAI-PMH responses.
package marcxml

import (
	"strings"

	"fusha/marc"
	"fusha/marc/internal/notation"
)

// Head and Tail enclose the records of a new file.
const (
	Head = `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + collection + "\n"
	Tail = "</collection>\n"

	collection = `<collection xmlns="http://www.loc.gov/MARC21/slim">`
)

// Codec implements [notation.Codec].
type Codec struct {
	eol string
	// root is the document's element, and first its first record.
	root  token
	first string
	// between is the white space before that record.
	between string
}

// New returns a codec in the style of sample, the start of a file.
func New(sample string) *Codec {
	c := &Codec{eol: notation.LineEnd(sample), root: rootOf(sample)}
	c.between = c.eol
	if span := c.Split(sample, true); span.End > 0 {
		c.first = sample[span.Start:span.End]
		if span.Start > c.root.start {
			c.between = spaceBefore(sample, span.Start)
		}
	}
	return c
}

// rootOf returns the first element that text opens, or else the end of input.
func rootOf(text string) (root token) {
	for root.next(text, 0); root.kind != endOfInput && !root.opens(); {
		root.next(text, root.end)
	}
	return root
}

// Root returns the name of the document's element.
func (c *Codec) Root() string { return c.root.name }

// HasRecord reports whether the sample held a record.
func (c *Codec) HasRecord() bool { return c.first != "" }

func spaceBefore(text string, at int) string {
	return text[len(strings.TrimRight(text[:at], " \t\r\n")):at]
}

// Split implements [notation.Codec]. SRU and OAI-PMH have record elements of
// their own, so a record is the innermost one around some fields.
func (*Codec) Split(data string, atEOF bool) marc.Span {
	var t token
	start, childless := -1, false
	for t.next(data, 0); !t.opensField(); t.next(data, t.end) {
		switch {
		case t.kind == endOfInput:
			if atEOF && childless {
				return marc.Span{Start: start, End: len(data)}
			}
			return marc.Span{}
		case t.name != "record":
			childless = childless && !t.opens()
		case t.kind == selfClosed:
			return marc.Span{Start: t.start, End: t.end}
		case t.kind == opening:
			start, childless = t.start, true
		case childless:
			return marc.Span{Start: start, End: t.end}
		default:
			start = -1
		}
	}
	if start < 0 {
		start = t.start
	}
	for {
		t.next(data, nextOfNote(data, t.end))
		switch {
		case t.name == "record" && t.kind == closing:
			return marc.Span{Start: start, End: t.end}
		case t.name == "record" || t.name == "collection":
			return marc.Span{Start: start, End: t.start - len(spaceBefore(data, t.start))}
		case t.kind == endOfInput && atEOF:
			return marc.Span{Start: start, End: len(data)}
		case t.kind == endOfInput:
			return marc.Span{}
		}
	}
}

// nextOfNote passes over the tags of fields and subfields, which are nearly all of a file.
func nextOfNote(data string, at int) int {
	for {
		skip := strings.IndexByte(data[at:], '<')
		if skip < 0 {
			return len(data)
		}
		at += skip
		name := strings.TrimPrefix(data[at+1:], "/")
		if !strings.HasPrefix(name, "subfield") && !strings.HasPrefix(name, "datafiel") {
			return at
		}
		at += len("<subfield")
	}
}

// Separator implements [notation.Codec].
func (c *Codec) Separator() string { return c.between }

// Blank implements [notation.Codec].
func (c *Codec) Blank(string) string {
	var t token
	if t.next(c.first, 0); t.name != "record" || t.kind != opening {
		return "<" + c.root.prefix + "record>" + c.eol + "</" + c.root.prefix + "record>"
	}
	open := "<" + t.prefix + "record"
	for name, value, rest := nextAttribute(t.attributes); name != ""; name, value, rest = nextAttribute(rest) {
		if strings.HasPrefix(name, "xmlns") {
			open += " " + name + `="` + value + `"`
		}
	}
	return open + ">" + spaceBefore(c.first, strings.LastIndexByte(c.first, '<')) + "</" + t.prefix + "record>"
}

// Enclose implements [notation.Codec].
func (c *Codec) Enclose(head, tail string, had, has int) (string, string) {
	root := rootOf(head)
	switch {
	case had == has:
		return head, tail
	case root.kind == endOfInput && has != 1:
		open := collection
		if !strings.Contains(c.first, "MARC21/slim") && had > 0 {
			open = "<collection>"
		}
		return head + open + c.eol, c.eol + "</collection>" + tail
	case had > 0 || root.kind == endOfInput:
		return head, tail
	case root.kind == selfClosed:
		return head[:root.end-2] + ">" + c.eol, c.eol + "</" + root.prefix + root.name + ">" + head[root.end:]
	}
	end := max(root.end, strings.LastIndex(head, "</"))
	return head[:end], c.eol + head[end:]
}

// CutOff implements [notation.Closed].
func (c *Codec) CutOff(tail string) bool {
	return c.root.kind == opening && c.root.name != "record" && !strings.Contains(tail, "</"+c.root.prefix+c.root.name)
}
