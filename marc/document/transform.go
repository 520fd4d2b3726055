package document

import (
	"context"
	"errors"

	"fusha/marc"
)

// Batch is a change to many records that is ready to be applied.
type Batch struct {
	// Records is how many records it changes.
	Records int
	step    step
	from    Snapshot
}

// Transform prepares a change to all the records for which change returns true.
// Change may alter the record it is given, and runs on several goroutines.
// Progress is told the position reached.
func (s Snapshot) Transform(ctx context.Context, change func(at int, rec *marc.Record) bool, progress func(reached int)) (*Batch, error) {
	batch := &Batch{from: s}
	err := scan(ctx, s, Range{}, func(at int, v version, from ref, rec *marc.Record) (op, bool) {
		if !change(at, rec) {
			return op{}, false
		}
		if from == none {
			from = s.store.put(v)
		}
		// Text takes half the room of fields and their source.
		v.edited = rec
		if raw, err := v.raw(s.base.layout); err == nil {
			v = version{source: raw}
		}
		return op{at: int32(at), from: from, to: s.store.put(v)}, true
	}, func(ops []op, reached int) error {
		for _, x := range ops {
			batch.step.add(x)
		}
		batch.Records += len(ops)
		progress(reached)
		return nil
	})
	return batch, err
}

var errStale = errors.New("document: the records were edited meanwhile")

// Apply makes a batch's changes as one undo step. It fails if the document has
// been edited since the batch's snapshot.
func (d *Document) Apply(b *Batch, m Move) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if b.from != d.snapshot() {
		return errStale
	}
	if b.Records > 0 {
		b.step.move = Move{From: m.From, To: m.To}
		d.do(b.step)
		d.history.open = false
	}
	return nil
}
