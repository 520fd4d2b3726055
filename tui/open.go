package tui

import (
	"errors"

	tea "github.com/charmbracelet/bubbletea"

	"fusha/marc"
	"fusha/marc/document"
	"fusha/marc/i18n"
	"fusha/marc/marcio"
)

// open opens the document, or else prepares to ask for its encoding.
func (m *model) open() error {
	doc, err := document.Open(m.options.Path, m.options.Input)
	if unsure, ok := errors.AsType[*marcio.EncodingError](err); ok {
		m.askEncoding(unsure)
		return nil
	}
	m.doc = doc
	return err
}

func (m *model) close() error {
	m.survey.stop()
	if m.doc == nil {
		return nil
	}
	return m.doc.Close(m.discard)
}

func (m *model) askEncoding(unsure *marcio.EncodingError) {
	var items []item
	for _, reading := range unsure.Readings {
		items = append(items, item{code: reading.Encoding, label: marc.Printable(reading.Preview), choose: func() {
			m.options.Input.Encoding = reading.Encoding
			if m.failure = m.open(); m.failure != nil {
				m.queue(tea.Quit)
			} else {
				m.begin()
			}
		}})
	}
	p := m.pick(i18n.T("The file is not UTF-8. In which encoding do your words read right?"), items)
	p.leave = func() { m.queue(tea.Quit) }
}

// prepare makes the first screen ready.
func (m *model) prepare() {
	if m.doc != nil {
		m.begin()
	}
	m.arrange()
}

// begin shows the first record, and whatever must be said before editing.
func (m *model) begin() {
	found := m.doc.Protect(func() { m.send(later(func() {})) })
	m.others, m.readOnly = found.Running, m.doc.ReadOnly()
	m.show(0)
	m.restartSurvey()
	notices := m.doc.Notices()
	for _, path := range found.Unreadable {
		notices = append(notices, i18n.T("The journal %s cannot be read by this release, and is left alone.", path))
	}
	for i, notice := range notices {
		if i > 0 {
			notice = i18n.T("%s %s", m.message.text, notice)
		}
		m.tell(notice)
	}
	m.tellRestored(func() {
		m.offerRecovery(found.Orphans, func() {
			if m.options.Record > 1 {
				m.goToNumber(m.options.Record)
			}
		})
	})
}

func (m *model) tellRestored(next func()) {
	restored := m.doc.Restored()
	if len(restored) == 0 {
		next()
		return
	}
	m.ask(&question{title: i18n.T("Before you start"), body: m.paragraphs(restored...), full: true, leave: next,
		answers: []answer{{label: i18n.T("&Go on"), choose: next}}})
}
