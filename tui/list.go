package tui

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"fusha/marc"
	"fusha/marc/document"
	"fusha/marc/i18n"
	"fusha/marc/query"
	"fusha/spec"
	"fusha/tui/internal/caret"
)

// recordList lists all records or those that pass a filter. It reads only the
// rows on the screen, which is why it is not a Bubbles list.
type recordList struct {
	title   i18n.Text
	input   textinput.Model
	mode    query.Mode
	query   *query.Query
	invalid error
	// faulty keeps the records with findings, and rule those with one rule's.
	faulty bool
	rule   string

	// matches is nil without a filter.
	matches       *matches
	selected, top int
	rows          map[int]listRow
}

type listRow struct {
	title, found     string
	errors, warnings int
}

// matches is filled by a scan in the background.
type matches struct {
	cancel context.CancelFunc

	mu        sync.Mutex
	positions []int32
	reached   int
	done      bool
	err       error
}

func (f *matches) state() (count, reached int, done bool, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	return len(f.positions), f.reached, f.done, f.err
}

func (m *model) openList(l *recordList) {
	m.leaveField()
	l.input = m.newInput()
	m.dialog = l
	l.filter(m)
}

func (m *model) listRecords()  { m.openList(&recordList{title: i18n.T("Records")}) }
func (m *model) find()         { m.openList(&recordList{title: i18n.T("Find")}) }
func (m *model) listProblems() { m.openList(&recordList{title: i18n.T("Records"), faulty: true}) }

func (m *model) listRule(rule string) {
	m.openList(&recordList{title: i18n.T("Records with %s", rule), faulty: true, rule: rule})
}

func (m *model) listIsGrowing() bool {
	l, listing := m.dialog.(*recordList)
	if !listing || l.matches == nil {
		return false
	}
	_, _, done, _ := l.matches.state()
	return !done
}

func (l *recordList) yields() bool { return true }

func (l *recordList) stop() {
	if l.matches != nil {
		l.matches.cancel()
	}
}

