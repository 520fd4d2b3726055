package tui

import (
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"fusha/marc/i18n"
	"fusha/tui/internal/caret"
)

// question shows a text that can be scrolled, and a row of answers, which may be empty.
type question struct {
	title   i18n.Text
	body    []line
	answers []answer
	// full takes the whole screen; otherwise the record stays in sight.
	full bool
	// leave, if set, is called after Esc.
	leave func()
	// rapid lets answers follow each other as fast as letters do.
	rapid bool

	selected, top int
	// wrapped is body at wrappedTo columns.
	wrapped   []string
	wrappedTo int
}

type answer struct {
	// label has & before the letter that chooses it.
	label  i18n.Text
	choose func()
}

func (a answer) words(m *model) (letter, label string) {
	before, after, _ := strings.Cut(m.say(a.label), "&")
	return strings.ToUpper(caret.Cluster(after)), before + after
}

func (m *model) ask(q *question) { m.dialog = q }

// read shows a text until Esc or Enter.
func (m *model) read(title i18n.Text, body []line, leave func()) {
	m.ask(&question{title: title, body: body, full: true, leave: leave})
}

func (q *question) yields() bool { return q.leave == nil && q.full }

func (q *question) height(m *model) int { return max(1, m.height-3-len(q.answerLines(m))) }

func (q *question) prepare(m *model) {
	if q.wrappedTo != m.width {
		q.wrapped, q.wrappedTo = nil, m.width
		for _, l := range q.body {
			q.wrapped = append(q.wrapped, m.wrap(l)...)
		}
	}
	q.top = max(0, min(q.top, len(q.wrapped)-q.height(m)))
}

func (q *question) key(m *model, key tea.KeyMsg) {
	page := max(1, q.height(m)-1)
	scroll := map[tea.KeyType]int{tea.KeyUp: -3, tea.KeyDown: 3, tea.KeyPgUp: -page, tea.KeyPgDown: page, tea.KeySpace: page, tea.KeyHome: -1 << 30, tea.KeyEnd: 1 << 30}
	step := map[tea.KeyType]int{tea.KeyLeft: -1, tea.KeyShiftTab: -1, tea.KeyRight: 1, tea.KeyTab: 1}
	// Someone who is still typing, or pasting, has not read the question.
	unread := !q.rapid && time.Since(m.typedAt) < 250*time.Millisecond
	switch {
	case key.Type == tea.KeyEsc, len(q.answers) == 0 && (key.Type == tea.KeyEnter || key.Type == tea.KeyF1):
		m.closeThen(q.leave)
	case scroll[key.Type] != 0 && q.full:
		q.top += scroll[key.Type]
	case len(q.answers) == 0 || unread:
	case step[key.Type] != 0:
		q.selected = (q.selected + step[key.Type] + len(q.answers)) % len(q.answers)
	case key.Type == tea.KeyEnter:
		m.closeThen(q.answers[q.selected].choose)
	case key.Type == tea.KeyRunes:
		for _, a := range q.answers {
			if letter, _ := a.words(m); strings.EqualFold(letter, string(key.Runes)) {
				m.closeThen(a.choose)
				break
			}
		}
	}
}

func (q *question) answerLines(m *model) []string {
	var lines []string
	for i, a := range q.answers {
		letter, label := a.words(m)
		button := "[ " + m.theme.Key.Render(letter) + " " + label + " ]"
		if i == q.selected {
			button = m.theme.Reverse.Render(ansi.Strip(button))
		}
		if last := len(lines) - 1; last >= 0 && ansi.StringWidth(lines[last]+button)+1 <= m.width {
			lines[last] += " " + button
		} else {
			lines = append(lines, button)
		}
	}
	return lines
}

func (q *question) covers() bool { return q.full }

func (q *question) view(m *model) []string {
	hints := []hint{{"Esc", i18n.T("Go back")}}
	if len(q.answers) > 0 {
		_, label := q.answers[q.selected].words(m)
		hints = append([]hint{{"Enter", i18n.T("%s", label)}}, hints...)
	}
	if !q.full {
		lines := append([]string{m.rule("", "")}, m.wrap(line{text: m.say(q.title), style: m.theme.Strong})...)
		return append(append(lines, q.answerLines(m)...), m.hints(hints...))
	}
	end := min(len(q.wrapped), q.top+q.height(m))
	position := ""
	if len(q.wrapped) > q.height(m) {
		position = m.say(i18n.T("%d of %d lines", end, len(q.wrapped)))
		hints = append(hints, hint{"↑/↓ PgUp PgDn", i18n.T("Scroll")})
	}
	lines := append([]string{m.titleBar(m.say(q.title), position)}, q.wrapped[min(q.top, end):end]...)
	return m.withFooter(lines, append(q.answerLines(m), m.hints(hints...))...)
}
