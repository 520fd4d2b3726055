package marcxml

import (
	"strings"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/marc/internal/notation"
)

// style is how a file lays out its elements.
type style struct {
	prefix, beforeField, beforeSubfield string
	// strict refuses bytes that are no UTF-8. A file that has them keeps them.
	strict bool
}

var newStyle = style{beforeField: "\n  ", beforeSubfield: "\n    ", strict: true}

// Append appends rec as a record element, without a line end.
func Append(dst []byte, rec *marc.Record) ([]byte, error) {
	dst = append(dst, "<record>"...)
	for i := range rec.Fields {
		if f := &rec.Fields[i]; f.Kind != marc.Comment {
			var err error
			if dst, err = newStyle.appendField(append(dst, newStyle.beforeField...), i, f); err != nil {
				return dst, err
			}
		}
	}
	return append(dst, "\n</record>"...), nil
}

// styleOf learns from the text of a record, taking what it does not show from usual.
func styleOf(text string, usual style) style {
	s := usual
	var t token
	for t.next(text, 0); t.kind != endOfInput; t.next(text, t.end) {
		switch {
		case t.name == "record":
			s.prefix = t.prefix
		case t.opensField():
			s.prefix, s.beforeField = t.prefix, spaceBefore(text, t.start)
		case t.name == "subfield":
			s.beforeSubfield = spaceBefore(text, t.start)
			return s
		}
	}
	return s
}

// Rewrite implements [notation.Codec].
func (c *Codec) Rewrite(source string, rec *marc.Record) (string, error) {
	s := styleOf(source, styleOf(c.first, style{beforeField: c.eol + "  ", beforeSubfield: c.eol + "    "}))
	s.strict = notation.StrayByte(source) == ""
	old := notation.Parse(c, source).Fields
	splice := notation.Splice{Source: source, Fields: old, Separator: s.beforeField}
	splice.Render = func(at int, f, was *marc.Field) (string, error) {
		if f.Kind == marc.Leader {
			if err := notation.LeaderFits(at, f.Value); err != nil {
				return "", err
			}
		}
		if was != nil && was.Kind == marc.Data && f.Kind == marc.Data && len(was.Subfields) > 0 {
			return s.rewriteData(at, f, was, source[was.Span.Start:was.Span.End])
		}
		text, err := s.appendField(nil, at, f)
		return string(text), err
	}
	fields, err := splice.Apply(rec.Fields)
	if err != nil {
		return "", err
	}
	head, tail := s.frame(source, old)
	text := head + fields + tail
	// Damage that was kept may swallow what now stands next to it.
	if read := notation.Parse(c, text); !read.Equal(rec) {
		for i := range rec.Fields {
			if rec.Fields[i].Kind == marc.Unreadable {
				return "", notation.StillUnreadable(i)
			}
		}
		return "", notation.Misread(-1)
	}
	return text, nil
}

// frame returns what stands before and after a record's fields, mended if it was broken.
func (s *style) frame(source string, fields []marc.Field) (head, tail string) {
	var t token
	t.next(source, 0)
	head, tail = "<"+s.prefix+"record>"+s.beforeField, "</"+s.prefix+"record>"
	switch {
	case t.name != "record":
		return head, tail
	case t.kind == selfClosed:
		return source[:t.end-2] + ">" + s.beforeField, tail
	case len(fields) == 0:
		head, source = source[:t.end]+s.beforeField, source[t.end:]
	default:
		head, source = source[:fields[0].Span.Start], source[fields[len(fields)-1].Span.End:]
	}
	if strings.HasSuffix(strings.TrimRight(source, " \t\r\n>"), "record") {
		tail = source
	}
	return head, tail
}

