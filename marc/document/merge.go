package document

import (
	"context"
	"slices"

	"fusha/marc"
	"fusha/marc/internal/layout"
	"fusha/marc/internal/notation"
)

// Merge is a plan for carrying unsaved edits over to a file that may have
// changed. Edits to records that are still the same need no decision.
type Merge struct {
	// Conflicts are the edits to records that have changed or gone.
	Conflicts []Conflict
	// Theirs are the first of the other side's changes, and TheirCount counts
	// them all. A Before is empty if the old record can no longer be read.
	// Neither is known in a recovery.
	Theirs     []Change
	TheirCount int
	// Torn is set if part of a journal was unreadable.
	Torn bool

	doc    *Document
	base   *base
	mine   side
	orphan *Orphan
	cursor Cursor
	// edits are those that need no decision, on the new base.
	edits overlay
	// shift is how far the last record that was found had moved.
	shift int
}

// side is a set of edits to an earlier state of the file.
type side struct {
	layout *layout.Layout
	edits  *overlay
	// sum is the checksum of a record next to an edited one, or 0 beyond the file's ends.
	sum func(at int) uint32
}

// Choice settles a conflict.
type Choice uint8

// The choices. KeepBoth puts my record after theirs.
const (
	KeepMine Choice = iota
	KeepTheirs
	KeepBoth
)

// Conflict is a record that both sides changed.
type Conflict struct {
	// At is its position in the file as it is now.
	At int
	// Mine is nil if I deleted the record, and Theirs if they did.
	Original, Mine, Theirs *marc.Record
	Choice                 Choice
}

// Reconcile reads the file as it is now, and works out how the unsaved edits fit it.
func (d *Document) Reconcile(ctx context.Context) (*Merge, error) {
	d.mu.Lock()
	old, path, cursor, options := d.snapshot(), d.path, d.cursor, d.options
	d.mu.Unlock()
	if err := old.base.await(ctx, everything); err != nil {
		return nil, err
	}
	b, err := readBase(path, options)
	if b == nil {
		return nil, err
	}
	m := &Merge{doc: d, base: b, cursor: cursor}
	m.mine = side{layout: old.base.layout, edits: old.edits, sum: func(at int) uint32 { return old.base.entry(at).sum }}
	if err := m.plan(ctx); err != nil {
		b.close()
		return nil, err
	}
	m.compare(old.base)
	return m, nil
}

// Abandon frees a merge that will not be adopted.
func (m *Merge) Abandon() {
	if m.base != m.doc.Snapshot().base {
		m.base.close()
	}
}

// Preview returns the file as it is now with the edits that need no decision.
func (m *Merge) Preview() Snapshot {
	return Snapshot{base: m.base, edits: &m.edits, store: m.doc.store}
}

