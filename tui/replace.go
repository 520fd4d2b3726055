package tui

import (
	"cmp"
	"context"
	"slices"

	"fusha/marc"
	"fusha/marc/document"
	"fusha/marc/i18n"
	"fusha/marc/query"
	"fusha/tui/internal/caret"
)

func modeName(mode query.Mode) i18n.Text {
	return [...]i18n.Text{query.Loose: i18n.T("ignoring case and diacritics"), query.Exact: i18n.T("exactly"), query.Regexp: i18n.T("as a regular expression")}[mode]
}

func nextMode(mode query.Mode) query.Mode {
	return [...]query.Mode{query.Loose: query.Regexp, query.Regexp: query.Exact, query.Exact: query.Loose}[mode]
}

func (m *model) askReplace() {
	mode := query.Loose
	p := m.prompt(i18n.T("Replace"), i18n.Text{}, func(text string) {
		text = cmp.Or(text, m.searchText)
		switch q, err := query.Parse(text, mode); {
		case err != nil:
			m.failed(err)
		case !q.HasText():
			m.tell(i18n.T("Type the text to replace, as in 6062:NUK."))
		default:
			m.search, m.searchText = q, text
			m.prompt(i18n.T("Replace %s with", text), i18n.T("You will see the count and a preview first."), func(with string) {
				oneByOne := answer{i18n.T("&One by one"), func() { m.replaceOneByOne(q, with) }}
				m.previewChange(i18n.T("Replace %s with \"%s\"?", text, with), i18n.T("Nothing would change."), []answer{oneByOne},
					func(rec *marc.Record) int { return q.ReplaceAll(rec, with) })
			})
		}
	})
	p.input.Placeholder = marc.Printable(m.searchText)
	p.switchLabel, p.onSwitch = i18n.T("Matching"), func() { mode = nextMode(mode) }
	p.explain = func(string) i18n.Text {
		return i18n.T("Text anywhere, or in a scope: 606:text, 6XX:text, or 6062:NUK for NUK in 606 $2. Matched %s.", modeName(mode))
	}
}

// previewChange counts and shows what change would do to every record, and
// offers to do it. Change returns the number of places it changed.
func (m *model) previewChange(title, ifNone i18n.Text, more []answer, change func(*marc.Record) int) {
	const previewed = 100
	m.leaveField()
	records := m.doc.Snapshot()
	m.start(i18n.T("Counting"), func(ctx context.Context, t *task) (func(), error) {
		type counted struct{ at, places int }
		var first []document.Change
		places, changed := 0, 0
		err := document.Scan(ctx, records, document.Range{}, func(at int, rec *marc.Record) (counted, bool) {
			n := change(rec)
			return counted{at, n}, n > 0
		}, func(found []counted, reached int) error {
			for _, c := range found {
				if places, changed = places+c.places, changed+1; len(first) == previewed {
					continue
				}
				before, err := records.Record(c.at)
				if err != nil {
					return err
				}
				after := before.Clone()
				change(after)
				first = append(first, document.Change{At: c.at, Before: before, After: after})
			}
			t.reach(reached)
			return nil
		})
		return func() {
			if changed == 0 {
				m.tell(ifNone)
				return
			}
			count := i18n.T("%s in %s", i18n.N(places, "%d change", "%d changes", places), i18n.N(changed, "%d record", "%d records", changed))
			m.ask(&question{
				title: title, full: true, body: append(m.paragraphs(i18n.T("%s.", count)), m.listChanges(first, changed)...),
				answers: append([]answer{{i18n.T("Change &all"), func() { m.changeAll(count, change) }}}, more...),
			})
		}, err
	})
}

func (m *model) changeAll(count i18n.Text, change func(*marc.Record) int) {
	records := m.doc.Snapshot()
	m.start(i18n.T("Changing"), func(ctx context.Context, t *task) (func(), error) {
		batch, err := records.Transform(ctx, func(_ int, rec *marc.Record) bool { return change(rec) > 0 }, t.reach)
		return func() {
			here := m.cursor()
			if err := m.doc.Apply(batch, document.Move{From: here, To: here}); err != nil {
				m.failed(err)
				return
			}
			m.restartSurvey()
			m.showAt(here)
			m.confirm(i18n.T("Done: %s. Ctrl+Z undoes all; Ctrl+P offers Show changes.", count))
		}, err
	})
}

func hitCaret(hit query.Hit) caret.Caret {
	return caret.Caret{Field: hit.Field, Part: caret.Value(max(0, hit.Subfield)), Offset: hit.Span.Start}
}

func compareCarets(a, b caret.Caret) int {
	return cmp.Or(a.Field-b.Field, int(a.Part-b.Part), a.Offset-b.Offset)
}

// hitFrom returns the first hit of the record on the screen at or after a place.
func (m *model) hitFrom(q *query.Query, from caret.Caret) (query.Hit, bool) {
	hits := q.Hits(m.rec)
	i := slices.IndexFunc(hits, func(hit query.Hit) bool { return compareCarets(hitCaret(hit), from) >= 0 })
	if i < 0 {
		return query.Hit{}, false
	}
	return hits[i], true
}

// replacing goes through a file's hits once, from the top.
type replacing struct {
	query    *query.Query
	with     string
	replaced int
}

func (m *model) replaceOneByOne(q *query.Query, with string) {
	if m.highlight = true; m.turnTo(0) {
		m.offerReplacement(&replacing{query: q, with: with}, caret.Caret{})
	}
}

func (m *model) offerReplacement(r *replacing, from caret.Caret) {
	finish := func() {
		m.highlight = false
		m.confirm(i18n.T("Replaced: %d.", r.replaced))
	}
	hit, found := m.hitFrom(r.query, from)
	if !found {
		here := m.cursor()
		m.seek(r.query.Match, func(found bool) {
			if found && m.at > here.Record {
				m.offerReplacement(r, caret.Caret{})
				return
			}
			m.showAt(here)
			finish()
		})
		return
	}
	at := hitCaret(hit)
	m.moveTo(at)
	// A hit of no length would be found again for ever.
	goOn := func(end int) {
		at.Offset = end + max(0, 1-(hit.Span.End-hit.Span.Start))
		m.offerReplacement(r, at)
	}
	m.ask(&question{title: i18n.T("Replace this with \"%s\"?", r.with), leave: finish, rapid: true, answers: []answer{
		{i18n.T("&Yes"), func() {
			kind, end := single, 0
			if r.replaced > 0 {
				kind = sequel
			}
			before := m.stored
			m.edit(kind, func(rec *marc.Record) caret.Caret {
				end = r.query.Replace(rec, hit, r.with)
				return at
			})
			if m.stored != before {
				r.replaced++
			}
			goOn(end)
		}},
		{i18n.T("&No, skip it"), func() { goOn(hit.Span.End) }},
	}})
}

func (m *model) nextMatch() {
	if m.search == nil {
		m.find()
		return
	}
	m.leaveField()
	m.highlight = true
	after := m.caret
	after.Offset++
	if hit, found := m.hitFrom(m.search, after); found {
		m.moveTo(hitCaret(hit))
		return
	}
	m.seek(m.search.Match, func(found bool) {
		if hit, _ := m.hitFrom(m.search, caret.Caret{}); found {
			m.moveTo(hitCaret(hit))
		} else {
			m.tell(i18n.T("No record matches %s.", m.searchText))
		}
	})
}
