package batch

import (
	"fmt"
	"io"
	"sync"
	"time"

	"fusha/marc"
)

// progress keeps one line on a terminal up to date once a command has run for a while.
type progress struct {
	// out is nil if Stderr is no terminal.
	out   io.Writer
	label string

	mu    sync.Mutex
	next  time.Time
	shown bool
}

func (j Job) newProgress(label string) *progress {
	p := &progress{label: marc.Printable(label), next: time.Now().Add(300 * time.Millisecond)}
	if runes := []rune(p.label); len(runes) > 40 {
		p.label = "..." + string(runes[len(runes)-37:])
	}
	if isTerminal(j.Stderr) {
		p.out = j.Stderr
	}
	return p
}

// show reports done out of total, or bytes if the total is unknown.
func (p *progress) show(done, total int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.out == nil || time.Now().Before(p.next) {
		return
	}
	p.next, p.shown = time.Now().Add(100*time.Millisecond), true
	if total > 0 {
		fmt.Fprintf(p.out, "\r%s: %d%%\x1b[K", p.label, min(100, 100*done/total))
	} else {
		fmt.Fprintf(p.out, "\r%s: %d MB\x1b[K", p.label, done/1e6)
	}
}

// clear makes way for other output.
func (p *progress) clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.shown {
		fmt.Fprint(p.out, "\r\x1b[K")
		p.shown = false
	}
}

func (p *progress) watch(r io.Reader, size int64) io.Reader {
	var done int64
	return readerFunc(func(buf []byte) (int, error) {
		n, err := r.Read(buf)
		done += int64(n)
		p.show(done, size)
		return n, err
	})
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(buf []byte) (int, error) { return f(buf) }