// filter starts the search anew.
func (l *recordList) filter(m *model) {
	l.stop()
	l.matches, l.query, l.invalid, l.rows, l.selected, l.top = nil, nil, nil, map[int]listRow{}, m.at, 0
	if text := l.input.Value(); text != "" {
		l.query, l.invalid = query.Parse(text, l.mode)
	}
	if l.query == nil && !l.faulty {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	found := &matches{cancel: cancel}
	l.matches, l.selected = found, 0
	records, schema, q, faulty, rule := m.doc.Snapshot(), m.options.Schema, l.query, l.faulty, l.rule
	m.queue(func() tea.Msg {
		err := document.Scan(ctx, records, document.Range{}, func(at int, rec *marc.Record) (int32, bool) {
			return int32(at), (q == nil || q.Match(rec)) && (!faulty || firstWithRule(schema.Check(rec), rule) >= 0)
		}, func(positions []int32, reached int) error {
			found.mu.Lock()
			first := len(found.positions) == 0 && len(positions) > 0
			found.positions, found.reached = append(found.positions, positions...), reached
			found.mu.Unlock()
			if first {
				m.send(later(func() {}))
			}
			return nil
		})
		found.mu.Lock()
		defer found.mu.Unlock()
		found.done, found.err = true, err
		return later(func() {})
	})
}

// firstWithRule takes an empty rule for any.
func firstWithRule(findings []spec.Finding, rule string) int {
	return slices.IndexFunc(findings, func(f spec.Finding) bool { return rule == "" || f.Rule == rule })
}

func (l *recordList) count(m *model) int {
	if l.matches == nil {
		return m.doc.Snapshot().Len()
	}
	count, _, _, _ := l.matches.state()
	return count
}

func (l *recordList) position(row int) int {
	if l.matches == nil {
		return row
	}
	l.matches.mu.Lock()
	defer l.matches.mu.Unlock()
	return int(l.matches.positions[row])
}

func (l *recordList) height(m *model) int { return max(1, m.height-5) }

func (l *recordList) key(m *model, key tea.KeyMsg) {
	moves := map[tea.KeyType]int{
		tea.KeyUp: -1, tea.KeyDown: 1, tea.KeyPgUp: -l.height(m), tea.KeyPgDown: l.height(m), tea.KeyCtrlHome: -1 << 30, tea.KeyCtrlEnd: 1 << 30,
	}
	if l.input.Value() == "" {
		moves[tea.KeyHome], moves[tea.KeyEnd] = moves[tea.KeyCtrlHome], moves[tea.KeyCtrlEnd]
	}
	switch {
	case moves[key.Type] != 0:
		l.selected = max(0, l.selected+moves[key.Type])
		if !m.listIsGrowing() || l.selected > l.count(m)+l.height(m) {
			l.selected = max(0, min(l.selected, l.count(m)-1))
		}
	case key.Type == tea.KeyEsc:
		m.closeDialog()
	case key.Type == tea.KeyEnter:
		l.choose(m)
	case key.Type == tea.KeyTab:
		l.faulty = !l.faulty
		l.filter(m)
	case key.Type == tea.KeyCtrlX:
		l.mode = nextMode(l.mode)
		l.filter(m)
	case typeInput(&l.input, key):
		l.filter(m)
	}
}

func (l *recordList) choose(m *model) {
	// Enter may come before the search has got as far as the selected row.
	if found, row := l.matches, l.selected; m.listIsGrowing() && row >= l.count(m) {
		m.start(i18n.T("Searching"), func(ctx context.Context, t *task) (func(), error) {
			for ; ctx.Err() == nil; time.Sleep(2 * time.Millisecond) {
				count, reached, done, _ := found.state()
				if t.reach(reached); count > row || done {
					break
				}
			}
			return func() { l.choose(m) }, nil
		})
		return
	}
	if l.count(m) == 0 {
		return
	}
	at := l.position(min(l.selected, l.count(m)-1))
	if m.closeDialog(); !m.turnTo(at) {
		return
	}
	if i := firstWithRule(m.findings, l.rule); l.faulty && i >= 0 {
		m.focusOn(i)
	}
	if l.query != nil {
		m.search, m.searchText, m.highlight = l.query, l.input.Value(), true
		if hit, found := m.hitFrom(l.query, caret.Caret{}); found {
			m.moveTo(hitCaret(hit))
		}
	}
}

func (l *recordList) prepare(m *model) {
	l.input.Width = max(1, m.width-4)
	count, height := l.count(m), l.height(m)
	if selected := max(0, min(l.selected, count-1)); selected < l.top || selected >= l.top+height {
		l.top = max(0, min(selected-height/2, count-height))
	}
	records, rows := m.doc.Snapshot(), map[int]listRow{}
	for row := l.top; row < min(count, l.top+height); row++ {
		at := l.position(row)
		known, ok := l.rows[at]
		if !ok {
			known = l.describe(m, records, at)
		}
		rows[at] = known
	}
	l.rows = rows
}

func (l *recordList) describe(m *model, records document.Snapshot, at int) listRow {
	rec, err := records.Record(at)
	if err != nil {
		return listRow{title: m.say(i18n.T("%s", err))}
	}
	row := listRow{title: marc.Printable(spec.Title(rec))}
	row.errors, row.warnings = tally(m.options.Schema.Check(rec), nil)
	if l.query == nil {
		return row
	}
	if hits := l.query.Hits(rec); len(hits) > 0 {
		at := hitCaret(hits[0])
		if value := *at.Text(rec); value != spec.Title(rec) {
			start := at.WordLeft(rec)
			if start.Part != at.Part || start.Field != at.Field {
				start.Offset = 0
			}
			row.found = marc.Printable(rec.Fields[at.Field].Tag + " " + value[start.Offset:])
		}
	}
	return row
}

func (l *recordList) covers() bool { return true }

func (l *recordList) view(m *model) []string {
	count, total := l.count(m), m.doc.Snapshot().Len()
	state := i18n.N(count, "%d record", "%d records", count)
	if l.matches != nil {
		_, reached, done, err := l.matches.state()
		if state = i18n.T("%d of %d records", count, total); err != nil {
			state = i18n.T("%s", err)
		} else if !done {
			state = i18n.T("%d so far, %d%% searched", count, 100*reached/max(1, total))
		}
	}
	lines := []string{m.titleBar(m.say(l.title), m.say(state)), m.inputLine(l.input)}
	digits := len(strconv.Itoa(total))
	for row := l.top; row < min(count, l.top+l.height(m)); row++ {
		at := l.position(row)
		r, counts := l.rows[at], m.counts(l.rows[at].errors, l.rows[at].warnings)
		text := fmt.Sprintf("%*d  %s", digits, at+1, r.title)
		if r.found != "" {
			text = m.shorten(text, m.width/2) + "  " + m.theme.Faint.Render(r.found)
		}
		lines = append(lines, m.listLine(spread(m.shorten(text, m.width-4-ansi.StringWidth(counts)), counts, m.width-3), row == min(l.selected, count-1)))
	}
	explanation := i18n.T("Text, or 606:text, 606a:text, 6XX:text; %s.", modeName(l.mode))
	if l.invalid != nil {
		explanation = i18n.T("%s", l.invalid)
	}
	which := i18n.T("Only with problems")
	if l.faulty {
		which = i18n.T("All records")
	}
	return m.withFooter(lines, m.theme.Faint.Render(m.say(explanation)),
		m.hints(hint{"Enter", i18n.T("Open")}, hint{"Tab", which}, hint{"^X", i18n.T("Matching")}, hint{"Esc", i18n.T("Back")}))
}