// rewriteData keeps the start tag and the subfields that are unchanged.
func (s *style) rewriteData(at int, f, was *marc.Field, old string) (string, error) {
	if err := notation.Shape(at, f); err != nil {
		return "", err
	}
	var spans []marc.Span
	r := reader{text: old, into: &notation.Buffer{}, spans: &spans}
	r.next(old, 0)
	own := *s
	own.prefix = r.prefix
	open := old[:r.end]
	head := old[r.end:]
	r.field()
	head = head[:spans[0].Start-len(open)]
	if f.Tag != was.Tag || f.Indicators != was.Indicators {
		text, err := own.appendOpening(nil, at, f)
		if open = string(text); err != nil {
			return "", err
		}
	}
	inner, err := notation.SpliceSubfields(old, spans, was, f, spaceBefore(old, spans[0].Start), func(i int) (string, error) {
		text, err := own.appendSubfield(nil, at, i, f.Subfields[i])
		return string(text), err
	})
	return open + head + inner + old[spans[len(spans)-1].End:], err
}

func (s *style) appendField(dst []byte, at int, f *marc.Field) ([]byte, error) {
	if err := notation.Shape(at, f); err != nil {
		return dst, err
	}
	var err error
	switch f.Kind {
	case marc.Leader:
		dst, err = s.appendText(append(s.appendName(dst, "<", "leader"), '>'), at, -1, f.Value)
		return s.appendName(dst, "</", "leader>"), err
	case marc.Control:
		dst = append(append(s.appendName(dst, "<", `controlfield tag="`), f.Tag...), `">`...)
		dst, err = s.appendText(dst, at, -1, f.Value)
		return s.appendName(dst, "</", "controlfield>"), err
	case marc.Data:
		dst, err = s.appendOpening(dst, at, f)
		for i := 0; i < len(f.Subfields) && err == nil; i++ {
			dst, err = s.appendSubfield(append(dst, s.beforeSubfield...), at, i, f.Subfields[i])
		}
		return s.appendName(append(dst, s.beforeField...), "</", "datafield>"), err
	}
	return dst, notation.StillUnreadable(at)
}

func (s *style) appendName(dst []byte, bracket, name string) []byte {
	return append(append(append(dst, bracket...), s.prefix...), name...)
}

func (s *style) appendOpening(dst []byte, at int, f *marc.Field) ([]byte, error) {
	dst = append(append(s.appendName(dst, "<", `datafield tag="`), f.Tag...), `" ind1="`...)
	dst, err := s.appendText(dst, at, -1, f.Indicators[0])
	if err == nil {
		dst, err = s.appendText(append(dst, `" ind2="`...), at, -1, f.Indicators[1])
	}
	return append(dst, `">`...), err
}

func (s *style) appendSubfield(dst []byte, at, i int, sub marc.Subfield) ([]byte, error) {
	dst, err := s.appendText(s.appendName(dst, "<", `subfield code="`), at, i, sub.Code)
	if err == nil {
		dst, err = s.appendText(append(dst, `">`...), at, i, sub.Value)
	}
	return s.appendName(dst, "</", "subfield>"), err
}

var (
	references = [256]string{'&': "&amp;", '<': "&lt;", '>': "&gt;", '"': "&quot;", '\t': "&#9;", '\n': "&#10;", '\r': "&#13;"}
	// careful also holds the first byte of U+FFFE and U+FFFF, which XML forbids.
	careful = notation.NewByteSet(notation.Controls + "&<>\"\xef")
)

// appendText escapes text for an element or an attribute.
func (s *style) appendText(dst []byte, at, subfield int, text string) ([]byte, error) {
	if s.strict {
		if err := notation.Unicode(at, subfield, text); err != nil {
			return dst, err
		}
	}
	for {
		plain := careful.Index(text)
		if dst, text = append(dst, text[:plain]...), text[plain:]; text == "" {
			return dst, nil
		}
		c := notation.FirstRune(text)
		switch {
		case references[c[0]] != "":
			dst = append(dst, references[c[0]]...)
		case c[0] < ' ' || c == "\uFFFE" || c == "\uFFFF":
			return dst, notation.Unwritable(at, subfield, i18n.T("XML cannot hold the character %s.", c))
		default:
			dst = append(dst, c...)
		}
		text = text[len(c):]
	}
}
