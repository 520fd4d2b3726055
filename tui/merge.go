package tui

import (
	"context"
	"slices"

	"fusha/marc/document"
	"fusha/marc/i18n"
)

// reconcile offers the ways on when the file has changed, and calls save, if given, after a merge.
func (m *model) reconcile(save func()) {
	m.start(i18n.T("Comparing with the file"), func(ctx context.Context, _ *task) (func(), error) {
		merge, err := m.doc.Reconcile(ctx)
		if err != nil {
			return func() {
				m.warn(i18n.T("The file has changed on disk, and now cannot be read: %s. Ctrl+P offers Save as.", err))
			}, nil
		}
		return func() { m.askMerge(merge, save) }, nil
	})
}

func (m *model) askMerge(merge *document.Merge, save func()) {
	m.held = nil // keys typed ahead were not meant for this
	finish := func() {
		if m.adopt(merge) && save != nil {
			save()
		}
	}
	// If the old records are gone from the disk, only the merge can be saved elsewhere.
	elsewhere := answer{i18n.T("Save &elsewhere"), func() {
		m.askSaveAs(i18n.T("Save as"), merge.Abandon, func() {
			for i := range merge.Conflicts {
				merge.Conflicts[i].Choice = document.KeepMine
			}
			if m.adopt(merge) {
				m.askSaveAs(i18n.T("The old file is gone, so the copy has their other changes too. Save as"), nil, nil)
			}
		})
	}}
	back := func() {
		merge.Abandon()
		m.warn(i18n.T("The file has changed on disk. Nothing was overwritten, and your edits are not saved."))
	}
	if len(merge.Conflicts) > 0 {
		m.resolve(merge, 0, []answer{elsewhere}, back, finish)
		return
	}
	label := i18n.T("&Merge")
	if save != nil {
		label = i18n.T("&Merge and save")
	}
	m.ask(&question{
		title: i18n.T("The file has changed on disk"), full: true, leave: back,
		body: slices.Concat(
			m.paragraphs(i18n.T("Someone else changed other records than you did, so both sets of changes can be kept.")),
			m.heading(i18n.T("Their changes")), m.listChanges(merge.Theirs, merge.TheirCount),
			m.heading(i18n.T("Your changes")), m.changeLines(merge.Preview())),
		answers: []answer{{label, finish}, elsewhere},
	})
}

// resolve asks about each conflict from the i-th on.
func (m *model) resolve(merge *document.Merge, i int, more []answer, back, finish func()) {
	if i == len(merge.Conflicts) {
		finish()
		return
	}
	choose := func(choice document.Choice) func() {
		return func() {
			merge.Conflicts[i].Choice = choice
			m.resolve(merge, i+1, more, back, finish)
		}
	}
	m.ask(&question{
		title: i18n.T("The file has changed on disk, in a record that you changed too (%d of %d)", i+1, len(merge.Conflicts)),
		body:  m.conflictLines(merge.Conflicts[i]), full: true, leave: back,
		answers: append([]answer{
			{i18n.T("Keep &both"), choose(document.KeepBoth)},
			{i18n.T("Keep &mine"), choose(document.KeepMine)},
			{i18n.T("Keep &theirs"), choose(document.KeepTheirs)},
		}, more...),
	})
}

func (m *model) adopt(merge *document.Merge) bool {
	cursor, err := m.doc.Adopt(merge)
	if err != nil {
		m.failed(err)
		return false
	}
	m.restartSurvey()
	m.showAt(cursor)
	return true
}
