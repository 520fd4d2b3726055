package tui

import (
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/help"
	"github.com/charmbracelet/bubbles/key"
	"github.com/charmbracelet/x/ansi"

	"fusha/marc/i18n"
	"fusha/tui/internal/theme"
)

// line is printable text that is yet to be wrapped.
type line struct {
	text  string
	style theme.Style
	// hang indents all rows but the first.
	hang int
}

func (m *model) wrap(l line) (rows []string) {
	if ansi.StringWidth(l.text) <= m.width {
		return []string{l.style.Render(l.text)}
	}
	hang := min(l.hang, m.width/2)
	lead := ansi.Truncate(l.text, hang, "")
	for text := range strings.SplitSeq(ansi.Wrap(ansi.TruncateLeft(l.text, hang, ""), max(1, m.width-hang), ""), "\n") {
		rows, lead = append(rows, l.style.Render(lead+text)), strings.Repeat(" ", hang)
	}
	return rows
}

func (m *model) paragraphs(texts ...i18n.Text) (lines []line) {
	for _, text := range texts {
		lines = append(lines, line{text: m.say(text)}, line{})
	}
	return lines
}

func (m *model) heading(title i18n.Text) []line {
	return []line{{}, {text: m.say(title), style: m.theme.Strong}}
}

func (m *model) shorten(text string, width int) string {
	return ansi.Truncate(text, max(0, width), m.theme.Plain.Replace("…"))
}

// spread puts right at the right edge.
func spread(left, right string, width int) string {
	if right == "" {
		return left
	}
	return pad(left, width-ansi.StringWidth(right)) + right
}

// rule is a line across the screen, with notes near its ends as far as they fit.
func (m *model) rule(left, right string) string {
	dashes := func(n int) string { return m.theme.Faint.Render(strings.Repeat(m.theme.Rule, n)) }
	if left != "" {
		left = dashes(1) + " " + left + " "
	}
	if right != "" {
		right = " " + right + " " + dashes(1)
	}
	for _, notes := range [][2]string{{left, right}, {"", right}} {
		if rest := m.width - ansi.StringWidth(notes[0]+notes[1]); rest > 0 {
			return notes[0] + dashes(rest) + notes[1]
		}
	}
	return dashes(m.width)
}

func (m *model) titleBar(title, state string) string {
	if ansi.StringWidth(title+state)+2 > m.width {
		state = ""
	}
	return spread(m.theme.Strong.Render(m.shorten(title, m.width)), state, m.width)
}

func (m *model) listLine(text string, selected bool) string {
	if selected {
		return m.theme.Reverse.Render(m.theme.Pointer + " " + pad(ansi.Strip(text), m.width-2))
	}
	return "  " + text
}

// withFooter fills the screen with lines, a rule and the footer.
func (m *model) withFooter(lines []string, footer ...string) []string {
	room := max(min(len(lines), 1), m.height-len(footer)-1)
	return slices.Concat(append(lines, make([]string, room)...)[:room], []string{m.rule("", "")}, footer)
}

type hint struct {
	key   string
	label i18n.Text
}

func (m *model) hints(hints ...hint) string {
	view := help.Model{ShortSeparator: "  ", Styles: help.Styles{ShortKey: m.theme.Key, ShortDesc: m.theme.Hint}}
	var bindings []key.Binding
	for _, h := range hints {
		bindings = append(bindings, key.NewBinding(key.WithKeys(h.key), key.WithHelp(m.theme.Plain.Replace(h.key), m.say(h.label))))
	}
	return view.ShortHelpView(bindings)
}
