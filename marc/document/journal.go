package document

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"fusha/marc/internal/safefile"
)

const (
	// journalPause bounds the writes during fast typing, and retryPause those to a full disk.
	journalPause = 100 * time.Millisecond
	retryPause   = 2 * time.Second
	// journalSlack is how far a journal may outgrow what it must hold before it is written anew.
	journalSlack  = 4 << 20
	journalSuffix = ".journal"
)

// journal keeps a file that holds the document's unsaved edits. It has a
// goroutine of its own, so that a stalled terminal cannot hold it up, and locks
// the file for as long as the editor lives.
type journal struct {
	doc     *Document
	session func() Session
	woken   chan struct{}
	stop    chan struct{}
	stopped chan struct{}
	// failure is guarded by the document's lock.
	failure error

	mu   sync.Mutex
	file *os.File
	name string
	// written is what the file holds, and for which record file.
	written     Snapshot
	writtenPath string
	size, limit int64
}

func currentSession() Session {
	// Package os/user would link the program to the C library.
	user := cmp.Or(os.Getenv("USER"), os.Getenv("LOGNAME"), "uid "+strconv.Itoa(os.Getuid()))
	s := Session{PID: os.Getpid(), Started: time.Now(), User: user, Terminal: os.Getenv("SSH_TTY")}
	s.Host, _ = os.Hostname() // like the rest, it only helps people tell sessions apart
	s.Client, _, _ = strings.Cut(os.Getenv("SSH_CLIENT"), " ")
	if tty, err := os.Readlink("/proc/self/fd/0"); err == nil && s.Terminal == "" {
		s.Terminal = tty
	}
	return s
}

func startJournal(d *Document) *journal {
	return &journal{
		doc: d, session: sync.OnceValue(currentSession),
		woken: make(chan struct{}, 1), stop: make(chan struct{}), stopped: make(chan struct{}),
	}
}

func (j *journal) wake() {
	if j == nil {
		return
	}
	select {
	case j.woken <- struct{}{}:
	default:
	}
}

// run calls notify whenever the journal starts or stops failing.
func (j *journal) run(notify func()) {
	defer close(j.stopped)
	for failing := false; ; {
		pause := journalPause
		if failed := j.flush() != nil; failed != failing {
			failing = failed
			go notify()
		}
		if failing {
			pause = retryPause
			j.wake()
		}
		if !j.sleep(time.After(pause), nil) || !j.sleep(nil, j.woken) {
			return
		}
	}
}

func (j *journal) sleep(timer <-chan time.Time, woken <-chan struct{}) bool {
	select {
	case <-timer:
	case <-woken:
	case <-j.stop:
		return false
	}
	return true
}

// flush brings the file up to date.
func (j *journal) flush() error {
	j.mu.Lock()
	defer j.mu.Unlock()
	d := j.doc
	d.mu.Lock()
	now, path, cursor := d.snapshot(), d.path, d.cursor
	d.mu.Unlock()
	var err error
	switch {
	case j.file == nil || now.base != j.written.base || path != j.writtenPath || !safefile.IsAt(j.file, j.name),
		j.size > j.limit || j.size > journalSlack && now.Unsaved() < j.written.Unsaved()/2:
		err = j.rewrite(now, path, cursor)
	case now != j.written:
		if err = j.append(j.file, j.written.edits, now, cursor); err != nil {
			j.limit = -1 // the file may end in half a frame
		}
	}
	if err == nil {
		j.written, j.writtenPath = now, path
	}
	d.mu.Lock()
	j.failure = err
	d.mu.Unlock()
	return err
}

