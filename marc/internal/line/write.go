package line

import (
	"strings"
	"sync"

	"fusha/marc"
	"fusha/marc/internal/notation"
)

// Append appends rec in YAZ's spaced notation, without the last line end.
func Append(dst []byte, rec *marc.Record) ([]byte, error) {
	for i := range rec.Fields {
		f := &rec.Fields[i]
		if err := writable(i, f); err != nil {
			return dst, err
		}
		if i > 0 {
			dst = append(dst, '\n')
		}
		switch f.Kind {
		case marc.Data:
			dst = yazStyle.appendSubfields(yazStyle.appendHead(dst, f), f.Subfields)
		case marc.Control:
			dst = appendControl(dst, f, " ")
		case marc.Leader:
			dst = append(dst, renderLeader(notation.NumberedLeader(f.Value), "")...)
		default:
			dst = append(dst, f.Value...)
		}
	}
	return dst, nil
}

func writable(at int, f *marc.Field) error {
	reserved := ""
	for _, indicator := range f.Indicators {
		if isUsualIndicator(indicator) || f.Kind != marc.Data {
			continue
		}
		if len(f.Subfields) == 0 {
			return notation.NeedsSubfields(at, f.Tag)
		}
		if indicator != "|" {
			reserved = delimiters + "\u00a0"
		}
	}
	return notation.FitsLine(at, f, reserved)
}

// Rewrite implements [notation.Codec].
func (c *Codec) Rewrite(source string, rec *marc.Record) (string, error) {
	usual := sync.OnceValue(func() style { return c.usualStyle(source[:min(len(source), styleSample)]) })
	return notation.RewriteLines(c, c.EOL, source, rec, func(at int, f, was *marc.Field) (string, error) {
		if err := writable(at, f); err != nil {
			return "", err
		}
		old := ""
		if was != nil && was.Kind == f.Kind {
			old = source[was.Span.Start:was.Span.End]
		}
		if f.Kind != marc.Data {
			return c.renderFlat(at, f, old)
		}
		return c.renderData(f, was, old, usual()), nil
	})
}

func (c *Codec) renderFlat(at int, f *marc.Field, old string) (string, error) {
	switch f.Kind {
	case marc.Leader:
		return renderLeader(f.Value, old), notation.LeaderFits(at, f.Value)
	case marc.Control:
		indent, afterTag := c.style.indent, " "
		if old != "" {
			indent = indentOf(old)
		}
		if old == "" && c.style.afterTag == "\t" || strings.HasPrefix(old[min(len(old), len(indent)+3):], "\t") {
			afterTag = "\t"
		}
		return string(appendControl([]byte(indent), f, afterTag)), nil
	}
	return f.Value, nil
}

// renderData writes a field in the nearest style that reads back as the field.
func (c *Codec) renderData(f, was *marc.Field, old string, usual style) string {
	lines := notation.NewLines(old)
	first := lines.Next()
	joined, _ := unwrap(first, 0, &lines)
	own, _ := styleOf(joined, usual)
	respaced, respelled := own, own
	respaced.spacing = spaced
	respelled.blank = "#"
	plain := yazStyle
	plain.indent = own.indent

	var candidates []string
	var h head
	if h.read(joined[len(indentOf(joined)):]) && was.Tag == f.Tag && was.Indicators == f.Indicators {
		line := string(own.appendSubfields([]byte(joined[:len(own.indent)+h.end]), f.Subfields))
		candidates = append(candidates, notation.Rewrap(old, joined, line, wrappedOffset), line)
	}
	for _, s := range []style{own, respaced, respelled, plain} {
		line := string(s.appendSubfields(s.appendHead(nil, f), f.Subfields))
		candidates = append(candidates, notation.Rewrap(old, joined, line, wrappedOffset), line)
	}
	for _, text := range candidates {
		if read := notation.Parse(c, text).Fields; len(read) == 1 && notation.ReadsAs(&read[0], f) {
			return text
		}
	}
	return candidates[len(candidates)-1]
}

// wrappedOffset returns the place in old of an offset in joined.
func wrappedOffset(old, joined string, offset int) int {
	at := 0
	for i := 0; i < offset && at < len(old); {
		if old[at] == joined[i] {
			at, i = at+1, i+1
			continue
		}
		if old[at] == '=' {
			at++
		} else {
			i++
		}
		at = len(old) - len(strings.TrimLeft(old[at:], " \t\r\n"))
	}
	return at
}
