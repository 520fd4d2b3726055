package line

import (
	"slices"
	"strings"

	"fusha/marc"
	"fusha/marc/internal/notation"
)

// styleSample is how much of a file decides its style.
const styleSample = 8 << 10

// style is how a line spells a data field.
type style struct {
	indent, afterTag, blank, beforeSubfields, delimiter string
	spacing                                             spacing
}

var yazStyle = style{afterTag: " ", blank: marc.Blank, beforeSubfields: " ", delimiter: "$"}

// styleOf returns the style of a line, taking what it does not show from usual.
func styleOf(line string, usual style) (style, bool) {
	s := usual
	s.indent = indentOf(line)
	line = line[len(s.indent):]
	var h head
	if !h.read(line) {
		p, ok := readPrintedHead(line)
		if !ok || p.afterTag == "" || p.beforeBody == "" || isTableRow(line) {
			return usual, false
		}
		s.afterTag, s.beforeSubfields, s.delimiter, s.spacing = p.afterTag, p.beforeBody, "$", spaced
		if p.blank != "" {
			s.blank = p.blank
		}
		return s, true
	}
	s.afterTag, s.beforeSubfields, s.delimiter = line[3:h.start], line[h.stop:h.end], h.delimiter
	if h.blank != "" {
		s.blank = h.blank
	}
	subs, spacing := appendSubfields(nil, line, &h)
	// One subfield cannot tell tight from loose, nor an empty one either from spaced.
	if len(subs) > 1 || subs[0].Value != "" && (spacing == spaced) != (usual.spacing == spaced) {
		s.spacing = spacing
	}
	return s, true
}

// usualStyle returns the most frequent style among the lines of text.
func (c *Codec) usualStyle(text string) style {
	best, usual := c.style, c.style
	// The first pass learns what single lines do not show, such as their blank.
	for range 2 {
		counts := map[style]int{}
		for lines := notation.NewLines(text); lines.More(); {
			var ok bool
			if usual, ok = styleOf(lines.Next(), usual); ok {
				if counts[usual]++; counts[usual] > counts[best] {
					best = usual
				}
			}
		}
	}
	return best
}

func (s *style) appendHead(dst []byte, f *marc.Field) []byte {
	dst = append(append(append(dst, s.indent...), f.Tag...), s.afterTag...)
	for _, indicator := range f.Indicators {
		if indicator == marc.Blank {
			indicator = s.blank
		}
		dst = append(dst, indicator...)
	}
	if len(f.Subfields) == 0 {
		return dst
	}
	return append(dst, s.beforeSubfields...)
}

func (s *style) appendSubfields(dst []byte, subs []marc.Subfield) []byte {
	if s.blank != marc.Blank {
		subs = slices.Clone(subs)
		respellEmbedded(subs, marc.Blank, s.blank)
	}
	for i := range subs {
		if i > 0 && s.spacing != tight {
			dst = append(dst, ' ')
		}
		dst = append(append(dst, s.delimiter...), subs[i].Code...)
		if s.spacing == spaced {
			dst = append(dst, ' ')
		}
		dst = appendValue(dst, subs[i].Value, s)
	}
	return dst
}

// appendControl escapes whatever would make a flat value read as subfields.
func appendControl(dst []byte, f *marc.Field, afterTag string) []byte {
	start := len(dst)
	dst = append(append(dst, f.Tag...), afterTag...)
	dst = appendValue(dst, f.Value, &style{})
	if !strings.ContainsAny(f.Value, delimiters+blankMarks) {
		return dst
	}
	line := string(dst[start:])
	var h head
	at := -1
	if h.read(line) {
		at = h.end
	} else if p, ok := readPrintedHead(line); ok && p.blank != "" {
		at = strings.Index(line, p.blank)
	}
	if at < 0 {
		return dst
	}
	c := notation.FirstRune(line[at:])
	return append(escapes.Append(dst[:start+at], c), line[at+len(c):]...)
}
