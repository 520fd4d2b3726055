package tui

import (
	"bytes"
	"io"
	"regexp"
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"fusha/marc"
	"fusha/marc/document"
	"fusha/marc/i18n"
	"fusha/marc/marcio"
	"fusha/tui/internal/caret"
	"fusha/tui/internal/input"
)

var (
	// prose is text that goes on in a second line, where typing would go on with a tag.
	prose = regexp.MustCompile(`^[^\r]+\r+[\p{L}(]`)
	// written is a field as it stands in a file or in the manual, and as nobody types it.
	written    = regexp.MustCompile(`(?m)(^|\r)(=?\d{3}.{1,6}[$‡ǂ]|\d{3}\s*\S?[□⊔])`)
	lineBreaks = regexp.MustCompile(`[ \t]*[\r\n]+[ \t]*`)
	innerCode  = regexp.MustCompile(` \$[a-z] | \$\d \S+$| \$\d \S+ \$`)
)

// burst handles text that came all at once. Without the terminal's brackets,
// only its look tells a paste from fast typing.
func (m *model) burst(text string) {
	if m.dialog == nil && !m.pendingCode && m.looksPasted(text) {
		m.pasted(text)
		return
	}
	end := strings.IndexAny(text, "\r\t")
	key := tea.KeyMsg{Type: tea.KeyRunes}
	switch {
	case end == 0:
		key.Type, end = tea.KeyType(text[0]), 1
	case end < 0:
		end = len(text)
		fallthrough
	default:
		key.Runes = []rune(text[:end])
	}
	// A burst cannot answer a question, unless it is no more than one letter.
	if _, asking := m.dialog.(*question); asking && len([]rune(text)) > 1 {
		m.typedAt = time.Now()
		return
	}
	if m.key(key); end < len(text) {
		m.held = slices.Insert(m.held, 0, tea.Msg(input.Burst(text[end:])))
	}
}

func (m *model) looksPasted(text string) bool {
	if m.caret.Part.IsValue() && prose.MatchString(text) {
		return true
	}
	if !written.MatchString(text[:min(len(text), 200)]) {
		return false
	}
	fields, _ := marcio.ParsePasted(text, m.options.Input)
	return len(fields) > 0
}

func (m *model) pasted(text string) {
	text = strings.Trim(text, "\r\n")
	flat := lineBreaks.ReplaceAllString(text, " ")
	if m.dialog != nil {
		if _, asking := m.dialog.(*question); !asking && flat != "" {
			m.dialog.key(m, tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(flat)})
		}
		return
	}
	m.pendingCode = false
	fields, trimmed := marcio.ParsePasted(text, m.options.Input)
	switch isData := m.field().Kind == marc.Data; {
	case len(fields) > 0 && fields[0].Tag == "" && fields[0].Kind == marc.Data && isData:
		m.pasteSubfields("", fields[0].Subfields)
	// A line such as "001 and 002" is a field only where a tag is expected.
	case len(fields) > 1 || len(fields) == 1 && fields[0].Tag != "" && (fields[0].Kind == marc.Data || m.caret.Part == caret.Tag):
		m.pasteFields(fields, trimmed)
	case isData && m.caret.Part.IsValue() && innerCode.MatchString(flat):
		start := innerCode.FindStringIndex(flat)[0]
		if fields, _ = marcio.ParsePasted(flat[start:], m.options.Input); len(fields) == 1 {
			m.pasteSubfields(flat[:start], fields[0].Subfields)
			return
		}
		fallthrough
	default:
		m.pasteText(flat)
	}
}

func (m *model) pasteText(text string) {
	m.edit(single, func(rec *marc.Record) caret.Caret {
		at := m.caret
		// Words are not meant for a tag or an indicator.
		if !at.Part.IsValue() && len([]rune(text)) > 3 && rec.Fields[at.Field].Kind == marc.Data {
			if at = (caret.Caret{Field: at.Field, Part: caret.Value(max(0, at.Part.Subfield()))}).Clamp(rec); !at.Part.IsValue() {
				return at.Insert(rec, marc.Subfield{Code: "a", Value: text})
			}
		}
		for text != "" {
			next := text
			if !at.Part.IsValue() {
				next = caret.Cluster(text)
			}
			at, text = m.typeInto(rec, at, next), text[len(next):]
		}
		return at
	})
}

