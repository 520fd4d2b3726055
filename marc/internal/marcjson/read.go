// Package marcjson reads and writes MARC-in-JSON: a record a line, an array of
// records, or a single one.
package marcjson

import (
	"strings"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/marc/internal/notation"
)

const space = " \t\r\n"

// Codec implements [notation.Codec].
type Codec struct {
	eol, between string
	array        bool
	// first is the file's first record, and indented whether it takes several lines.
	first    string
	indented bool
	// single is set if no second record follows an indented first.
	single bool
}

// New returns a codec in the style of sample, the start of a file.
func New(sample string) *Codec {
	c := &Codec{eol: notation.LineEnd(sample), indented: true}
	c.array = strings.HasPrefix(strings.TrimLeft(sample, space+notation.BOM), "[")
	span := c.Split(sample, true)
	c.first = sample[span.Start:span.End]
	firstLine, _, _ := strings.Cut(c.first, "\n")
	c.indented = firstLine != c.first && !strings.Contains(firstLine, "subfields")
	c.single = c.indented && !c.array && !strings.Contains(sample[span.End:], "{")
	switch c.between = c.eol; {
	case c.array:
		c.between = "," + sample[len(strings.TrimRight(sample[:span.Start], space)):span.Start]
	case c.single:
		c.between = "," + c.eol
	}
	return c
}

// Split implements [notation.Codec].
func (c *Codec) Split(data string, atEOF bool) marc.Span {
	start := len(data) - len(strings.TrimLeft(data, space+"[],\x1a"+notation.BOM))
	depth, quoted := 0, false
	for i := start; i < len(data); i++ {
		switch b := data[i]; {
		case b == '\n':
			// A record that was cut short must not swallow the line below it.
			quoted = false
			if next := strings.TrimLeft(data[i:min(len(data), i+64)], space+","); !c.indented && strings.HasPrefix(next, "{") && (depth == 0 || startsRecord(next)) {
				return marc.Span{Start: start, End: len(strings.TrimRight(data[:i], space))}
			}
		case quoted && b == '\\':
			i++
		case b == '"':
			quoted = !quoted
		case quoted:
		case b == '{':
			depth++
		case b == '}':
			if depth--; depth <= 0 {
				return marc.Span{Start: start, End: i + 1}
			}
		}
	}
	if !atEOF || start == len(data) {
		return marc.Span{}
	}
	return marc.Span{Start: start, End: len(strings.TrimRight(data, space))}
}

func startsRecord(text string) bool {
	key := strings.TrimLeft(text[1:], space)
	return strings.HasPrefix(key, `"leader"`) || strings.HasPrefix(key, `"fields"`)
}

// Separator implements [notation.Codec].
func (c *Codec) Separator() string { return c.between }

// Blank implements [notation.Codec].
func (*Codec) Blank(string) string { return "" }

// Enclose implements [notation.Codec].
func (c *Codec) Enclose(head, tail string, had, has int) (string, string) {
	end := strings.LastIndexByte(head, ']')
	switch {
	case had == 0 && end >= 0:
		return head[:end], head[end:]
	case had == 0 && has > 0:
		return head, c.eol
	case c.single && has > 1 && !strings.Contains(head, "["):
		return head + "[", "]" + tail
	}
	return head, tail
}

// CutOff implements [notation.Closed].
func (c *Codec) CutOff(tail string) bool { return c.array && !strings.Contains(tail, "]") }

// Parse implements [notation.Codec].
func (*Codec) Parse(text string, into *notation.Buffer) {
	into.Reset()
	root := (&scanner{text: text}).value(0)
	if root.kind != '{' || root.child("fields") == nil && root.child("leader") == nil {
		into.AddUnreadable(text, marc.Span{End: len(text)}, i18n.T("This is not a MARC-in-JSON record: it has no \"fields\"."))
		return
	}
	read := 0
	if leader := root.child("leader"); leader != nil && leader.kind == '"' && leader.whole {
		into.Record.Fields = append(into.Record.Fields, marc.Field{Kind: marc.Leader, Tag: marc.LeaderTag, Value: leader.text, Span: leader.span})
		read = leader.span.End
	}
	for i := range root.children {
		switch member := &root.children[i]; {
		case member.key == "fields" && member.kind == '[':
			for j := range member.children {
				if n := &member.children[j]; n.whole {
					addField(text, n, into)
					read = max(read, n.span.End)
				}
			}
		case member.whole && (member.key != "leader" || member.kind != '"' && member.kind != 'n'):
			into.AddExtra(`"` + member.key + `"`)
		}
	}
	if !root.whole {
		into.AddUnreadable(text[read:], marc.Span{Start: read, End: len(text)},
			i18n.T("The JSON is broken or cut off at byte %d of this record.", root.span.End))
	}
}

func addField(text string, n *node, into *notation.Buffer) {
	if f, ok := readField(n); ok {
		into.Record.Fields = append(into.Record.Fields, f)
	} else {
		into.AddUnreadable(text[n.span.Start:n.span.End], n.span, i18n.T("This JSON is not a field: it needs one tag, with text or with subfields."))
	}
}

func isPair(n *node) bool { return n.kind == '{' && len(n.children) == 1 }

func readField(n *node) (marc.Field, bool) {
	if !isPair(n) {
		return marc.Field{}, false
	}
	body := &n.children[0]
	f := marc.Field{Tag: body.key, Span: n.span}
	if body.kind != '{' {
		f.Kind, f.Value = marc.Control, body.text
		return f, body.kind == '"'
	}
	f.Indicators = [2]string{marc.Blank, marc.Blank}
	for _, member := range body.children {
		switch {
		case member.key == "subfields" && member.kind == '[':
			for _, sub := range member.children {
				if !isPair(&sub) || sub.children[0].kind != '"' {
					return f, false
				}
				f.Subfields = append(f.Subfields, marc.Subfield{Code: sub.children[0].key, Value: sub.children[0].text})
			}
		case member.key != "ind1" && member.key != "ind2" || member.kind != '"' && member.kind != 'n':
			return f, false
		case member.text != "":
			f.Indicators[member.key[3]-'1'] = member.text
		}
	}
	return f, true
}
