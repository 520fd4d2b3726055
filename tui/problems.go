package tui

import (
	"context"
	"slices"
	"strconv"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/spec"
	"fusha/tui/internal/caret"
)

// partOf returns the part that a finding is about, or false if it is about none that is there.
func partOf(f *spec.Finding) (caret.Part, bool) {
	switch {
	case f.Subfield >= 0 && f.Rule == "undefinedSubfield":
		return caret.Code(f.Subfield), true
	case f.Subfield >= 0:
		return caret.Value(f.Subfield), true
	case f.Part == "ind1":
		return caret.Indicator1, true
	case f.Part == "ind2":
		return caret.Indicator2, true
	}
	return caret.Tag, f.Part == ""
}

// caretFor returns where typing would mend a finding.
func (m *model) caretFor(f *spec.Finding) caret.Caret {
	at := caret.Caret{Field: m.shown(max(0, f.Field))}.Clamp(m.rec)
	part, present := partOf(f)
	if !present || part == caret.Tag && m.rec.Fields[at.Field].Kind != marc.Data && f.Rule != "invalidTag" {
		return at.End(m.rec)
	}
	if at.Part = part; part.IsValue() {
		at.Offset = 1 << 30
	}
	return at.Clamp(m.rec)
}

func (m *model) focusOn(i int) {
	m.moveTo(m.caretFor(&m.findings[i]))
	if m.focus, m.upcoming = i, i+1; m.findings[min(i, len(m.findings)-1)].Field < 0 {
		m.top = place{}
	}
}

func (m *model) nextProblem() {
	m.leaveField()
	m.begun = -1
	next := m.upcoming
	if next < 0 {
		next = slices.IndexFunc(m.findings, func(f spec.Finding) bool {
			return f.Field >= 0 && compareCarets(m.caretFor(&f), m.caret) > 0
		})
	}
	if next >= 0 && next < len(m.findings) {
		m.focusOn(next)
		return
	}
	survey, from := m.survey, m.at
	m.start(i18n.T("Checking"), func(ctx context.Context, t *task) (func(), error) {
		at, err := survey.nextFaulty(ctx, from, t)
		return func() {
			if at < 0 {
				m.confirm(i18n.T("No problems in the file."))
			} else if m.turnTo(at) && len(m.findings) > 0 {
				if m.focusOn(0); at <= from {
					m.tell(i18n.T("Back at the first problem of the file."))
				}
			}
		}, err
	})
}

// nearestFix returns the finding with a fix that the user is at, or -1: the one
// gone to, else the caret's part's, else its field's.
func (m *model) nearestFix() int {
	best, bestRank := -1, 0
	for i := range m.findings {
		f, rank := &m.findings[i], 0
		switch part, _ := partOf(f); {
		case f.Fix == nil || m.isHeldBack(f):
		case i == m.focus:
			rank = 3
		case !m.isAtCaret(*f):
		case part == m.caret.Part || f.Subfield >= 0 && f.Subfield == m.caret.Part.Subfield():
			rank = 2
		default:
			rank = 1
		}
		if rank > bestRank {
			best, bestRank = i, rank
		}
	}
	return best
}

func (m *model) isAtCaret(f spec.Finding) bool {
	return f.Field >= 0 && m.shown(f.Field) == m.caret.Field
}

// chooseOffer falls back on the first fix in sight, unless the user is at a problem of its own.
func (m *model) chooseOffer() {
	m.offer = m.nearestFix()
	if m.scrollToCaret(); m.offer >= 0 || m.focus >= 0 || slices.ContainsFunc(m.findings, m.isAtCaret) {
		return
	}
	last, top := m.lastVisible(), m.top
	m.offer = slices.IndexFunc(m.findings, func(f spec.Finding) bool {
		field := m.shown(max(0, f.Field))
		return f.Fix != nil && !m.isHeldBack(&f) && !(place{field: field}).before(top) && (field < last.field || last == m.lastRow())
	})
	// Showing the offer may take a row, which is not worth scrolling for.
	if m.offer >= 0 {
		if m.scrollToCaret(); m.top != top {
			m.offer, m.top = -1, top
		}
	}
}

func (m *model) offeredFinding() (spec.Finding, bool) {
	if m.offer < 0 {
		m.tell(i18n.T("No fix is offered here. Ctrl+N goes to the next problem."))
		return spec.Finding{}, false
	}
	return m.findings[m.offer], true
}

func (m *model) applyFix() {
	f, ok := m.offeredFinding()
	if !ok {
		return
	}
	m.edit(single, func(rec *marc.Record) caret.Caret {
		if m.draft >= 0 {
			rec.Fields = slices.Delete(rec.Fields, m.draft, m.draft+1)
		}
		changed := f.Fix.Apply(rec)
		return caret.Caret{Field: changed.Field, Part: caret.Value(changed.Subfield), Offset: 1 << 30}
	})
	if f.Fix.NeedsText {
		m.markBegun(m.caret.Field)
		return
	}
	if m.upcoming = slices.IndexFunc(m.findings, func(other spec.Finding) bool { return other.Field >= f.Field }); m.upcoming < 0 {
		m.upcoming = len(m.findings)
	}
	m.confirm(i18n.T("Done: %s.", f.Fix.Label))
}

func (m *model) applyFixEverywhere() {
	switch f, ok := m.offeredFinding(); {
	case !ok:
	case f.Fix.NeedsText:
		m.tell(i18n.T("This fix needs something typed, so it goes one at a time."))
	default:
		m.fixRule(f.Rule, f.Fix.Automatic)
	}
}

// fixRule offers to apply a rule's fixes, or only those that need no judgement.
func (m *model) fixRule(rule string, onlyAutomatic bool) {
	schema := m.options.Schema
	ifNone := i18n.T("These need your judgement. Ctrl+N goes to one at a time.")
	m.previewChange(i18n.T("Fix every %s?", rule), ifNone, nil, func(rec *marc.Record) int {
		mended := rec.Clone()
		fixes := schema.FixAll(mended, func(f spec.Finding) bool { return f.Rule == rule && (f.Fix.Automatic || !onlyAutomatic) })
		if fixes == 0 || len(mended.Fields) == 0 {
			return 0
		}
		rec.Fields = mended.Fields
		return fixes
	})
}

// showSummary lists the file's findings by rule.
func (m *model) showSummary() {
	survey := m.survey
	m.start(i18n.T("Checking"), func(ctx context.Context, t *task) (func(), error) {
		err := survey.await(ctx, t, func() bool { return false })
		return func() {
			var items []item
			for _, r := range survey.byRule() {
				example := m.say(r.example.Message)
				items = append(items, item{
					code: m.severityMark(r.example.Severity) + " " + strconv.Itoa(r.count), label: r.example.Rule + ": " + example,
					choose: func() { m.listRule(r.example.Rule) }, alternative: func() { m.fixRule(r.example.Rule, false) },
				})
			}
			if len(items) == 0 {
				m.confirm(i18n.T("No problems in the file."))
				return
			}
			m.pick(i18n.T("Problems in the file, by rule"), items).alternative = i18n.T("Fix all")
		}, err
	})
}

func (m *model) severityMark(s spec.Severity) string {
	if s == spec.Error {
		return m.theme.ErrorMark
	}
	return m.theme.WarningMark
}
