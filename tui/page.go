package tui

import (
	"errors"
	"slices"

	"fusha/marc"
	"fusha/marc/document"
	"fusha/marc/i18n"
	"fusha/marc/marcio"
	"fusha/spec"
	"fusha/tui/internal/caret"
)

// page is the record on the screen.
type page struct {
	at int
	// stored is the record as the document has it, and findings are its findings.
	stored   *marc.Record
	findings []spec.Finding
	// rec is what is shown: stored, and perhaps a draft, which is a new field
	// under the caret with nothing in it yet. Draft is its position, or -1.
	rec   *marc.Record
	draft int
	// unborn is set if the document has no record, and this one will be its first.
	unborn bool

	caret caret.Caret
	// column is where Up and Down aim, or -1.
	column int
	// pendingCode is set between Ctrl+D and the code.
	pendingCode bool
	// begun is the field that is not yet scolded for what it lacks: -1 for none, or wholeRecord.
	begun int
	// focus is the finding that was last gone to, and upcoming the one to go to next; -1 leaves both to the caret.
	focus, upcoming int
	// offer is the finding whose fix Ctrl+T applies, or -1.
	offer int
	// run is what the last edit was, if the next may continue it.
	run run
	// cutLast is set just after the last field was cut, when "here" is below the caret.
	cutLast bool
	top     place
}

const wholeRecord = -2

// run is a kind of edit. Those of one kind in a row are one undo step.
type run uint8

const (
	single run = iota
	typing
	erasing
	// sequel always belongs to the step before it.
	sequel
)

func (m *model) schema() *spec.Schema { return m.options.Schema.For(m.stored) }
func (m *model) field() *marc.Field   { return &m.rec.Fields[m.caret.Field] }

func (m *model) cursor() document.Cursor {
	return document.Cursor{Record: m.at, Field: m.caret.Field, Part: int(m.caret.Part), Offset: m.caret.Offset}
}

func blankField() marc.Field {
	return marc.Field{Indicators: [2]string{marc.Blank, marc.Blank}, Subfields: []marc.Subfield{{Code: "a"}}}
}

func hasText(f *marc.Field) bool {
	return f.Value != "" || slices.ContainsFunc(f.Subfields, func(sub marc.Subfield) bool { return sub.Value != "" })
}

func isDraft(f *marc.Field) bool {
	return f.Tag == "" && !hasText(f) && (f.Kind != marc.Data || f.Indicators == blankField().Indicators)
}

// show goes to a record, with the caret at the start of its first value.
func (m *model) show(at int) bool {
	records := m.doc.Snapshot()
	fresh := page{at: max(0, min(at, records.Len()-1)), draft: -1, column: -1, begun: -1, focus: -1, offer: -1, unborn: records.Len() == 0}
	var err error
	if fresh.unborn {
		fresh.stored, fresh.begun = m.newRecord(), wholeRecord
	} else if fresh.stored, err = records.Record(fresh.at); err != nil {
		if m.rec == nil {
			m.page = fresh
			m.present(&marc.Record{})
		}
		m.failed(err)
		return false
	}
	m.page = fresh
	m.caret = caret.Caret{Field: max(0, slices.IndexFunc(m.stored.Fields, func(f marc.Field) bool { return f.Kind != marc.Leader })), Part: caret.Value(0)}
	if m.unborn {
		m.caret = firstToFill(m.stored)
	}
	m.present(m.stored)
	return true
}

// showAt goes to where the document says the user was.
func (m *model) showAt(c document.Cursor) {
	same, top := m.at == c.Record, m.top
	if !m.show(c.Record) {
		return
	}
	if m.upcoming = -1; same {
		m.top = top
	}
	if m.at == c.Record && !m.unborn && m.draft < 0 {
		m.caret = caret.Caret{Field: c.Field, Part: caret.Part(c.Part), Offset: c.Offset}.Clamp(m.rec)
	}
}

// present makes stored the record on the screen.
func (m *model) present(stored *marc.Record) {
	m.stored, m.findings, m.rec = stored, m.options.Schema.Check(stored), stored
	m.offer = -1
	if len(stored.Fields) == 0 && m.draft < 0 {
		m.draft, m.caret = 0, caret.Caret{}
	}
	if m.draft >= 0 {
		m.rec = &marc.Record{Fields: slices.Insert(slices.Clone(stored.Fields), m.draft, blankField())}
	}
	m.caret = m.caret.Clamp(m.rec)
}

// shown returns the position on the screen of a field of the stored record.
func (m *model) shown(field int) int {
	if m.draft >= 0 && field >= m.draft {
		return field + 1
	}
	return field
}