func (m *Merge) plan(ctx context.Context) error {
	if err := m.base.await(ctx, everything); err != nil {
		return err
	}
	mine, added := m.mine.edits, m.mine.edits.added
	inOld, _ := mine.locate(m.cursor.Record)
	shift, found := 0, false
	for at := range mine.touched() {
		for ; len(added) > 0 && added[0].before <= at; added = added[1:] {
			if err := m.planAddition(added[0]); err != nil {
				return err
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := m.planChange(at); err != nil {
			return err
		}
		if at == inOld {
			shift, found = m.shift, true
		}
	}
	for _, a := range added {
		if err := m.planAddition(a); err != nil {
			return err
		}
	}
	if !found {
		shift = m.shift
	}
	m.cursor.Record = max(0, m.cursor.Record+shift)
	return nil
}

// carry returns one of my versions as the new base's layout would hold it.
func (m *Merge) carry(r ref) (ref, error) {
	from, to := m.mine.layout, m.base.layout
	if from.Format == to.Format && from.Charset == to.Charset && from.Separator() == to.Separator() {
		return r, nil
	}
	v, err := m.doc.store.get(r)
	return m.newRecord(v.record(from)), err
}

func (m *Merge) newRecord(rec *marc.Record) ref {
	m.doc.mu.Lock()
	defer m.doc.mu.Unlock()
	return m.doc.store.put(version{source: m.doc.blank(m.base), edited: rec})
}

func (m *Merge) add(into *overlay, before int, now ref) {
	into.added = slices.Insert(into.added, into.addedUpTo(before), addition{before: before, now: now})
}

// replace changes a record of the new base, or removes it if rec is nil.
func (m *Merge) replace(into *overlay, at int, rec *marc.Record) error {
	source, err := m.base.record(at)
	old := m.doc.store.put(version{source: source})
	now := old
	if rec != nil {
		now = m.doc.store.put(version{source: source, edited: rec})
	}
	into.set(at, change{old: old, now: now}, rec == nil)
	return err
}

func (m *Merge) planAddition(a addition) error {
	before := m.slot(a.before-1, a.before)
	v, err := m.doc.store.get(a.now)
	if err != nil {
		return err
	}
	// After a crash just behind a save, the record is in the file already.
	if raw, err := v.raw(m.mine.layout); err == nil && m.orphan != nil {
		for at := before; at < m.base.count && m.base.entry(at).sum != m.mine.sum(a.before) && at <= before+len(m.mine.edits.added); at++ {
			if m.base.entry(at).sum == checksum(raw) {
				return nil
			}
		}
	}
	now, err := m.carry(a.now)
	m.add(&m.edits, before, now)
	return err
}

func (m *Merge) planChange(inOld int) error {
	c, removed := m.mine.edits.changes.get(inOld), m.mine.edits.isRemoved(inOld)
	old, err := m.doc.store.get(c.old)
	if err != nil {
		return err
	}
	raw, err := old.raw(m.mine.layout)
	if err != nil {
		return err
	}
	at, same := m.find(inOld, raw)
	if same && m.mine.layout.Format == m.base.layout.Format && m.mine.layout.Charset == m.base.layout.Charset {
		m.shift = at - inOld
		m.edits.set(at, c, removed)
		return nil
	}
	conflict := Conflict{At: at, Original: notation.Parse(m.mine.layout, raw)}
	if !removed {
		now, err := m.doc.store.get(c.now)
		if err != nil {
			return err
		}
		conflict.Mine = now.record(m.mine.layout)
	}
	if at < 0 {
		conflict.At = m.slot(inOld-1, inOld+1)
	} else {
		source, err := m.base.record(at)
		if err != nil {
			return err
		}
		conflict.Theirs, m.shift = notation.Parse(m.base.layout, source), at-inOld
	}
	switch {
	case conflict.Theirs == nil && removed, conflict.Theirs != nil && !removed && sameFields(conflict.Theirs, conflict.Mine):
		return nil // both sides did the same
	case conflict.Theirs != nil && conflict.Theirs.Equal(conflict.Original):
		return m.replace(&m.edits, at, conflict.Mine) // only its spelling changed
	}
	m.Conflicts = append(m.Conflicts, conflict)
	return nil
}

// sameFields overlooks the lengths in a leader, which a save brings up to date.
func sameFields(a, b *marc.Record) bool {
	return slices.EqualFunc(a.Fields, b.Fields, func(f, g marc.Field) bool {
		if f.Kind == marc.Leader && g.Kind == marc.Leader && len(f.Value) == notation.LeaderSize && len(g.Value) == len(f.Value) {
			return f.Value[5:12] == g.Value[5:12] && f.Value[17:] == g.Value[17:]
		}
		return f.Equal(&g)
	})
}

// Adopt moves the document to the file as it is now, with the merge's edits and
// choices as one undo step in place of the history. It returns where the user was.
func (d *Document) Adopt(m *Merge) (Cursor, error) {
	edits := m.edits.fork()
	for _, c := range m.Conflicts {
		switch {
		case c.Choice == KeepTheirs || c.Choice == KeepBoth && c.Mine == nil:
		case c.Theirs == nil:
			m.add(edits, c.At, m.newRecord(c.Mine))
		case c.Choice == KeepBoth || edits.changes.get(c.At) != change{} && c.Mine != nil:
			m.add(edits, c.At+1, m.newRecord(c.Mine))
		default:
			if err := m.replace(edits, c.At, c.Mine); err != nil {
				return Cursor{}, err
			}
		}
	}
	s := edits.asStep()
	s.move = Move{From: m.cursor, To: m.cursor}
	d.mu.Lock()
	exists := d.exists || m.base != d.base
	d.history = history{}
	if d.rebase(m.base); len(s.latest) > 0 {
		d.do(s)
	}
	d.exists, d.history.open = exists, false
	j := d.journal
	d.mu.Unlock()
	if m.orphan != nil && j != nil && j.flush() == nil {
		m.orphan.Discard()
	}
	return m.cursor, nil
}

// asStep returns the ops that make the overlay from an empty one.
func (o *overlay) asStep() step {
	var s step
	for at := range o.touched() {
		if c := o.changes.get(at); c.now != c.old {
			s.add(op{at: int32(at), from: c.old, to: c.now})
		}
	}
	for _, at := range slices.Backward(o.removed) {
		s.add(op{at: int32(at), from: o.changes.get(at).now})
	}
	for i, a := range o.added {
		s.add(op{at: int32(o.additionAt(i)), to: a.now})
	}
	return s
}