func (m *model) pasteSubfields(lead string, subs []marc.Subfield) {
	m.edit(single, func(rec *marc.Record) caret.Caret {
		at, f := m.caret, &rec.Fields[m.caret.Field]
		if lead != "" {
			at = at.Type(rec, lead)
		} else if len(f.Subfields) == 1 && !hasText(f) {
			f.Subfields, at = nil, caret.Caret{Field: at.Field}
		}
		// What follows the caret stays apart from what is pasted.
		if at.Part.IsValue() && at.Offset > 0 && at.Offset < len(*at.Text(rec)) {
			subs = append(subs, marc.Subfield{Code: f.Subfields[at.Part.Subfield()].Code})
		}
		return at.Insert(rec, subs...)
	})
}

func (m *model) pasteFields(fields []marc.Field, trimmed bool) {
	if records := asRecords(m.stored, fields); len(records) > 0 && !m.unborn {
		m.pasteRecords(records)
		return
	}
	m.edit(single, func(rec *marc.Record) caret.Caret {
		at := m.caret.Field + 1
		if m.unborn && slices.ContainsFunc(fields, startsRecord) {
			rec.Fields, at = nil, 0
		}
		rec.Fields = slices.Insert(rec.Fields, at, fields...)
		return caret.Caret{Field: at + len(fields) - 1}.End(rec)
	})
	m.begun = -1
	if m.confirm(i18n.N(len(fields), "Pasted %d field.", "Pasted %d fields.", len(fields))); trimmed {
		m.confirm(i18n.T("%s The manual's numbers and remarks were left out.", m.message.text))
	}
}

func startsRecord(f marc.Field) bool { return f.Kind == marc.Leader || f.Tag == "001" }

// asRecords parts pasted fields into records if they start as one that cannot be part of the current one.
func asRecords(current *marc.Record, fields []marc.Field) (records []*marc.Record) {
	if len(fields) < 2 || !startsRecord(fields[0]) || fields[0].Kind != marc.Leader && current.Field("001") == nil {
		return nil
	}
	for _, f := range fields {
		if f.Tag == fields[0].Tag {
			records = append(records, &marc.Record{})
		}
		last := records[len(records)-1]
		last.Fields = append(last.Fields, f)
	}
	return records
}

func (m *model) pasteRecords(records []*marc.Record) {
	m.leaveField()
	from := m.cursor()
	for i, rec := range records {
		move := document.Move{From: from, To: document.Cursor{Record: from.Record + 1}, Continues: i > 0}
		if err := m.doc.Insert(from.Record+1+i, rec, move); err != nil {
			m.failed(err)
			return
		}
	}
	m.restartSurvey()
	m.turnTo(from.Record + 1)
	m.confirm(i18n.N(len(records), "Pasted as %d new record.", "Pasted as %d new records.", len(records)))
}

// copyField also puts the field on the user's own clipboard, if the terminal allows it.
func (m *model) copyField() {
	m.clipboard = new(m.field().Clone())
	m.tell(i18n.T("Copied. Ctrl+U puts the field back, in any record."))
	var line bytes.Buffer
	if w, err := marcio.NewWriter(&line, marcio.Line); err != nil || w.Write(&marc.Record{Fields: []marc.Field{*m.clipboard}}) != nil {
		line.WriteString(m.clipboard.String())
	}
	sequence := ansi.SetSystemClipboard(strings.TrimRight(line.String(), "\n"))
	switch term := m.getenv("TERM"); {
	case term == "linux" || strings.HasPrefix(term, "vt"):
		return // these would print it
	case m.getenv("STY") != "":
		sequence = ansi.ScreenPassthrough(sequence, 768)
	}
	m.queue(func() tea.Msg {
		_, _ = io.WriteString(m.terminal, sequence) // a dead terminal is noticed on reading
		return nil
	})
}
