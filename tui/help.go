package tui

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"fusha/marc/i18n"
	"fusha/spec"
)

// showHelp shows the main keys, and then all about the field under the caret, with its part first.
func (m *model) showHelp() {
	const valuesPerPart = 40
	body := m.mainKeys()
	if field, part, ok := m.described(); field.Name != "" {
		rank := func(p spec.Description) int {
			if ok && p.Name == part.Name {
				return 0
			}
			return len(p.Name)
		}
		slices.SortStableFunc(field.Parts, func(a, b spec.Description) int { return rank(a) - rank(b) })
		body = append(body, line{})
		for _, text := range field.Lines(m.options.Language, valuesPerPart) {
			l := line{text: m.say(i18n.T("%s", text)), hang: len(text) - len(strings.TrimLeft(text, " "))}
			if l.hang == 0 {
				l.style = m.theme.Accent
			}
			body = append(body, l)
		}
	}
	m.read(i18n.T("Help"), slices.Concat(body, m.heading(i18n.T("All keys")), m.allKeys()), nil)
}

func (m *model) showKeys() { m.read(i18n.T("All keys"), m.allKeys(), nil) }

func pad(text string, width int) string {
	return text + strings.Repeat(" ", max(0, width-ansi.StringWidth(text)))
}

func (m *model) mainKeys() (lines []line) {
	const cell = 20
	columns, n := max(1, m.width/cell), 0
	for _, c := range m.commands {
		if c.short.IsZero() {
			continue
		}
		if n%columns == 0 {
			lines = append(lines, line{})
		}
		last := &lines[len(lines)-1]
		last.text = pad(last.text, n%columns*cell) + m.theme.Key.Render(pad(shownKeys(c)[0], 7)) + m.say(c.short)
		n++
	}
	return lines
}

func (m *model) allKeys() (lines []line) {
	const width = 22
	for _, c := range m.commands {
		if keys := m.keyNames(c); keys != "" {
			lines = append(lines, line{text: m.theme.Key.Render(keys) + pad("", width-ansi.StringWidth(keys)) + m.say(c.name), hang: width})
		}
	}
	return append(append(lines, line{}), m.paragraphs(
		i18n.T("Just type: there are no modes. On a tag or an indicator, typing overwrites and moves on; a space or # is a blank."),
		i18n.T("%s marks an error and %s a warning. Neither keeps you from saving.", m.theme.ErrorMark, m.theme.WarningMark))...)
}
