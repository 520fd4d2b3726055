package tui

import (
	"context"
	"strings"

	"fusha/marc/document"
	"fusha/marc/i18n"
)

// describeSession says who and where, for telling colleagues on one account apart.
func describeSession(s document.Session) i18n.Text {
	where := strings.TrimSpace(strings.TrimPrefix(s.Terminal, "/dev/") + " " + s.Client)
	return i18n.T("%s@%s (%s, process %d, since %s)", s.User, s.Host, where, s.PID, s.Started.Local().Format("2006-01-02 15:04"))
}

// offerRecovery offers the latest orphan. Any others wait for a later open.
func (m *model) offerRecovery(orphans []*document.Orphan, otherwise func()) {
	if len(orphans) == 0 {
		otherwise()
		return
	}
	for _, older := range orphans[1:] {
		older.Release()
	}
	m.start(i18n.T("Reading the journal"), func(ctx context.Context, _ *task) (func(), error) {
		merge, err := m.doc.Recover(ctx, orphans[0])
		return func() {
			if len(merge.Conflicts)+merge.Preview().Unsaved() > 0 || merge.Torn {
				m.askRecovery(orphans[0], merge, len(orphans)-1, otherwise)
				return
			}
			orphans[0].Discard() // all its edits are in the file
			otherwise()
		}, err
	})
}

func (m *model) askRecovery(orphan *document.Orphan, merge *document.Merge, older int, otherwise func()) {
	records := merge.Preview().Unsaved() + len(merge.Conflicts)
	texts := []i18n.Text{
		i18n.N(records, "A session ended with unsaved edits to %d record, last typed %s.", "A session ended with unsaved edits to %d records, last typed %s.",
			records, orphan.Written.Format("2006-01-02 15:04")),
		describeSession(orphan.Session),
	}
	if n := len(merge.Conflicts); n > 0 {
		texts = append(texts, i18n.T("The file has changed since, also in %d of these records. You will see both versions of each.", n))
	}
	if merge.Torn {
		texts = append(texts, i18n.T("The journal is torn. All that is whole in it can be recovered."))
	}
	if older > 0 {
		texts = append(texts, i18n.T("Older journals, which the next open will offer: %d.", older))
	}
	m.held = nil // keys typed ahead were not meant for this
	q := &question{title: i18n.T("Recover unsaved edits?"), body: m.paragraphs(texts...), full: true}
	back := func() { m.ask(q) }
	q.leave = func() {
		orphan.Release()
		m.tell(i18n.T("The edits are kept, and will be offered at the next open."))
		otherwise()
	}
	q.answers = []answer{
		{i18n.T("&Recover"), func() {
			m.resolve(merge, 0, nil, back, func() {
				if m.adopt(merge) {
					m.confirm(i18n.T("Recovered. The edits are not saved yet."))
				}
			})
		}},
		{i18n.T("&Show the changes"), func() {
			lines := m.changeLines(merge.Preview())
			for _, c := range merge.Conflicts {
				lines = append(lines, m.conflictLines(c)...)
			}
			m.read(i18n.T("Unsaved edits"), lines, back)
		}},
		{i18n.T("&Discard"), func() {
			orphan.Discard()
			otherwise()
		}},
	}
	back()
}
