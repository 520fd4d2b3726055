package tui

import (
	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"fusha/marc"
	"fusha/marc/i18n"
)

// dialog takes the keys while it is open.
type dialog interface {
	key(m *model, key tea.KeyMsg)
	// prepare runs before each view, and may read the file.
	prepare(m *model)
	// view returns the whole screen if the dialog covers it, and otherwise the lines that replace the panel.
	view(m *model) []string
	covers() bool
	// yields reports whether Save and Quit work through the dialog.
	yields() bool
}

func (m *model) closeDialog() {
	if l, listing := m.dialog.(*recordList); listing {
		l.stop()
	}
	m.dialog = nil
}

// closeThen closes the dialog before do, which may be nil or open another.
func (m *model) closeThen(do func()) {
	if m.closeDialog(); do != nil {
		do()
	}
}

// newInput returns a one-line input. Record text never passes through one, since it drops bytes.
func (m *model) newInput() textinput.Model {
	in := textinput.New()
	in.Prompt, in.PlaceholderStyle = "", m.theme.Hint.Faint(m.theme.Faint != "")
	in.KeyMap.Paste.SetEnabled(false) // it would read the server's clipboard
	in.Cursor.SetMode(cursor.CursorStatic)
	in.Focus()
	return in
}

// typeInput reports whether a key changed the text.
func typeInput(in *textinput.Model, key tea.KeyMsg) bool {
	before := in.Value()
	// As a paste, the word "home" cannot be taken for the Home key.
	key.Paste, key.Alt = isTyping(key), false
	if key.Paste {
		key.Type, key.Runes = tea.KeyRunes, []rune(marc.Printable(string(key.Runes)))
	}
	*in, _ = in.Update(key)
	return in.Value() != before
}

func (m *model) inputLine(in textinput.Model) string {
	return m.theme.Accent.Render(m.theme.Pointer) + " " + in.View()
}

// textPrompt asks for one line of text.
type textPrompt struct {
	title   i18n.Text
	input   textinput.Model
	explain func(text string) i18n.Text
	accept  func(text string)
	// onSwitch, if set, is what Tab does.
	onSwitch    func()
	switchLabel i18n.Text
}

func (m *model) prompt(title, explanation i18n.Text, accept func(string)) *textPrompt {
	p := &textPrompt{title: title, input: m.newInput(), accept: accept, explain: func(string) i18n.Text { return explanation }}
	m.dialog = p
	return p
}

func (p *textPrompt) yields() bool     { return true }
func (p *textPrompt) prepare(m *model) { p.input.Width = max(1, m.width-4) }

func (p *textPrompt) key(m *model, key tea.KeyMsg) {
	switch {
	case key.Type == tea.KeyEsc:
		m.closeDialog()
	case key.Type == tea.KeyEnter:
		m.closeDialog()
		p.accept(p.input.Value())
	case (key.Type == tea.KeyTab || key.Type == tea.KeyCtrlX) && p.onSwitch != nil:
		p.onSwitch()
	default:
		typeInput(&p.input, key)
	}
}

func (p *textPrompt) covers() bool { return false }

func (p *textPrompt) view(m *model) []string {
	hints := []hint{{"Enter", i18n.T("OK")}, {"Esc", i18n.T("Back")}}
	if p.onSwitch != nil {
		hints = append(hints, hint{"Tab", p.switchLabel})
	}
	lines := append([]string{m.rule("", "")}, m.wrap(line{text: m.say(p.title), style: m.theme.Strong})...)
	lines = append(lines, m.inputLine(p.input))
	return append(append(lines, m.wrap(line{text: m.say(p.explain(p.input.Value())), style: m.theme.Faint})...), m.hints(hints...))
}
