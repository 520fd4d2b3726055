package tui

import (
	"slices"
	"strings"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/tui/internal/caret"
)

func (m *model) newField() {
	if m.draft >= 0 {
		return
	}
	m.leaveField()
	m.edit(single, func(rec *marc.Record) caret.Caret {
		rec.Fields = slices.Insert(rec.Fields, m.caret.Field+1, blankField())
		return caret.Caret{Field: m.caret.Field + 1}
	})
	m.run = single
	m.markBegun(m.caret.Field)
}

func (m *model) cutField() {
	if m.draft < 0 {
		m.copyField()
		m.tell(i18n.T("Cut. Ctrl+U puts the field back, in any record."))
	}
	m.deleteField()
}

func (m *model) deleteField() {
	if m.draft >= 0 {
		m.leaveField()
		return
	}
	at, last := m.caret.Field, m.caret.Field == len(m.rec.Fields)-1
	m.edit(single, func(rec *marc.Record) caret.Caret {
		rec.Fields = slices.Delete(rec.Fields, at, at+1)
		return caret.Caret{Field: at, Part: caret.Value(0)}
	})
	if m.cutLast = last; m.begun >= 0 {
		m.begun = -1
	}
}

func (m *model) putBack() {
	if m.clipboard == nil {
		m.tell(i18n.T("No field has been cut or copied yet."))
		return
	}
	at := m.caret.Field
	switch {
	case m.clipboard.Kind == marc.Leader && m.rec.Field(marc.LeaderTag) != nil:
		m.tell(i18n.T("The record has a leader already."))
		return
	case m.clipboard.Kind == marc.Leader:
		at = 0
	case m.cutLast || m.field().Kind == marc.Leader:
		at++
	}
	m.insertField(at, *m.clipboard)
}

func (m *model) insertField(at int, f marc.Field) {
	m.edit(single, func(rec *marc.Record) caret.Caret {
		rec.Fields = slices.Insert(rec.Fields, at, f.Clone())
		return caret.Caret{Field: at, Part: caret.Value(0)}
	})
}

func (m *model) duplicateField() {
	if m.draft < 0 && m.field().Kind != marc.Leader {
		m.insertField(m.caret.Field+1, *m.field())
	}
}

func (m *model) moveField(direction int) {
	from, to := m.caret, m.caret
	to.Field += direction
	if to.Field < 0 || to.Field >= len(m.rec.Fields) || m.field().Kind == marc.Leader || m.rec.Fields[to.Field].Kind == marc.Leader {
		return
	}
	m.edit(single, func(rec *marc.Record) caret.Caret {
		rec.Fields[from.Field], rec.Fields[to.Field] = rec.Fields[to.Field], rec.Fields[from.Field]
		return to
	})
}

// editSubfield changes the subfield under the caret, if it is on one.
func (m *model) editSubfield(change func(rec *marc.Record, f *marc.Field, i int) caret.Caret) {
	if m.field().Kind != marc.Data || m.caret.Part.Subfield() < 0 {
		m.tell(i18n.T("Move to a subfield first."))
		return
	}
	m.edit(single, func(rec *marc.Record) caret.Caret {
		return change(rec, &rec.Fields[m.caret.Field], m.caret.Part.Subfield())
	})
}

func (m *model) deleteSubfield() {
	m.editSubfield(func(rec *marc.Record, _ *marc.Field, _ int) caret.Caret { return m.caret.DeleteSubfield(rec) })
}

func (m *model) duplicateSubfield() {
	m.editSubfield(func(_ *marc.Record, f *marc.Field, i int) caret.Caret {
		f.Subfields = slices.Insert(f.Subfields, i+1, f.Subfields[i])
		return caret.Caret{Field: m.caret.Field, Part: caret.Value(i + 1)}
	})
}

func (m *model) moveSubfield(direction int) {
	m.editSubfield(func(_ *marc.Record, f *marc.Field, i int) caret.Caret {
		to := m.caret
		if j := i + direction; j >= 0 && j < len(f.Subfields) {
			f.Subfields[i], f.Subfields[j] = f.Subfields[j], f.Subfields[i]
			to.Part += caret.Part(2 * direction)
		}
		return to
	})
}

// splitOrJoin corrects a wrong reading of printed notation, in which a code is the first letter of a word.
func (m *model) splitOrJoin() {
	m.editSubfield(func(_ *marc.Record, f *marc.Field, i int) caret.Caret {
		value := f.Subfields[i].Value
		start := strings.LastIndexByte(value[:m.caret.Offset], ' ') + 1
		switch {
		case start == 0 && i > 0:
			end := len(f.Subfields[i-1].Value)
			f.JoinPrinted(i)
			return caret.Caret{Field: m.caret.Field, Part: caret.Value(i - 1), Offset: end + 1}
		case start == 0 || !marc.ValidCode(value[start:min(len(value), start+1)]):
			m.tell(i18n.T("Move to the word whose first letter is a subfield code."))
			return m.caret
		}
		f.Subfields[i].Value = value[:start-1]
		f.Subfields = slices.Insert(f.Subfields, i+1, marc.Subfield{Code: value[start : start+1], Value: value[start+1:]})
		return caret.Caret{Field: m.caret.Field, Part: caret.Value(i + 1)}
	})
}

func (m *model) addVariant() {
	m.leaveField()
	m.edit(single, func(rec *marc.Record) caret.Caret {
		added, err := m.options.Schema.AddVariant(rec, m.caret.Field)
		if err != nil {
			m.tell(i18n.T("%s", err))
			return m.caret
		}
		m.markBegun(added.Field)
		return caret.Caret{Field: added.Field, Part: caret.Value(added.Subfield)}
	})
}

func (m *model) goToLinked() {
	linked := m.options.Schema.Linked(m.rec, m.caret.Field)
	if linked < 0 {
		m.tell(i18n.T("No field is linked to this one."))
		return
	}
	m.moveTo(caret.Caret{Field: linked, Part: caret.Value(0)})
}
