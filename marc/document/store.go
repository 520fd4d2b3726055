package document

import (
	"encoding/binary"
	"io"
	"os"
	"slices"
	"sync"

	"fusha/marc/internal/notation"
	"fusha/marc/internal/safefile"
)

// ref names a version in the store.
type ref uint32

const (
	none ref = 0
	// alignment lets 32 bits address 256 GiB.
	alignment = 64
	// spillAt is small, so that no one key press pays for a long write.
	spillAt = 256 << 10
)

// store keeps every version that the history or the overlay refers to. All but
// the latest are in a nameless file, so that changing every record of a large
// catalogue needs little memory. If no such file can be written they stay in memory.
type store struct {
	mu      sync.RWMutex
	file    *os.File
	spilled int64
	recent  []byte
	// retryAt is the size of recent at which to spill again after a failure.
	retryAt int
}

func (s *store) put(v version) ref {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.recent) >= max(spillAt, s.retryAt) {
		s.spill()
	}
	start := len(s.recent)
	s.recent = v.append(append(s.recent, 0, 0, 0, 0))
	binary.LittleEndian.PutUint32(s.recent[start:], uint32(len(s.recent)-start-4))
	s.recent = append(s.recent, make([]byte, -len(s.recent)&(alignment-1))...)
	return ref((s.spilled+int64(start))/alignment + 1)
}

func (s *store) spill() {
	s.retryAt = len(s.recent) + spillAt
	state, _ := safefile.StateDir() // without one, the folder for temporary files serves
	for _, dir := range []string{state, ""} {
		if s.file != nil {
			break
		}
		if file, err := os.CreateTemp(dir, "fusha-undo-"); err == nil {
			os.Remove(file.Name())
			s.file = file
		}
	}
	if s.file == nil {
		return
	}
	if _, err := s.file.WriteAt(s.recent, s.spilled); err == nil {
		s.spilled += int64(len(s.recent))
		s.recent, s.retryAt = s.recent[:0], 0
	}
}

// appendEncoded appends a version as [version.append] wrote it.
func (s *store) appendEncoded(dst []byte, r ref) ([]byte, error) {
	const usualSize = 1280 // enough for most records in one read
	s.mu.RLock()
	defer s.mu.RUnlock()
	offset := int64(r-1) * alignment
	if offset >= s.spilled {
		data := s.recent[offset-s.spilled:]
		return append(dst, data[4:4+binary.LittleEndian.Uint32(data)]...), nil
	}
	dst = slices.Grow(dst, usualSize)
	data := dst[len(dst):][:usualSize]
	n, err := s.file.ReadAt(data, offset)
	if n < 4 {
		return dst, err
	}
	size := int(binary.LittleEndian.Uint32(data))
	if 4+size <= n {
		return append(dst, data[4:4+size]...), nil
	}
	dst = slices.Grow(dst, size)
	n, err = io.ReadFull(io.NewSectionReader(s.file, offset+4, int64(size)), dst[len(dst):][:size])
	return dst[:len(dst)+n], err
}

func (s *store) get(r ref) (version, error) {
	data, err := s.appendEncoded(nil, r)
	return (&decoder{data: notation.Own(data)}).version(), err
}

func (s *store) withoutFields(r ref) (version, error) {
	data, err := s.appendEncoded(nil, r)
	return (&decoder{data: notation.Own(data)}).texts(), err
}

func (s *store) close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.file != nil {
		s.file.Close()
	}
}
