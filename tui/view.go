package tui

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/spec"
)

func (m *model) View() string {
	var lines []string
	if m.dialog != nil && m.dialog.covers() {
		lines = m.dialog.view(m)
	} else if m.rec != nil {
		lines = m.recordScreen()
	}
	lines = lines[:min(len(lines), m.height)]
	for i, l := range lines {
		if len(l) > m.width {
			lines[i] = ansi.Truncate(l, m.width, "")
		}
	}
	return strings.Join(lines, "\n")
}

// frame returns what stands above and below the record. A small window loses the panel first.
func (m *model) frame() (header, footer []string) {
	header = append([]string{m.statusLine()}, m.banners()...)
	if m.dialog != nil {
		footer = m.dialog.view(m)
	} else {
		footer = m.panel()
	}
	footer = footer[max(0, len(footer)-max(m.height-2, 0)):]
	return header[:max(0, min(len(header), m.height-len(footer)-1, max(1, m.height/4)))], footer
}

func (m *model) recordHeight() int {
	if m.framed == 0 {
		header, footer := m.frame()
		m.framed = max(1, m.height-len(header)-len(footer))
	}
	return m.framed
}

func (m *model) recordScreen() []string {
	lines, footer := m.frame()
	room := m.height - len(footer)
	field := m.top.field
	for skip := m.top.row; field < len(m.rec.Fields) && len(lines) < room; field, skip = field+1, 0 {
		at := &m.caret
		if field != m.caret.Field || m.pendingCode {
			at = nil
		}
		rows := m.fieldRows(field)
		for _, r := range rows[min(skip, len(rows)):min(len(rows), skip+room-len(lines))] {
			lines = append(lines, r.render(m.theme, at))
		}
	}
	if m.dialog == nil && len(footer) > 1 {
		footer[0] = m.panelRule(m.top.field, len(m.rec.Fields)-field)
	}
	return slices.Concat(lines, make([]string, max(0, room-len(lines))), footer)
}

func (m *model) statusLine() string {
	status, total := m.doc.Status(), strconv.Itoa(max(1, m.doc.Snapshot().Len()))
	if status.Indexed < 1 {
		total += "+"
	}
	var states []string
	for _, state := range []struct {
		holds bool
		text  i18n.Text
	}{
		{spec.IsExcerpt(m.stored) && m.schema() == m.options.Schema, i18n.T("excerpt")},
		{m.schema() != m.options.Schema, i18n.T("not COMARC")},
		{m.readOnly, i18n.T("read-only")},
		{!status.Exists, i18n.T("new file")},
		{status.Unsaved > 0, i18n.T("modified")},
	} {
		if state.holds {
			states = append(states, m.say(state.text))
		}
	}
	if counts := m.counts(tally(m.findings, m.isHeldBack)); counts != "" {
		states = append(states, counts)
	}
	right := strings.Join(states, "  ")
	dot := m.theme.Plain.Replace(" · ")
	position := m.say(i18n.T("record %d of %s", m.at+1, total))
	name := m.shorten(marc.Printable(filepath.Base(status.Path)), max(8, m.width-ansi.StringWidth(right+position)-6))
	left := m.theme.Strong.Render(name) + dot + position
	if title := spec.Title(m.stored); title != "" && ansi.StringWidth(left+right)+10 < m.width {
		left += dot + marc.Printable(title)
	}
	return spread(m.shorten(left, m.width-ansi.StringWidth(right)-2), right, m.width)
}

// tally counts the findings that skip, which may be nil, does not leave out.
func tally(findings []spec.Finding, skip func(*spec.Finding) bool) (errors, warnings int) {
	for i := range findings {
		switch f := &findings[i]; {
		case skip != nil && skip(f):
		case f.Severity == spec.Error:
			errors++
		default:
			warnings++
		}
	}
	return errors, warnings
}

func (m *model) counts(errors, warnings int) string {
	var parts []string
	for severity, count := range [...]int{spec.Error: errors, spec.Warning: warnings} {
		if count > 0 {
			parts = append(parts, m.mark(spec.Severity(severity))+strconv.Itoa(count))
		}
	}
	return strings.Join(parts, "  ")
}

// banners are the dangers that last.
func (m *model) banners() (lines []string) {
	var texts []i18n.Text
	status := m.doc.Status()
	if status.JournalError != nil {
		texts = append(texts, i18n.T("No recovery journal can be written (%s). Save often.", status.JournalError))
	}
	if status.Unread != nil {
		texts = append(texts, i18n.T("The rest of the file cannot be read, but saving keeps it: %s.", status.Unread))
	}
	if m.readOnly {
		texts = append(texts, i18n.T("The file is read-only. Ctrl+S offers to save as another file."))
	}
	for _, other := range m.others {
		texts = append(texts, i18n.T("Also open by %s. If that is your lost session, quit, run \"kill %d\" and open again to recover its edits.", describeSession(other), other.PID))
	}
	for _, text := range texts {
		lines = append(lines, m.wrap(line{text: m.mark(spec.Warning) + m.say(text), hang: 2})...)
	}
	return lines
}
