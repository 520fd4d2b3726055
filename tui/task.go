package tui

import (
	"context"
	"sync/atomic"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"fusha/marc/i18n"
)

// task is work that the user waits for. Keys are held meanwhile, and Esc cancels it.
type task struct {
	label   i18n.Text
	cancel  context.CancelFunc
	started time.Time
	// reached counts the records that are done.
	reached atomic.Int64
}

// visible reports whether the task has lasted long enough to be shown, and so for Esc to be meant for it.
func (t *task) visible() bool { return time.Since(t.started) > 80*time.Millisecond }

func (t *task) reach(records int) { t.reached.Store(int64(records)) }

// start runs work in the background, and then what it returns in Update, unless it was cancelled.
func (m *model) start(label i18n.Text, work func(ctx context.Context, t *task) (then func(), err error)) {
	ctx, cancel := context.WithCancel(context.Background())
	t := &task{label: label, cancel: cancel, started: time.Now()}
	m.task = t
	m.queue(func() tea.Msg {
		defer cancel()
		then, err := work(ctx, t)
		return later(func() {
			if m.task != t {
				return
			}
			if m.task = nil; err != nil {
				m.failed(err)
			} else {
				then()
			}
		})
	})
}

func (m *model) cancelTask() {
	m.task.cancel()
	m.task = nil
	m.tell(i18n.T("Cancelled."))
}
