package tui

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"fusha/marc"
	"fusha/spec"
	"fusha/tui/internal/caret"
	"fusha/tui/internal/theme"
)

// The columns of a field's row: a mark, the tag, the indicators, the subfields.
const (
	tagColumn   = 2
	valueColumn = 9
)

// cell is a piece of a row: one character of the record, or something around them.
type cell struct {
	text  string
	width int
	style theme.Style
	// part is noPart if the caret cannot stand here.
	part   caret.Part
	offset int
	// breaks is set if the row may end after it.
	breaks bool
}

const noPart caret.Part = -1

// row is a line of the record on the screen. A finding's row has only text.
type row struct {
	cells []cell
	text  string
}

// fieldLayout builds the rows of one field.
type fieldLayout struct {
	m     *model
	at    int
	cells []cell
	// faulty styles the parts that have findings, and found are the spans of a search's hits.
	faulty map[caret.Part]theme.Style
	found  map[caret.Part][]marc.Span
}

func (l *fieldLayout) add(text string, style theme.Style, part caret.Part, offset int) {
	c := cell{text: marc.Printable(text), width: 1, style: style, part: part, offset: offset, breaks: text == " "}
	if c.text != text {
		c.style = l.m.theme.Token
	}
	if len(c.text) != 1 {
		c.width = ansi.StringWidth(c.text)
	}
	// A mark with no letter to sit on would join the character before it.
	if c.width == 0 || len(c.text) > 1 && caret.Cluster(" "+c.text) != " " {
		c.text = l.m.theme.Base + c.text
		c.width = ansi.StringWidth(c.text)
	}
	if faulty, ok := l.faulty[part]; ok {
		c.style = faulty
	}
	for _, span := range l.found[part] {
		if offset >= span.Start && offset < span.End {
			c.style = l.m.theme.Found
		}
	}
	l.cells = append(l.cells, c)
}

func (l *fieldLayout) decorate(text string, style theme.Style) {
	l.cells = append(l.cells, cell{text: text, width: ansi.StringWidth(text), style: style, part: noPart})
}

func (l *fieldLayout) value(text string, part caret.Part, style theme.Style) {
	m, here := l.m, l.m.caret.Field == l.at && l.m.caret.Part == part && l.m.dialog == nil
	for offset := 0; offset <= len(text); {
		if here && m.pendingCode && offset == m.caret.Offset {
			l.pending(offset > 0 || text == "")
		}
		cluster := caret.Cluster(text[offset:])
		if cluster == "" {
			break
		}
		l.add(cluster, style, part, offset)
		offset += len(cluster)
	}
	end := " "
	if here {
		if code := m.completion(); len(code) > len(text) {
			end, style = code[len(text):], m.theme.Faint
		}
	}
	first := caret.Cluster(end)
	l.add(first, "", part, len(text))
	if last := &l.cells[len(l.cells)-1]; text != "" {
		last.style = ""
	}
	if end != " " {
		l.decorate(marc.Printable(end[len(first):])+" ", style)
	}
}

// pending shows the subfield whose code is about to be typed.
func (l *fieldLayout) pending(afterText bool) {
	if afterText {
		l.decorate(" ", "")
	}
	l.decorate("$", l.m.theme.Accent)
	l.decorate("?", l.m.theme.Reverse)
}

func (l *fieldLayout) field(f *marc.Field) {
	t, most := l.m.theme, valueColumn+len(f.Value)
	for _, sub := range f.Subfields {
		most += len("$a  ") + len(sub.Value)
	}
	l.cells = make([]cell, 0, most)
	switch f.Kind {
	case marc.Comment:
		l.value(f.Value, caret.Value(0), t.Faint)
		return
	case marc.Unreadable:
		l.value(f.Value, caret.Value(0), "")
		return
	case marc.Leader:
		l.decorate(marc.LeaderTag, t.Strong)
	default:
		for i, c := range caret.TagCells(f.Tag) {
			l.add(strings.ReplaceAll(c, " ", "_"), t.Strong, caret.Tag, i)
		}
	}
	if f.Kind != marc.Data {
		l.decorate("    ", "")
		l.value(f.Value, caret.Value(0), "")
		return
	}
	l.decorate(" ", "")
	for i, indicator := range f.Indicators {
		if indicator == marc.Blank {
			l.add(t.Blank, t.Faint, caret.Indicator1+caret.Part(i), 0)
		} else {
			l.add(indicator, "", caret.Indicator1+caret.Part(i), 0)
		}
	}
	l.decorate(" ", "")
	if l.m.pendingCode && l.m.caret.Field == l.at && !l.m.caret.Part.IsValue() {
		l.pending(false)
		l.decorate(" ", "")
	}
	for i, sub := range f.Subfields {
		style := t.Accent
		for _, part := range []caret.Part{caret.Code(i), caret.Value(i)} {
			if faulty, ok := l.faulty[part]; ok {
				style = faulty
			}
		}
		l.decorate("$", style)
		l.add(sub.Code, style, caret.Code(i), 0)
		l.decorate(" ", "")
		l.value(sub.Value, caret.Value(i), "")
	}
}

