package document

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fusha/marc/internal/layout"
	"fusha/marc/internal/safefile"
)

// Found is what the journals of other sessions say about a file.
type Found struct {
	// Running are the editors that have the file open now. Their journals are left alone.
	Running []Session
	// Orphans hold the unsaved edits of sessions that have ended, the latest first.
	Orphans []*Orphan
	// Unreadable are the paths of journals that a later release wrote, or that cannot be opened.
	Unreadable []string
}

// Orphan is the journal of a session that ended with unsaved edits. It is ours
// until it is recovered, discarded or released, or the process ends.
type Orphan struct {
	Session
	// Written is the time of the last edit.
	Written time.Time
	file    *os.File
	size    int64
}

// Protect starts the journal, and returns what other sessions left. It calls
// notify, on another goroutine, when [Status.JournalError] changes.
func (d *Document) Protect(notify func()) Found {
	var found Found
	if dir, err := safefile.StateDir(); err == nil {
		key := safefile.Key(safefile.Resolve(d.Status().Path))
		entries, _ := os.ReadDir(dir) // if it cannot be read, the journal's own failure says why
		for _, e := range entries {
			if strings.HasPrefix(e.Name(), key+"-") {
				found.inspect(filepath.Join(dir, e.Name()))
			}
		}
	}
	slices.SortFunc(found.Orphans, func(a, b *Orphan) int { return b.Written.Compare(a.Written) })
	j := startJournal(d)
	d.mu.Lock()
	d.journal = j
	d.mu.Unlock()
	go j.run(notify)
	return found
}

func (f *Found) inspect(path string) {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		if !errors.Is(err, os.ErrNotExist) {
			f.Unreadable = append(f.Unreadable, path)
		}
		return
	}
	ours := safefile.TryLock(file) && safefile.IsAt(file, path)
	info, err := file.Stat()
	var header journalHeader
	hasEdits := false
	if err == nil {
		_, err = readFrames(file, info.Size(), func(payload []byte) bool {
			if payload[0] == headerFrame {
				_ = json.Unmarshal(payload[1:], &header) // the edits are of use without it
			}
			hasEdits = payload[0] != headerFrame && payload[0] != cursorFrame
			return ours && !hasEdits
		})
	}
	// A journal still being written anew is a copy of one that is whole, or else the only one.
	finished := strings.HasSuffix(path, journalSuffix)
	_, superseded := os.Stat(strings.TrimSuffix(path, ".new"))
	switch {
	case err != nil:
		f.Unreadable = append(f.Unreadable, path)
	case !ours && finished:
		f.Running = append(f.Running, header.Session)
	case !ours:
	case hasEdits && (finished || superseded != nil):
		f.Orphans = append(f.Orphans, &Orphan{Session: header.Session, Written: info.ModTime(), file: file, size: info.Size()})
		return
	case hasEdits || finished || time.Since(info.ModTime()) > time.Minute:
		os.Remove(path)
	}
	file.Close()
}

// Discard deletes the journal.
func (o *Orphan) Discard() {
	os.Remove(o.file.Name())
	o.Release()
}

// Release leaves the journal for the next open.
func (o *Orphan) Release() { o.file.Close() }

// Recover works out how an orphan's edits fit the file as it is now. The
// document must have no unsaved edits. Adopting the merge discards the orphan,
// once the document's own journal has its edits.
func (d *Document) Recover(ctx context.Context, o *Orphan) (*Merge, error) {
	j, err := readJournal(o.file, o.size, d.store)
	if err != nil {
		return nil, err
	}
	b := d.Snapshot().base
	from := b.layout
	if h := j.header; h.Format != "" && (h.Format != from.Format.Name || h.Encoding != from.Charset.Name) {
		var sample version
		for at := range j.edits.touched() {
			sample, err = d.store.get(j.edits.changes.get(at).old)
			break
		}
		other, detecting := layout.Detect(sample.source, layout.Options{Format: h.Format, Encoding: h.Encoding, Codes: d.options.Codes})
		if from, err = other, cmp.Or(err, detecting); err != nil {
			return nil, err
		}
	}
	m := &Merge{Torn: j.torn, doc: d, base: b, orphan: o, cursor: j.cursor, mine: side{layout: from, edits: &j.edits, sum: j.sums.get}}
	return m, m.plan(ctx)
}
