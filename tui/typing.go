package tui

import (
	"slices"
	"strings"
	"unicode"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/tui/internal/caret"
)

// typed handles text from the keyboard. Only a value takes more than one character at a time.
func (m *model) typed(text string) {
	m.highlight = false
	for text != "" && m.dialog == nil {
		next := caret.Cluster(text)
		switch {
		case m.pendingCode:
			m.newSubfield(next)
		case m.caret.Part == caret.Tag && m.field().Tag == "" && unicode.IsLetter([]rune(next)[0]):
			m.pickTag(text)
			return
		default:
			if m.caret.Part.IsValue() {
				next = text
			}
			m.edit(typing, func(rec *marc.Record) caret.Caret { return m.typeInto(rec, m.caret, next) })
		}
		text = text[len(next):]
	}
}

func (m *model) typeInto(rec *marc.Record, at caret.Caret, text string) caret.Caret {
	to := at.Type(rec, text)
	if f := &rec.Fields[at.Field]; at.Part == caret.Tag && marc.ValidTag(f.Tag) {
		if m.fitToTag(f); to.Part != caret.Tag {
			return caret.Caret{Field: at.Field}.Tab(rec, 1)
		}
	}
	return to
}

// fitToTag gives a new field the subfields that its tag requires, and a flat one subfields if it now needs them.
func (m *model) fitToTag(f *marc.Field) {
	model := m.schema().NewField(f.Tag)
	switch {
	case !hasText(f) && f.Span == marc.Span{}:
		if f.Kind == marc.Data && model.Kind == marc.Data {
			model.Indicators = f.Indicators
		}
		*f = model
	case f.Kind == marc.Control && model.Kind == marc.Data && f.Tag[0] <= '9':
		f.Kind, f.Indicators, f.Subfields, f.Value = marc.Data, model.Indicators, []marc.Subfield{{Code: "a", Value: f.Value}}, ""
	}
}

func (m *model) backspace() {
	if m.draft >= 0 && m.caret.Part == caret.Tag && m.caret.Offset == 0 {
		m.leaveField()
		return
	}
	m.edit(erasing, m.caret.Backspace)
}

func (m *model) startSubfield() {
	if m.field().Kind != marc.Data {
		m.tell(i18n.T("This field has no subfields."))
		return
	}
	m.pendingCode = true
}

func (m *model) newSubfield(code string) {
	// Those who know the notation type its dollar first.
	if code == " " || code == "$" {
		return
	}
	m.pendingCode = false
	begun := m.begun == m.caret.Field || m.begun == wholeRecord
	m.edit(single, func(rec *marc.Record) caret.Caret {
		subs, i := rec.Fields[m.caret.Field].Subfields, m.caret.Part.Subfield()
		// A new field has empty subfields ready, which are used rather than doubled.
		ready := slices.Index(subs, marc.Subfield{Code: code})
		switch {
		case !begun:
		case ready >= 0 && ready >= i && (i < 0 || m.caret.Part.IsCode() || m.caret.Offset == len(subs[i].Value)):
			return caret.Caret{Field: m.caret.Field, Part: caret.Value(ready)}
		case len(subs) > 0 && i <= 0 && subs[0].Value == "":
			subs[0].Code = code
			return caret.Caret{Field: m.caret.Field, Part: caret.Value(0)}
		}
		return m.caret.Insert(rec, marc.Subfield{Code: code})
	})
	m.markBegun(m.caret.Field)
}

// markBegun marks a field as just begun, unless the whole record is.
func (m *model) markBegun(field int) {
	if m.begun != wholeRecord {
		m.begun = field
	}
}

// completion returns what Tab would add to the system code that is being typed.
func (m *model) completion() string {
	if m.run != typing || !m.inSystemCode() {
		return ""
	}
	value := *m.caret.Text(m.rec)
	codes := m.systemCodes()
	if value == "" || m.caret.Offset < len(value) || slices.Contains(codes, value) {
		return ""
	}
	for _, code := range codes {
		if len(code) >= len(value) && strings.EqualFold(code[:len(value)], value) {
			return code
		}
	}
	return ""
}

const systemCode = "2"

func (m *model) inSystemCode() bool {
	f := m.field()
	return f.Kind == marc.Data && m.caret.Part.IsValue() && f.Subfields[m.caret.Part.Subfield()].Code == systemCode
}

// systemCodes returns the codes that the file uses in this block of fields, and then the manual's.
func (m *model) systemCodes() []string {
	codes := m.survey.systemCodes(m.field().Tag)
	for i := range m.rec.Fields {
		if f := &m.rec.Fields[i]; i != m.caret.Field && f.Get(systemCode) != "" && block(f.Tag) == block(m.field().Tag) {
			codes = append(codes, f.Get(systemCode))
		}
	}
	if _, part, ok := m.described(); ok {
		for _, v := range part.Values {
			codes = append(codes, v.Code)
		}
	}
	var distinct []string
	for _, code := range codes {
		if !slices.Contains(distinct, code) {
			distinct = append(distinct, code)
		}
	}
	return distinct
}

func (m *model) nextPart() {
	if code := m.completion(); code != "" {
		m.setPart(code)
		return
	}
	m.moveTo(m.caret.Tab(m.rec, 1))
}

// setPart replaces the indicator, code or value under the caret.
func (m *model) setPart(text string) {
	m.edit(single, func(rec *marc.Record) caret.Caret {
		at := m.caret
		if at.Offset = 0; at.Part.IsValue() {
			*at.Text(rec) = ""
		}
		return at.Type(rec, text)
	})
}
