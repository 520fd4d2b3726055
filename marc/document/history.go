package document

import (
	"slices"

	"fusha/marc"
)

// Cursor is where the user is. The document only remembers it, for undo and
// recovery, so all but Record mean what the editor likes. None is negative.
type Cursor struct{ Record, Field, Part, Offset int }

// Move is the cursor before and after an edit.
type Move struct {
	From, To Cursor
	// Continues makes the edit part of the last undo step, as the next letter
	// of a word is, unless a save, an undo or a redo came between.
	Continues bool
}

type history struct {
	done, undone []step
	// open is set while the last step can be continued.
	open bool
}

// apply changes the records. The caller holds the lock.
func (d *Document) apply(s step) {
	edits := d.edits.fork()
	for x := range s.ops() {
		edits.apply(x)
	}
	d.edits, d.cursor = edits, s.move.To
	if d.sinceSave != nil {
		s.latest = slices.Clone(s.latest)
		*d.sinceSave = append(*d.sinceSave, s)
	}
	d.journal.wake()
}

func (d *Document) do(s step) {
	d.apply(s)
	h := &d.history
	if s.move.Continues && h.open {
		last := &h.done[len(h.done)-1]
		if x, end := s.latest[0], &last.latest[len(last.latest)-1]; x.at == end.at && x.from == end.to && x.from != none && x.to != none {
			end.to = x.to
		} else {
			last.add(x)
		}
		last.move.To = s.move.To
	} else {
		h.done = append(h.done, s)
	}
	h.undone, h.open = nil, true
}

// current returns the record at a position, kept in the store.
func (d *Document) current(at int) (version, ref, error) {
	v, r, err := d.snapshot().version(at, &window{base: d.base})
	if err == nil && r == none {
		r = d.store.put(v)
	}
	return v, r, err
}

// Edit replaces the record at a position with rec, a changed copy of it, and
// sets rec's Faults to what they now are.
func (d *Document) Edit(at int, rec *marc.Record, m Move) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if at < 0 {
		return errNoRecord
	}
	var v version
	var err error
	inBase, from := d.edits.latest(at)
	if from != none {
		v, err = d.store.withoutFields(from) // decoding them would slow down typing in a long record
	} else {
		v, from, err = d.current(at)
	}
	if err != nil {
		return err
	}
	var raw string
	v.edited = rec
	rec.Faults, raw = v.faults(d.base.layout)
	// Typing a letter and deleting it again leaves the record unmodified.
	to := d.edits.changes.get(inBase).old
	if to == none || raw != v.source || !d.isText(to, raw) {
		to = d.store.put(v)
	}
	d.do(singleStep(op{at: int32(at), from: from, to: to}, m))
	return nil
}

func (d *Document) isText(r ref, raw string) bool {
	v, err := d.store.get(r)
	return err == nil && v.edited == nil && v.source == raw
}

// Insert adds a record so that it has the given position.
func (d *Document) Insert(at int, rec *marc.Record, m Move) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if at < 0 || at > d.snapshot().Len() {
		return errNoRecord
	}
	d.do(singleStep(op{at: int32(at), to: d.store.put(version{source: d.blank(d.base), edited: rec})}, m))
	return nil
}

// Delete removes the record at a position.
func (d *Document) Delete(at int, m Move) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	v, from, err := d.current(at)
	if err != nil {
		return err
	}
	// An irregular gap goes with the record, to come back with it after a save.
	if inBase, _ := d.edits.locate(at); inBase >= 0 {
		after := d.base.entry(max(1, inBase))
		gap, _ := d.base.read(min(d.base.entry(max(1, inBase)-1).end(), after.start()), after.start())
		if gap != "" && gap != d.base.layout.Separator() && d.base.layout.IsPlainGap(gap) {
			v.gap = gap
			from = d.store.put(v)
		}
	}
	d.do(singleStep(op{at: int32(at), from: from}, m))
	return nil
}

// Undone says what an undo or a redo did.
type Undone struct {
	Cursor Cursor
	// Single is set if only the record at Cursor changed, and none moved.
	Single bool
}

// Undo takes back the last step, also across saves. It reports false if there is none.
func (d *Document) Undo() (Undone, bool) { return d.travel(&d.history.done, &d.history.undone) }

// Redo repeats the last step that was undone. It reports false if there is none.
func (d *Document) Redo() (Undone, bool) { return d.travel(&d.history.undone, &d.history.done) }

func (d *Document) travel(from, to *[]step) (Undone, bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if len(*from) == 0 {
		return Undone{}, false
	}
	s := (*from)[len(*from)-1]
	s.invert()
	*from, *to, d.history.open = (*from)[:len(*from)-1], append(*to, s), false
	d.apply(s)
	x := s.latest[0]
	single := len(s.packed) == 0 && len(s.latest) == 1 && x.from != none && x.to != none && int(x.at) == s.move.To.Record
	return Undone{Cursor: s.move.To, Single: single}, true
}