// wrapCells breaks a field's cells into rows, after a space where it can.
func wrapCells(cells []cell, width int) (rows []row) {
	indent := tagColumn
	for len(cells) > 0 {
		used, end, lastBreak := indent, 0, 0
		for ; end < len(cells) && (used+cells[end].width <= width || end == 0); end++ {
			if used += cells[end].width; cells[end].breaks {
				lastBreak = end + 1
			}
		}
		if end < len(cells) && lastBreak > 0 {
			end = lastBreak
		}
		margin := cell{text: strings.Repeat(" ", indent), width: indent, part: noPart}
		rows, cells = append(rows, row{cells: append([]cell{margin}, cells[:end]...)}), cells[end:]
		indent = min(valueColumn, width/3)
	}
	return rows
}

func (m *model) severityStyle(s spec.Severity) theme.Style {
	if s == spec.Error {
		return m.theme.Error
	}
	return m.theme.Warning
}

// fieldRows returns the rows of a field and of its findings. The first field also has the record's own.
func (m *model) fieldRows(at int) []row {
	l := fieldLayout{m: m, at: at, faulty: map[caret.Part]theme.Style{}}
	var own, general []int
	worst, mixed := spec.Warning, false
	for i := range m.findings {
		switch f := &m.findings[i]; {
		case m.isHeldBack(f):
		case f.Field < 0 && at == 0:
			general = append(general, i)
		case f.Field >= 0 && m.shown(f.Field) == at:
			own, mixed, worst = append(own, i), mixed || len(own) > 0 && f.Severity != worst, min(worst, f.Severity)
			if part, present := partOf(f); present && (l.faulty[part] == "" || f.Severity == spec.Error) {
				l.faulty[part] = m.severityStyle(f.Severity) + m.theme.Faulty
			}
		}
	}
	if m.highlight && m.search != nil {
		l.found = map[caret.Part][]marc.Span{}
		for _, hit := range m.search.Hits(&marc.Record{Fields: m.rec.Fields[at : at+1]}) {
			l.found[hitCaret(hit).Part] = append(l.found[hitCaret(hit).Part], hit.Span)
		}
	}
	l.field(&m.rec.Fields[at])
	var rows []row
	for _, i := range general {
		rows = append(rows, m.findingRows(i, m.mark(m.findings[i].Severity))...)
	}
	text := wrapCells(l.cells, m.width)
	if len(own) > 0 {
		text[0].cells[0].text = m.mark(worst)
	}
	rows = append(rows, text...)
	for _, i := range own {
		lead := strings.Repeat(" ", min(valueColumn, m.width/3)) + m.severityStyle(m.findings[i].Severity).Render(m.theme.Branch) + " "
		if mixed {
			lead += m.mark(m.findings[i].Severity)
		}
		rows = append(rows, m.findingRows(i, lead)...)
	}
	return rows
}

func (m *model) mark(s spec.Severity) string {
	return (m.severityStyle(s) + m.theme.Strong).Render(m.severityMark(s)) + " "
}

func (m *model) findingRows(i int, lead string) (rows []row) {
	f, indent := &m.findings[i], ansi.StringWidth(lead)
	// Yellow text is hard to read on a light background.
	var style theme.Style
	if f.Severity == spec.Error {
		style = m.theme.Error
	}
	for text := range strings.SplitSeq(ansi.Wrap(m.say(f.Message), max(1, m.width-indent), ""), "\n") {
		rows, lead = append(rows, row{text: lead + style.Render(text)}), strings.Repeat(" ", indent)
	}
	if i != m.offer {
		return rows
	}
	fix := m.shorten(m.hints(hint{"^T", f.Fix.Label}), m.width)
	if ansi.StringWidth(rows[len(rows)-1].text+fix)+2 > m.width {
		rows = append(rows, row{})
	}
	last := &rows[len(rows)-1]
	last.text = spread(last.text, fix, m.width)
	return rows
}

// render joins the cells of a row, and shows the caret if it stands on one.
func (r row) render(t *theme.Theme, at *caret.Caret) string {
	var out, span strings.Builder
	var style theme.Style
	for _, c := range r.cells {
		if at != nil && c.part == at.Part && c.offset == at.Offset {
			c.style = t.Reverse
		}
		if c.style != style {
			out.WriteString(style.Render(span.String()))
			span.Reset()
			style = c.style
		}
		span.WriteString(c.text)
	}
	return strings.TrimRight(out.String()+style.Render(span.String()), " ") + r.text
}