// edit is how every change to the record on the screen reaches the document.
func (m *model) edit(kind run, change func(rec *marc.Record) caret.Caret) {
	move := document.Move{From: m.cursor(), Continues: kind == sequel || kind != single && kind == m.run}
	rec := m.rec.Clone()
	to := change(rec)
	draft := -1
	for i := len(rec.Fields) - 1; i >= 0; i-- {
		// Of the fields without a tag, only the caret's may be a draft; a file's own are kept.
		if f := &rec.Fields[i]; isDraft(f) && (i == to.Field || f.Span == marc.Span{}) {
			if rec.Fields = slices.Delete(rec.Fields, i, i+1); i == to.Field {
				draft = i
			} else if i < to.Field {
				to.Field, draft = to.Field-1, max(-1, draft-1)
			}
		}
	}
	move.To = document.Cursor{Record: m.at, Field: max(0, to.Field), Part: int(to.Part), Offset: to.Offset}
	stored, before := m.stored, m.findings
	if !rec.Equal(stored) {
		var err error
		if stored, err = m.store(rec, move); err != nil {
			m.failed(err)
			return
		}
		m.run = kind
	}
	m.caret, m.draft, m.column, m.focus, m.upcoming, m.cutLast = to, draft, -1, -1, -1, false
	m.present(stored)
	m.survey.replace(m.at, before, m.findings)
}

func (m *model) store(rec *marc.Record, move document.Move) (*marc.Record, error) {
	if !m.unborn {
		return rec, m.doc.Edit(m.at, rec, move)
	}
	if err := m.doc.Insert(0, rec, move); err != nil {
		return nil, err
	}
	m.unborn = false
	m.survey.replace(0, nil, m.findings)
	return m.doc.Snapshot().Record(0)
}

// moveTo moves the caret within the record.
func (m *model) moveTo(to caret.Caret) {
	if from := m.caret.Field; to.Field != from {
		count := len(m.rec.Fields)
		if m.leaveField(); to.Field > from {
			to.Field += len(m.rec.Fields) - count
		}
	}
	m.caret, m.column, m.run, m.focus, m.upcoming, m.cutLast = to.Clamp(m.rec), -1, single, -1, -1, false
}

// leaveField drops a draft, and turns a line that has been corrected into a field.
func (m *model) leaveField() {
	if m.begun >= 0 {
		m.begun = -1
	}
	if m.draft >= 0 && len(m.stored.Fields) > 0 {
		m.caret, m.draft, m.rec = caret.Caret{Field: max(0, m.draft-1)}, -1, m.stored
		m.caret = m.caret.End(m.rec)
		return
	}
	f, at := m.field(), m.caret.Field
	// A line that is still as the file has it has its fault, and stays as it is.
	if f.Kind != marc.Unreadable && f.Kind != marc.Comment || slices.ContainsFunc(m.findings, func(found spec.Finding) bool {
		return found.Field == at && found.Rule == "unreadableLine"
	}) {
		return
	}
	if fields, trimmed := marcio.ParsePasted(f.Value, m.options.Input); len(fields) == 1 && fields[0].Tag != "" && !trimmed {
		m.edit(sequel, func(rec *marc.Record) caret.Caret {
			rec.Fields[at] = fields[0]
			return m.caret.End(rec)
		})
	}
}

// leaveRecord also deletes a record that has lost its last field, and reports
// whether it did. One that the file has empty has no fault, and stays.
func (m *model) leaveRecord() bool {
	m.leaveField()
	if len(m.stored.Fields) > 0 || m.unborn || len(m.stored.Faults) == 0 {
		return false
	}
	if err := m.doc.Delete(m.at, document.Move{From: m.cursor(), To: document.Cursor{Record: m.at}, Continues: true}); err != nil {
		m.failed(err)
		return false
	}
	m.restartSurvey()
	m.show(m.at)
	return true
}

// turnTo goes to another record.
func (m *model) turnTo(at int) bool {
	if from := m.at; at != from && m.leaveRecord() && at > from {
		at--
	}
	m.leaveField()
	return m.show(at)
}

// failed reports an error, or offers the way on if the file has changed.
func (m *model) failed(err error) {
	if errors.Is(err, document.ErrChanged) && m.saving == nil {
		m.reconcile(nil)
		return
	}
	m.warn(i18n.T("That failed: %s.", err))
}

// isHeldBack reports whether a finding would only scold for what is still being typed.
func (m *model) isHeldBack(f *spec.Finding) bool {
	return f.Unfinished && (m.begun == wholeRecord || f.Field >= 0 && m.shown(f.Field) == m.begun)
}
