package tui

import (
	"cmp"
	"slices"

	"fusha/marc"
	"fusha/marc/document"
	"fusha/marc/i18n"
	"fusha/spec"
)

// listed is how many changed records a screen lists.
const listed = 1000

func (m *model) showChanges() {
	m.leaveField()
	unsaved := m.doc.Status().Unsaved
	if unsaved == 0 {
		m.tell(i18n.T("There are no unsaved changes."))
		return
	}
	m.read(i18n.T("Unsaved changes: %s", i18n.N(unsaved, "%d record", "%d records", unsaved)), m.changeLines(m.doc.Snapshot()), nil)
}

func (m *model) changeLines(records document.Snapshot) []line {
	var changes []document.Change
	for change, err := range records.Changes() {
		if err != nil {
			return m.paragraphs(i18n.T("That failed: %s.", err))
		}
		if changes = append(changes, change); len(changes) == listed {
			break
		}
	}
	return m.listChanges(changes, records.Unsaved())
}

func (m *model) listChanges(changes []document.Change, total int) (lines []line) {
	for _, c := range changes {
		title := i18n.T("Record %d · %s", c.At+1, spec.Title(cmp.Or(c.After, c.Before)))
		if c.Before == nil {
			title = i18n.T("%s (new)", title)
		} else if c.After == nil {
			title = i18n.T("%s (deleted)", title)
		}
		lines = append(append(lines, line{text: m.say(title), style: m.theme.Accent}), m.diffLines(c)...)
	}
	if more := total - len(changes); more > 0 {
		lines = append(lines, m.paragraphs(i18n.T("and %d more", more))...)
	}
	return lines
}

func (m *model) diffLines(c document.Change) (lines []line) {
	for _, d := range c.Diff() {
		switch d.Sign {
		case '-':
			lines = append(lines, line{text: "- " + d.Text, style: m.theme.Error, hang: 9})
		case '+':
			lines = append(lines, line{text: "+ " + d.Text, style: m.theme.Good, hang: 9})
		}
	}
	return lines
}

func (m *model) conflictLines(c document.Conflict) []line {
	side := func(title i18n.Text, rec *marc.Record) []line {
		if rec == nil {
			return append(m.heading(title), line{text: m.say(i18n.T("The record is deleted."))})
		}
		return append(m.heading(title), m.diffLines(document.Change{Before: c.Original, After: rec})...)
	}
	return slices.Concat(
		[]line{{text: m.say(i18n.T("Record %d · %s", c.At+1, spec.Title(c.Original))), style: m.theme.Accent}},
		side(i18n.T("Your version"), c.Mine), side(i18n.T("Their version, now in the file"), c.Theirs))
}
