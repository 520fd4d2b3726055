package document

import (
	"context"
	"errors"
	"runtime"

	"fusha/marc"
	"fusha/marc/internal/notation"
	"fusha/marc/internal/stream"
)

// Snapshot is a document's records at one moment.
type Snapshot struct {
	base  *base
	edits *overlay
	store *store
}

// Len returns the number of records, which grows while the file is being indexed.
func (s Snapshot) Len() int {
	count, _ := s.base.progress()
	return count - len(s.edits.removed) + len(s.edits.added)
}

// Await returns once the record at a position is indexed, or all records are.
func (s Snapshot) Await(ctx context.Context, at int) error {
	return s.base.await(ctx, min(at, everything)+1+len(s.edits.removed))
}

// Record reads a record into memory of its own. Its faults include what would keep it from being saved.
func (s Snapshot) Record(at int) (*marc.Record, error) {
	v, _, err := s.version(at, &window{base: s.base})
	if err != nil {
		return nil, err
	}
	return v.record(s.base.layout), nil
}

var errNoRecord = errors.New("document: no record at that position")

// version returns the record at a position, and its ref if it has been edited.
func (s Snapshot) version(at int, w *window) (version, ref, error) {
	if at < 0 || at >= s.Len() {
		return version{}, none, errNoRecord
	}
	inBase, r := s.edits.latest(at)
	if r != none {
		v, err := s.store.get(r)
		return v, r, err
	}
	source, err := w.record(inBase)
	return version{source: source}, none, err
}

// Range is the positions from From up to but not including To. A To of 0 is the end.
type Range struct{ From, To int }

// Scan calls visit for each record in a range, on several goroutines, and then
// emit with what visit kept and the position reached, in order. A record is
// valid only during its visit. Scan leaves one core free for the user.
func Scan[T any](ctx context.Context, s Snapshot, r Range, visit func(at int, rec *marc.Record) (T, bool), emit func(kept []T, reached int) error) error {
	return scan(ctx, s, r, func(at int, _ version, _ ref, rec *marc.Record) (T, bool) { return visit(at, rec) }, emit)
}

func scan[T any](ctx context.Context, s Snapshot, r Range, visit func(int, version, ref, *marc.Record) (T, bool), emit func([]T, int) error) error {
	const batch = 128
	if r.To == 0 {
		r.To = everything
	}
	type result struct {
		kept    []T
		reached int
		err     error
	}
	batches := func(yield func(Range, error) bool) {
		for from := r.From; ; from += batch {
			err := s.Await(ctx, from+batch)
			to := min(from+batch, r.To, s.Len())
			if err == nil && from >= to || !yield(Range{from, to}, err) {
				return
			}
		}
	}
	workers := min(max(1, min(runtime.GOMAXPROCS(0), runtime.NumCPU())-1), stream.MaxWorkers)
	return stream.Ordered(ctx, workers, batches, func(r Range) result {
		buf := notation.Buffers.Get().(*notation.Buffer)
		defer notation.Buffers.Put(buf)
		defer runtime.Gosched() // a key press must not wait for this goroutine's time to run out
		out := result{reached: r.To}
		w := window{base: s.base, ahead: stream.ChunkSize}
		for at := r.From; at < r.To; at++ {
			v, edited, err := s.version(at, &w)
			if err != nil {
				return result{err: err}
			}
			rec := &buf.Record
			if v.edited == nil {
				s.base.layout.Parse(v.source, buf)
			} else {
				rec = v.record(s.base.layout)
			}
			if value, keep := visit(at, v, edited, rec); keep {
				out.kept = append(out.kept, value)
			}
		}
		return out
	}, func(out result) error {
		if out.err != nil {
			return out.err
		}
		return emit(out.kept, out.reached)
	})
}