// rewrite replaces the file with one that holds just the present edits.
func (j *journal) rewrite(now Snapshot, path string, cursor Cursor) error {
	dir, err := safefile.StateDir()
	if err == nil {
		err = os.MkdirAll(dir, 0o700)
	}
	if err != nil {
		return err
	}
	resolved := safefile.Resolve(path)
	name := j.name
	if path != j.writtenPath {
		name = filepath.Join(dir, safefile.Key(resolved)+"-"+rand.Text()[:8]+journalSuffix)
	}
	file, err := os.OpenFile(name+".new", os.O_RDWR|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	safefile.TryLock(file)
	l := now.base.layout
	header, err := json.Marshal(journalHeader{j.session(), resolved, l.Format.Name, l.Charset.Name})
	if err == nil {
		_, err = file.Write(appendFrame([]byte(journalStart), append([]byte{headerFrame}, header...)))
	}
	j.size, j.limit = 0, -1
	if err == nil {
		err = j.append(file, &overlay{}, now, cursor)
	}
	if err == nil {
		err = os.Rename(name+".new", name)
	}
	if err != nil {
		file.Close()
		os.Remove(name + ".new")
		// Edits that are saved must not be offered again.
		if now.Unsaved() == 0 {
			j.remove()
		}
		return err
	}
	if name != j.name {
		j.remove()
	} else if j.file != nil {
		j.file.Close()
	}
	safefile.SyncDir(dir)
	j.file, j.name, j.limit = file, name, 2*j.size+journalSlack
	return nil
}

func (j *journal) remove() {
	if j.file != nil {
		os.Remove(j.name)
		j.file.Close()
		j.file = nil
	}
}

// append writes the frames that turn the edits was into those of now.
func (j *journal) append(file *os.File, was *overlay, now Snapshot, cursor Cursor) error {
	out := bufio.NewWriterSize(file, 64<<10)
	var failure error
	var payload, framed []byte
	frame := func(kind byte, numbers []int, versions ...ref) {
		payload = append(payload[:0], kind)
		for _, n := range numbers {
			payload = appendNumber(payload, n)
		}
		for _, r := range versions {
			var err error
			payload, err = now.store.appendEncoded(payload, r)
			failure = cmp.Or(failure, err)
		}
		if framed = appendFrame(framed[:0], payload); failure == nil {
			_, failure = out.Write(framed)
			j.size += int64(len(framed))
		}
	}
	sum := func(at int) int {
		_ = now.base.await(context.Background(), at+1)
		return int(now.base.entry(at).sum)
	}
	edits, start := now.edits, j.size
	changed := func(at int) {
		switch c := edits.changes.get(at); {
		case edits.isRemoved(at):
			frame(removedFrame, []int{at, sum(at - 1), sum(at + 1)}, c.old, c.now)
		case c.now != none:
			frame(replacedFrame, []int{at, sum(at - 1), sum(at + 1)}, c.old, c.now)
		default:
			frame(restoredFrame, []int{at})
		}
	}
	for at := range edits.changes.differences(&was.changes) {
		changed(at)
	}
	for _, at := range slices.Concat(was.removed, edits.removed) {
		if was.isRemoved(at) != edits.isRemoved(at) && was.changes.get(at) == edits.changes.get(at) {
			changed(at)
		}
	}
	// From the last slot down, so that a record which moves up is in its new slot before its old one is reused.
	for slot, a := range slices.Backward(edits.added) {
		if slot >= len(was.added) || was.added[slot] != a {
			frame(addedFrame, []int{slot, a.before, sum(a.before - 1), sum(a.before)}, a.now)
		}
	}
	if len(edits.added) < len(was.added) {
		frame(countFrame, []int{len(edits.added)})
	}
	frame(cursorFrame, []int{cursor.Record, cursor.Field, cursor.Part, cursor.Offset})
	if edits.size()-was.size() > 1 {
		j.limit += 2 * (j.size - start) // all of it is needed, so writing it anew would gain nothing
	}
	return cmp.Or(failure, out.Flush(), file.Sync())
}

func orderAdditions(slots map[int]addition, count int) []addition {
	var added []addition
	for _, slot := range slices.Sorted(maps.Keys(slots)) {
		if slot < count {
			added = append(added, slots[slot])
		}
	}
	slices.SortStableFunc(added, func(a, b addition) int { return a.before - b.before })
	return added
}

func (j *journal) close(discard bool) error {
	close(j.stop)
	<-j.stopped
	var err error
	if discard = discard || j.doc.Snapshot().Unsaved() == 0; !discard {
		err = j.flush()
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if discard {
		j.remove()
	} else if j.file != nil {
		j.file.Close()
	}
	return err
}
