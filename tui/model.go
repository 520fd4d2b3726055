package tui

import (
	"io"
	"sync"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"fusha/marc"
	"fusha/marc/document"
	"fusha/marc/i18n"
	"fusha/marc/query"
	"fusha/tui/internal/input"
	"fusha/tui/internal/theme"
)

// model is the whole editor. Only Update and what it calls may touch it.
type model struct {
	options  Options
	theme    *theme.Theme
	getenv   func(string) string
	commands []command
	// languages are all that there are, once a search needs them.
	languages []*i18n.Language
	// send delivers a message from another goroutine, and terminal takes what the renderer knows nothing of.
	send     func(tea.Msg)
	terminal io.Writer

	// doc is nil until the file's encoding is known.
	doc      *document.Document
	readOnly bool
	others   []document.Session
	page
	survey *survey
	// search is the last query, and highlight whether its hits are shown.
	search     *query.Query
	searchText string
	highlight  bool
	clipboard  *marc.Field

	width, height int
	// framed is the height left for the record, or 0 until it is worked out again.
	framed  int
	dialog  dialog
	message message
	// typedAt is when text was last typed, so that text meant for a field cannot answer a question.
	typedAt time.Time

	task   *task
	saving *saving
	saves  sync.WaitGroup
	// held are the keys that wait for the task or the save.
	held    []tea.Msg
	ticking bool
	queued  []tea.Cmd

	// discard is set when the user quits without saving, and failure when the file cannot be opened after all.
	discard bool
	failure error
}

// message is shown in the panel until the next key.
type message struct {
	text  i18n.Text
	style theme.Style
}

// later is a message that is run in Update. It is how background work reports.
type later func()

func newModel(o Options, getenv func(string) string) *model {
	return &model{options: o, theme: theme.New(getenv), getenv: getenv, commands: commandTable(), width: 80, height: 24}
}

func (m *model) Init() tea.Cmd { return m.settle() }

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		m.resize(msg.Width, msg.Height)
	case later:
		msg()
	case input.HangUp:
		m.queue(tea.Quit)
	case input.NotUTF8:
		m.queue(func() tea.Msg {
			return later(func() {
				m.warn(i18n.T("Your terminal does not send UTF-8, so check the letters. In PuTTY: Window, Translation, UTF-8."))
			})
		})
	case tea.KeyMsg, input.Paste, input.Burst:
		m.accept(msg)
	}
	for len(m.held) > 0 && !m.mustHold(m.held[0]) {
		next := m.held[0]
		m.held = m.held[1:]
		m.handle(next)
		if len(m.held) > 0 {
			m.arrange()
		}
	}
	return m, m.settle()
}

func (m *model) resize(width, height int) {
	if width > 0 && height > 0 {
		m.width, m.height = width, height
	}
}

func (m *model) queue(cmd tea.Cmd) { m.queued = append(m.queued, cmd) }

// arrange does the reading and scrolling that the view and the next key need.
func (m *model) arrange() {
	covered := m.rec == nil
	if m.dialog != nil {
		m.dialog.prepare(m)
		covered = covered || m.dialog.covers()
	}
	if m.framed = 0; !covered {
		m.chooseOffer()
	}
}

// settle ends an update, and returns the queued commands.
func (m *model) settle() tea.Cmd {
	m.arrange()
	if !m.ticking && (m.task != nil || m.saving != nil || m.survey.running() || m.listIsGrowing()) {
		m.ticking = true
		m.queue(tea.Tick(100*time.Millisecond, func(time.Time) tea.Msg { return later(func() { m.ticking = false }) }))
	}
	cmd := tea.Batch(m.queued...)
	m.queued = nil
	return cmd
}

// accept lets Esc cancel long work at once. Other keys keep their order.
func (m *model) accept(msg tea.Msg) {
	key, _ := msg.(tea.KeyMsg)
	switch {
	case key.Type == tea.KeyEsc && m.task != nil && m.task.visible():
		m.cancelTask()
	case key.Type == tea.KeyEsc && m.saving != nil && m.saving.visible() && m.dialog == nil && !m.pendingCode:
		m.saving.cancel()
	default:
		m.held = append(m.held, msg)
	}
}

// mustHold lets typing go on during a save, but nothing that needs the file.
func (m *model) mustHold(msg tea.Msg) bool {
	if m.task != nil || m.saving != nil && m.saving.exclusive {
		return true
	}
	key, isKey := msg.(tea.KeyMsg)
	return m.saving != nil && isKey && m.commandFor(key).needsFile
}

func (m *model) handle(msg tea.Msg) {
	m.message = message{}
	switch msg := msg.(type) {
	case input.Paste:
		m.pasted(string(msg))
	case input.Burst:
		m.burst(string(msg))
	case tea.KeyMsg:
		m.key(msg)
	}
}

func isTyping(key tea.KeyMsg) bool { return key.Type == tea.KeyRunes || key.Type == tea.KeySpace }

func (m *model) key(key tea.KeyMsg) {
	typing := isTyping(key)
	switch c := m.commandFor(key); {
	case m.dialog != nil && (!c.anywhere || m.doc == nil || !m.dialog.yields()):
		m.dialog.key(m, key)
	case typing:
		m.typed(string(key.Runes))
	case m.pendingCode && (key.Type == tea.KeyEsc || key.Type == tea.KeyBackspace || key.Type == tea.KeyCtrlH):
		m.pendingCode = false
	case c.run != nil:
		m.closeDialog()
		m.pendingCode = false
		c.run(m)
	}
	if m.typedAt = (time.Time{}); typing {
		m.typedAt = time.Now()
	}
}

func (m *model) tell(text i18n.Text)    { m.message = message{text, m.theme.Strong} }
func (m *model) confirm(text i18n.Text) { m.message = message{text, m.theme.Good + m.theme.Strong} }
func (m *model) warn(text i18n.Text)    { m.message = message{text, m.theme.Error + m.theme.Strong} }

// say is the one way by which messages, and any record text in them, reach the screen.
func (m *model) say(text i18n.Text) string {
	return m.theme.Plain.Replace(marc.Printable(m.options.Language.Say(text)))
}
