package document

import (
	"cmp"
	"context"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"math"
	"os"
	"runtime"
	"slices"
	"sort"
	"strings"
	"sync"
	"unsafe"

	"fusha/marc/i18n"
	"fusha/marc/internal/layout"
	"fusha/marc/internal/notation"
	"fusha/marc/internal/stream"
)

// smallFile is the size up to which a file's bytes are kept in memory, where
// nobody can rewrite them.
var smallFile int64 = 2 << 20

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func checksum(text string) uint32 {
	// The package takes only bytes, and only reads them.
	return crc32.Checksum(unsafe.Slice(unsafe.StringData(text), len(text)), castagnoli)
}

// fingerprint sums up everything written to it.
type fingerprint struct {
	size int64
	sum  uint32
}

func (f *fingerprint) Write(data []byte) (int, error) {
	f.size += int64(len(data))
	f.sum = crc32.Update(f.sum, castagnoli, data)
	return len(data), nil
}

// entry is where a record stands, packed into 12 bytes since there are millions.
type entry struct {
	low, high uint32 // 40 bits of offset and 24 of size
	sum       uint32
}

func newEntry(offset int64, size int, sum uint32) entry {
	return entry{low: uint32(offset), high: uint32(offset>>32)<<24 | uint32(size), sum: sum}
}

func (e entry) start() int64 { return int64(e.high>>24)<<32 | int64(e.low) }
func (e entry) end() int64   { return e.start() + int64(e.high&(1<<24-1)) }

// base is a file as it was when read or saved: its bytes, on demand, and an
// index of its records that may still be growing.
type base struct {
	layout *layout.Layout
	// total is the file's size when it was opened.
	total int64

	mu     sync.RWMutex
	grown  chan struct{} // closed and replaced whenever the index grows
	source io.ReaderAt
	file   *os.File // nil if source is in memory
	index  paged[entry]
	count  int
	done   bool
	// whole is valid once done, unless failed is set.
	whole  fingerprint
	failed error
	// stopped says why the index ends before the file does.
	stopped error

	sortOnce sync.Once
	bySum    []int32
}

// readBase opens a file and returns once its first record is indexed. If the
// file is missing it returns an empty base with the error.
func readBase(path string, o layout.Options) (*base, error) {
	b := &base{grown: make(chan struct{}), source: strings.NewReader("")}
	opening := b.open(path)
	if opening != nil && !errors.Is(opening, fs.ErrNotExist) {
		return nil, opening
	}
	sample, err := layout.Sample(b.reader())
	if named := layout.ForPath(path); named != nil && len(sample) == 0 && o.Format == "" {
		o.Format = named.Name
	}
	if err == nil {
		b.layout, err = layout.Detect(sample, o)
	}
	if err != nil {
		b.close()
		return nil, err
	}
	if b.file == nil {
		b.build()
	} else {
		go b.build()
		_ = b.await(context.Background(), 1)
	}
	return b, opening
}

func (b *base) open(path string) error {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return i18n.Phrase("is a directory")
	case !info.Mode().IsRegular():
		return i18n.T("is not an ordinary file")
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	return b.adopt(file, info.Size())
}

func (b *base) adopt(file *os.File, size int64) error {
	if b.total = size; size > smallFile {
		b.source, b.file = file, file
		return nil
	}
	defer file.Close()
	var content strings.Builder
	_, err := io.Copy(&content, io.NewSectionReader(file, 0, math.MaxInt64))
	b.source = strings.NewReader(content.String())
	return err
}

func (b *base) close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.file != nil {
		b.file.Close()
	}
}

// reroute reads from a copy from now on.
func (b *base) reroute(duplicate *os.File) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.file == nil {
		duplicate.Close()
		return
	}
	b.file.Close()
	b.source, b.file = duplicate, duplicate
}

// ReadAt implements [io.ReaderAt].
func (b *base) ReadAt(buf []byte, offset int64) (int, error) {
	b.mu.RLock()
	defer b.mu.RUnlock()
	return b.source.ReadAt(buf, offset)
}

func (b *base) reader() io.Reader { return io.NewSectionReader(b, 0, math.MaxInt64) }

func (b *base) build() {
	var whole fingerprint
	var stopped error
	input := io.TeeReader(b.reader(), &whole)
	for chunk, err := range stream.Chunks(input, b.layout) {
		stopped = err
		b.publish(func() {
			for _, span := range chunk.Records {
				b.add(newEntry(chunk.Offset+int64(span.Start), span.End-span.Start, checksum(chunk.Text[span.Start:span.End])))
			}
		})
		chunk.Recycle()
		runtime.Gosched() // a key press must not wait for this goroutine's time to run out
	}
	_, failed := io.Copy(io.Discard, input)
	b.publish(func() { b.done, b.whole, b.stopped, b.failed = true, whole, stopped, failed })
}

func (b *base) add(e entry) {
	b.index.set(b.count, e)
	b.count++
}

func (b *base) publish(change func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	change()
	close(b.grown)
	b.grown = make(chan struct{})
}

// everything is more records than any file has.
const everything = 1 << 30

// await returns once the index has count records, or all that there are.
func (b *base) await(ctx context.Context, count int) error {
	for {
		b.mu.RLock()
		ready, grown := b.done || b.count >= count, b.grown
		b.mu.RUnlock()
		if ready {
			return ctx.Err()
		}
		select {
		case <-grown:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (b *base) progress() (count int, done bool) {
	b.mu.RLock()
	defer b.mu.RUnlock()
	return b.count, b.done
}

// entry returns the zero entry beyond either end of the index.
func (b *base) entry(i int) entry {
	b.mu.RLock()
	defer b.mu.RUnlock()
	return b.index.get(i)
}

func (b *base) read(start, end int64) (string, error) {
	buf := make([]byte, end-start)
	if n, err := b.ReadAt(buf, start); n < len(buf) && errors.Is(err, io.EOF) {
		return "", ErrChanged
	} else if n < len(buf) {
		return "", err
	}
	return notation.Own(buf), nil
}

// window reads records through one stretch of the file at a time.
type window struct {
	base   *base
	ahead  int64
	offset int64
	text   string
}

// record returns a record's raw text, or [ErrChanged] if it is no longer there.
func (w *window) record(i int) (string, error) {
	e := w.base.entry(i)
	if e.start() < w.offset || e.end() > w.offset+int64(len(w.text)) {
		text, err := w.base.read(e.start(), max(e.end(), min(e.start()+w.ahead, w.base.total)))
		if err != nil {
			return "", err
		}
		w.offset, w.text = e.start(), text
	}
	text := w.text[e.start()-w.offset : e.end()-w.offset]
	if checksum(text) != e.sum {
		return "", ErrChanged
	}
	return text, nil
}

func (b *base) record(i int) (string, error) { return (&window{base: b}).record(i) }

// withSum returns the positions, in order, of the records with a checksum. The index must be done.
func (b *base) withSum(sum uint32) []int32 {
	sumAt := func(i int32) uint32 { return b.index.get(int(i)).sum }
	b.sortOnce.Do(func() {
		b.bySum = make([]int32, b.count)
		for i := range b.bySum {
			b.bySum[i] = int32(i)
		}
		slices.SortFunc(b.bySum, func(x, y int32) int { return cmp.Or(cmp.Compare(sumAt(x), sumAt(y)), cmp.Compare(x, y)) })
	})
	from := sort.Search(b.count, func(i int) bool { return sumAt(b.bySum[i]) >= sum })
	return b.bySum[from:sort.Search(b.count, func(i int) bool { return sumAt(b.bySum[i]) > sum })]
}
