// Package mrk reads and writes the MARCMaker notation of MarcEdit's .mrk files.
package mrk

import (
	"strings"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/marc/internal/notation"
)

var escapes = notation.Escapes{"{dollar}": "$", "{bsol}": `\`, "{lcub}": "{", "{rcub}": "}"}

// Codec implements [notation.Codec].
type Codec struct{ notation.Paragraphs }

// New returns a codec in the style of sample, the start of a file.
func New(sample string) *Codec {
	eol := notation.LineEnd(sample)
	return &Codec{notation.Paragraphs{EOL: eol, Between: eol + eol}}
}

// IsField reports whether a line starts like a field.
func IsField(line string) bool {
	return len(line) >= 4 && line[0] == '=' && marc.ValidTag(line[1:4]) && (len(line) == 4 || line[4] == ' ')
}

func isLeader(line string) bool {
	return IsField(line) && (line[1:4] == marc.LeaderTag || line[1:4] == "000" && !strings.Contains(line, "$"))
}

// isMistyped reports whether a line is meant as a field rather than as more of the one above.
func isMistyped(line string) bool {
	return strings.HasPrefix(line, "=") || len(line) > 5 && line[3:5] == "  " && (notation.IsDigits(line[:3]) || line[:3] == marc.LeaderTag)
}

// Split implements [notation.Codec].
func (*Codec) Split(data string, atEOF bool) marc.Span {
	return notation.SplitParagraph(data, atEOF, isMistyped, isLeader)
}

// Parse implements [notation.Codec].
func (*Codec) Parse(text string, into *notation.Buffer) {
	into.Reset()
	for lines := notation.NewLines(text); lines.More(); {
		start := lines.Pos
		line := lines.Next()
		span := marc.Span{Start: start, End: start + len(line)}
		switch {
		case notation.IsEmpty(line):
		case IsField(line):
			for ahead := lines; ahead.More(); lines = ahead {
				start := ahead.Pos
				next := ahead.Next()
				if isMistyped(next) || notation.IsEmpty(next) {
					break
				}
				span.End = start + len(next)
			}
			parseField(unwrap(text[span.Start:span.End]), span, into)
		case IsField("=" + line):
			into.AddUnreadable(line, span, i18n.T("This line is not a field: \"=\" is missing before the tag."))
		default:
			into.AddUnreadable(line, span, i18n.T("This line is not a field: it does not start with \"=\", a tag and two spaces."))
		}
	}
}

func unwrap(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\n", ""), "\r", "")
}

func parseField(line string, span marc.Span, into *notation.Buffer) {
	f := marc.Field{Tag: line[1:4], Span: span}
	content := strings.TrimPrefix(strings.TrimPrefix(line[4:], " "), " ")
	first := notation.FirstRune(content)
	second := notation.FirstRune(content[len(first):])
	body := content[len(first)+len(second):]
	switch {
	case isLeader(line):
		f.Kind, f.Tag, f.Value = marc.Leader, marc.LeaderTag, notation.PadLeader(unblank(content))
	case len(body) > 1 && body[0] == '$', body == "" && second != "" && !notation.IsControlTag(f.Tag):
		f.Indicators = [2]string{unblank(first), unblank(second)}
		from := len(into.Subfields)
		for _, raw := range splitSubfields(body) {
			into.Subfields = append(into.Subfields, parseSubfield(raw))
		}
		f.Subfields = into.Since(from)
	case notation.IsControlTag(f.Tag):
		f.Kind, f.Value = marc.Control, escapes.Unescape(unblank(content))
	default:
		into.AddUnreadable(line, span, i18n.T("This line is not a field: the first subfield must follow a tag of three digits and two indicators."))
		return
	}
	into.Record.Fields = append(into.Record.Fields, f)
}

func unblank(text string) string { return strings.ReplaceAll(text, `\`, " ") }

// splitSubfields cuts body, which starts with a delimiter, before each later one.
func splitSubfields(body string) []string {
	var parts []string
	for len(body) > 1 {
		end := len(body)
		if i := strings.IndexByte(body[2:], '$'); i >= 0 && i+3 < len(body) {
			end = i + 2
		}
		parts, body = append(parts, body[:end]), body[end:]
	}
	return parts
}

func parseSubfield(raw string) marc.Subfield {
	code := notation.FirstRune(raw[1:])
	return marc.Subfield{Code: code, Value: escapes.Unescape(raw[1+len(code):])}
}

// Append appends rec without the last line end.
func Append(dst []byte, rec *marc.Record) ([]byte, error) {
	start := len(dst)
	for i := range rec.Fields {
		if f := &rec.Fields[i]; f.Kind != marc.Comment {
			if len(dst) > start {
				dst = append(dst, '\n')
			}
			var err error
			if dst, err = appendField(dst, i, f, ""); err != nil {
				return dst, err
			}
		}
	}
	return dst, nil
}

// Rewrite implements [notation.Codec].
func (c *Codec) Rewrite(source string, rec *marc.Record) (string, error) {
	return notation.RewriteLines(c, c.EOL, source, rec, func(at int, f, was *marc.Field) (string, error) {
		old := ""
		if was != nil && was.Kind == f.Kind {
			old = source[was.Span.Start:was.Span.End]
		}
		line, err := appendField(nil, at, f, unwrap(old))
		wrapped := notation.Rewrap(old, unwrap(old), string(line), wrappedOffset)
		if read := notation.Parse(c, wrapped).Fields; len(read) == 1 && notation.ReadsAs(&read[0], f) {
			return wrapped, err
		}
		return string(line), err
	})
}

func wrappedOffset(old, _ string, offset int) (at int) {
	for ; offset > 0; at++ {
		if old[at] != '\r' && old[at] != '\n' {
			offset--
		}
	}
	return at
}

// appendField writes a field in the style of old, the line that it replaces.
func appendField(dst []byte, at int, f *marc.Field, old string) ([]byte, error) {
	if err := notation.FitsLine(at, f, "$"); err != nil {
		return dst, err
	}
	blank := `\`
	if f.Kind != marc.Data && !strings.Contains(old, `\`) && (strings.Contains(old[min(len(old), 6):], " ") || f.Kind == marc.Leader) {
		blank = " "
	}
	switch f.Kind {
	case marc.Leader:
		tag := marc.LeaderTag
		if old != "" {
			tag = old[1:4]
		}
		return append(dst, "="+tag+"  "+strings.ReplaceAll(f.Value, " ", blank)...), nil
	case marc.Control:
		return append(dst, "="+f.Tag+"  "+strings.ReplaceAll(string(appendValue(nil, f.Value, reserved)), " ", blank)...), nil
	case marc.Data:
		dst = append(dst, "="+f.Tag+"  "+strings.ReplaceAll(f.Indicators[0]+f.Indicators[1], " ", blank)...)
		spellings, escaped := map[marc.Subfield]string{}, reserved
		if i := strings.IndexByte(old, '$'); i >= 0 {
			if strings.Contains(old[i:], `\`) {
				escaped = strings.TrimPrefix(escaped, `\`)
			}
			if strings.Contains(old, "{lcub}") {
				escaped += "{}"
			}
			for _, raw := range splitSubfields(old[i:]) {
				if strings.Count(raw, "$") == 1 {
					spellings[parseSubfield(raw)] = raw
				}
			}
		}
		for _, sub := range f.Subfields {
			if raw, ok := spellings[sub]; ok {
				dst = append(dst, raw...)
			} else {
				dst = appendValue(append(append(dst, '$'), sub.Code...), sub.Value, escaped)
			}
		}
		return dst, nil
	}
	return append(dst, f.Value...), nil
}

// reserved leaves braces alone: in older files they spell MARC-8 characters.
const reserved = "\\$\r\n"

func appendValue(dst []byte, value, escaped string) []byte {
	for i := range len(value) {
		if _, size := escapes.At(value[i:]); size > 0 || strings.IndexByte(escaped, value[i]) >= 0 {
			dst = escapes.Append(dst, value[i:i+1])
		} else {
			dst = append(dst, value[i])
		}
	}
	return dst
}
