package tui

import (
	"io"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/list"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"fusha/marc/i18n"
	"fusha/marc/query"
)

// item is a line of a picker. Its texts are printable.
type item struct {
	code, label, note string
	// also is further text that it is found by.
	also                string
	choose, alternative func()
}

// FilterValue implements [list.Item].
func (i item) FilterValue() string {
	return query.Fold(i.code + " " + i.label + " " + i.note + " " + i.also)
}

// picker is a list that typing narrows down.
type picker struct {
	title i18n.Text
	items []item
	input textinput.Model
	list  list.Model
	// alternative, if set, names what Ctrl+T does to an item.
	alternative i18n.Text
	// other, if set, may make one more item of the text.
	other func(text string) []item
	leave func()
}

func (m *model) pick(title i18n.Text, items []item) *picker {
	row := itemRow{model: m}
	for _, it := range items {
		row.codeWidth = max(row.codeWidth, ansi.StringWidth(it.code))
	}
	p := &picker{title: title, items: items, input: m.newInput(), list: list.New(nil, row, m.width, m.height)}
	p.list.SetShowTitle(false)
	p.list.SetShowStatusBar(false)
	p.list.SetShowPagination(false)
	p.list.SetShowHelp(false)
	// Its own filter is fuzzy and answers later, so Enter could take an item that is no longer first.
	p.list.SetFilteringEnabled(false)
	m.dialog = p
	p.filter()
	return p
}

// filter keeps the items that have every word, with those first that start with the text.
func (p *picker) filter() {
	text := strings.TrimSpace(query.Fold(p.input.Value()))
	var ranked [4][]list.Item
	for _, it := range p.items {
		all, label := it.FilterValue(), query.Fold(it.label)
		switch {
		case slices.ContainsFunc(strings.Fields(text), func(word string) bool { return !strings.Contains(all, word) }):
		case text == "" || label == text || query.Fold(it.code) == text:
			ranked[0] = append(ranked[0], it)
		case strings.HasPrefix(label, text) || strings.HasPrefix(all, text):
			ranked[1] = append(ranked[1], it)
		case strings.Contains(" "+label, " "+text):
			ranked[2] = append(ranked[2], it)
		default:
			ranked[3] = append(ranked[3], it)
		}
	}
	kept := slices.Concat(ranked[:]...)
	if p.other != nil {
		for _, it := range p.other(p.input.Value()) {
			kept = append(kept, it)
		}
	}
	p.list.SetItems(kept)
	p.list.ResetSelected()
}

func (p *picker) yields() bool { return p.leave == nil }

func (p *picker) prepare(m *model) {
	p.input.Width = max(1, m.width-4)
	p.list.SetSize(m.width, max(1, m.height-4))
}

func (p *picker) key(m *model, key tea.KeyMsg) {
	selected, hasItem := p.list.SelectedItem().(item)
	page := p.list.Paginator.PerPage
	switch move := (map[tea.KeyType]int{tea.KeyUp: -1, tea.KeyDown: 1, tea.KeyPgUp: -page, tea.KeyPgDown: page})[key.Type]; {
	case key.Type == tea.KeyEsc, key.Type == tea.KeyCtrlC, key.Type == tea.KeyCtrlQ:
		m.closeThen(p.leave)
	case key.Type == tea.KeyEnter && hasItem:
		m.closeThen(selected.choose)
	case key.Type == tea.KeyCtrlT && selected.alternative != nil:
		m.closeThen(selected.alternative)
	case move != 0:
		p.list.Select(max(0, min(p.list.Index()+move, len(p.list.Items())-1)))
	case typeInput(&p.input, key):
		p.filter()
	}
}

func (p *picker) covers() bool { return true }

func (p *picker) view(m *model) []string {
	count := len(p.list.Items())
	lines := []string{m.titleBar(m.say(p.title), m.say(i18n.T("%d of %d", min(count, p.list.Index()+1), count))), m.inputLine(p.input)}
	if count == 0 {
		lines = append(lines, "  "+m.say(i18n.T("Nothing matches.")))
	} else {
		for row := range strings.SplitSeq(p.list.View(), "\n") {
			lines = append(lines, strings.TrimRight(row, " "))
		}
	}
	hints := []hint{{"Enter", i18n.T("Choose")}, {"Esc", i18n.T("Back")}, {"A-Z", i18n.T("Type to narrow down")}}
	if !p.alternative.IsZero() {
		hints = slices.Insert(hints, 1, hint{"^T", p.alternative})
	}
	return m.withFooter(lines, m.hints(hints...))
}

// itemRow implements [list.ItemDelegate].
type itemRow struct {
	model     *model
	codeWidth int
}

func (itemRow) Height() int                         { return 1 }
func (itemRow) Spacing() int                        { return 0 }
func (itemRow) Update(tea.Msg, *list.Model) tea.Cmd { return nil }

func (r itemRow) Render(w io.Writer, l list.Model, index int, listed list.Item) {
	m, it := r.model, listed.(item)
	text := it.label
	if r.codeWidth > 0 {
		text = m.theme.Strong.Render(it.code) + strings.Repeat(" ", max(0, r.codeWidth-ansi.StringWidth(it.code))+2) + text
	}
	text = spread(m.shorten(text, m.width-4-ansi.StringWidth(it.note)), m.theme.Accent.Render(it.note), m.width-3)
	_, _ = io.WriteString(w, m.listLine(text, index == l.Index())) // into memory
}
