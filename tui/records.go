package tui

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"fusha/marc"
	"fusha/marc/document"
	"fusha/marc/i18n"
	"fusha/marc/marcio"
	"fusha/spec"
	"fusha/tui/internal/caret"
)

// newRecord returns the template, with a leader if the file's records have one.
func (m *model) newRecord() *marc.Record {
	schema, leader := m.options.Schema, (*marc.Field)(nil)
	if m.stored != nil {
		schema, leader = m.schema(), m.stored.Field(marc.LeaderTag)
	}
	rec := schema.NewRecord()
	fresh := marc.Field{Kind: marc.Leader, Tag: marc.LeaderTag, Value: "00000nam  2200000   450 "}
	if leader != nil && len(leader.Value) == len(fresh.Value) {
		fresh.Value = fresh.Value[:9] + leader.Value[9:10] + fresh.Value[10:20] + leader.Value[20:]
	}
	if leader != nil || m.doc.Status().Format == marcio.ISO2709 {
		rec.Fields = slices.Insert(rec.Fields, 0, fresh)
	}
	// Without a template, a flat 001 keeps the record in the dialect of its neighbours.
	if !slices.ContainsFunc(rec.Fields, func(f marc.Field) bool { return f.Kind != marc.Leader }) {
		rec.Fields = append(rec.Fields, schema.NewField("001"))
	}
	return rec
}

// firstToFill returns the place of a new record's title or, failing that, of its last field.
func firstToFill(rec *marc.Record) caret.Caret {
	at := slices.IndexFunc(rec.Fields, func(f marc.Field) bool { return f.Tag == "200" })
	if at < 0 {
		at = len(rec.Fields) - 1
	}
	return caret.Caret{Field: at, Part: caret.Value(0)}
}

func (m *model) addRecord() {
	if m.unborn {
		m.tell(i18n.T("This is a new record. Type to fill it in."))
		return
	}
	rec := m.newRecord()
	if m.insertRecord(rec) {
		m.caret, m.begun = firstToFill(rec).Clamp(m.rec), wholeRecord
	}
}

func (m *model) duplicateRecord() {
	if m.leaveField(); !m.unborn && len(m.stored.Fields) > 0 && m.insertRecord(m.stored) {
		m.confirm(i18n.T("This is the copy."))
	}
}

func (m *model) insertRecord(rec *marc.Record) bool {
	m.leaveField()
	at := m.at + 1
	if err := m.doc.Insert(at, rec, document.Move{From: m.cursor(), To: document.Cursor{Record: at, Part: int(caret.Value(0))}}); err != nil {
		m.failed(err)
		return false
	}
	m.restartSurvey()
	return m.turnTo(at)
}

func (m *model) deleteRecord() {
	if m.unborn {
		return
	}
	number := m.at + 1
	if err := m.doc.Delete(m.at, document.Move{From: m.cursor(), To: document.Cursor{Record: m.at}}); err != nil {
		m.failed(err)
		return
	}
	m.restartSurvey()
	m.show(m.at)
	m.tell(i18n.T("Record %d is deleted. Ctrl+Z brings it back.", number))
}

func (m *model) undo() { m.travel(m.doc.Undo, i18n.T("Nothing to undo.")) }
func (m *model) redo() { m.travel(m.doc.Redo, i18n.T("Nothing to redo.")) }

func (m *model) travel(step func() (document.Undone, bool), nothing i18n.Text) {
	if m.draft >= 0 && len(m.stored.Fields) > 0 && m.run == single && m.begun == m.draft {
		m.leaveField()
		return
	}
	undone, ok := step()
	if !ok {
		m.tell(nothing)
		return
	}
	at, before := m.at, m.findings
	if m.showAt(undone.Cursor); undone.Single && m.at == at {
		m.survey.replace(at, before, m.findings)
	} else {
		m.restartSurvey()
	}
}

func (m *model) turn(direction int) {
	switch to := m.at + direction; {
	case to < 0:
		m.tell(i18n.T("This is the first record."))
	case to >= m.doc.Snapshot().Len():
		m.tell(i18n.T("This is the last record."))
	default:
		m.turnTo(to)
	}
}

func (m *model) askGoTo() {
	m.prompt(i18n.T("Go to"), i18n.T("A record number, an ID or an ISBN. Write #5 for the ID 5."), func(text string) {
		text = strings.TrimSpace(text)
		if number, err := strconv.Atoi(text); err == nil && number > 0 && text[0] != '0' {
			m.goToNumber(number)
		} else if text != "" {
			m.goToID(strings.TrimPrefix(text, "#"))
		}
	})
}

// goToNumber takes a number beyond the last record for an ID.
func (m *model) goToNumber(number int) {
	records := m.doc.Snapshot()
	if number <= records.Len() {
		m.turnTo(number - 1)
		return
	}
	m.start(i18n.T("Reading the file"), func(ctx context.Context, _ *task) (func(), error) {
		return func() {
			if number <= records.Len() {
				m.turnTo(number - 1)
			} else {
				m.goToID(strconv.Itoa(number))
			}
		}, records.Await(ctx, number)
	})
}

func (m *model) goToID(id string) {
	m.seek(func(rec *marc.Record) bool { return spec.Identifies(rec, id) }, func(found bool) {
		if total := m.doc.Snapshot().Len(); !found {
			m.tell(i18n.N(total, "No record has the number, ID or ISBN %s. The file has %d record.", "No record has the number, ID or ISBN %s. The file has %d records.", id, total))
		}
	})
}

// seek goes to the next record that is wanted, round the end of the file and as far as the current one.
func (m *model) seek(wanted func(*marc.Record) bool, then func(found bool)) {
	records, from := m.doc.Snapshot(), m.at+1
	m.start(i18n.T("Searching"), func(parent context.Context, t *task) (func(), error) {
		ctx, stop := context.WithCancel(parent)
		defer stop()
		found := -1
		var err error
		for _, r := range []document.Range{{From: from}, {To: from}} {
			if found >= 0 || err != nil {
				break
			}
			err = document.Scan(ctx, records, r, func(at int, rec *marc.Record) (int, bool) { return at, wanted(rec) }, func(hits []int, reached int) error {
				if t.reach((reached - from + records.Len()) % records.Len()); len(hits) > 0 && found < 0 {
					found = hits[0]
					stop()
				}
				return nil
			})
		}
		if found >= 0 {
			err = nil
		}
		return func() { then(found >= 0 && m.turnTo(found)) }, err
	})
}
