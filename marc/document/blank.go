package document

import (
	"context"

	"fusha/marc/internal/layout"
	"fusha/marc/internal/stream"
)

// blank returns the source for a new record of b. The caller holds the lock.
func (d *Document) blank(b *base) string {
	if b.layout.Format != layout.Aleph {
		return b.layout.Blank("")
	}
	// A new Aleph record takes the number after the highest, which need not be the last.
	next := b.layout.Blank(d.lastBlank)
	higher := func(source string) {
		if blank := b.layout.Blank(source); len(blank) > len(next) || len(blank) == len(next) && blank > next {
			next = blank
		}
	}
	if d.lastBlank == "" {
		_ = b.await(context.Background(), everything)
		w := window{base: b, ahead: stream.ChunkSize}
		for i := range b.count {
			if source, err := w.record(i); err == nil {
				higher(source[:min(len(source), 512)])
			}
		}
	}
	for _, a := range d.edits.added {
		if v, err := d.store.get(a.now); err == nil {
			higher(v.source)
		}
	}
	d.lastBlank = next
	return next
}
