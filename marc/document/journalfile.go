package document

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"hash/crc32"
	"io"
	"math"
	"strings"
	"time"

	"fusha/marc/internal/notation"
)

// The journal's format is described in docs/recovery.md. Journals of every
// released version must stay readable: testdata has one of each.
const (
	journalName  = "fusha journal "
	journalStart = journalName + "1\n"
	frameMark    = "\xf5\x4a"
	frameHead    = len(frameMark) + 8
	maxFrame     = 16 * notation.MaxRecord
)

// The first byte of a frame says what it holds.
const (
	headerFrame   = 'H'
	replacedFrame = 'R'
	removedFrame  = 'D'
	restoredFrame = 'U'
	addedFrame    = 'A'
	countFrame    = 'N'
	cursorFrame   = 'C'
)

// Session says who is or was editing a file.
type Session struct {
	User string `json:"user"`
	Host string `json:"host"`
	PID  int    `json:"pid"`
	// Terminal and Client, the address of the SSH client, may be empty.
	Terminal string    `json:"terminal"`
	Client   string    `json:"client"`
	Started  time.Time `json:"started"`
}

type journalHeader struct {
	Session
	Path     string `json:"path"`
	Format   string `json:"format"`
	Encoding string `json:"encoding"`
}

func appendFrame(dst, payload []byte) []byte {
	dst = binary.LittleEndian.AppendUint32(append(dst, frameMark...), uint32(len(payload)))
	return append(binary.LittleEndian.AppendUint32(dst, crc32.Checksum(payload, castagnoli)), payload...)
}

var errNewerJournal = errors.New("journal of a later version")

// readFrames calls use for each whole frame, until it returns false, and
// reports whether it had to pass over anything.
func readFrames(file io.ReaderAt, size int64, use func(payload []byte) bool) (torn bool, err error) {
	in := bufio.NewReaderSize(io.NewSectionReader(file, 0, math.MaxInt64), 64<<10)
	var at int64
	if start, _ := in.Peek(len(journalStart)); string(start) == journalStart {
		n, _ := in.Discard(len(start))
		at = int64(n)
	} else if version, ok := bytes.CutPrefix(start, []byte(journalName)); ok && len(version) == 2 && notation.IsDigits(strings.TrimSuffix(string(version), "\n")) {
		return false, errNewerJournal
	}
	for {
		head, err := in.Peek(frameHead)
		if errors.Is(err, io.EOF) {
			return torn || len(head) > 0, nil
		} else if err != nil {
			return torn, err
		}
		length, skip := int64(binary.LittleEndian.Uint32(head[len(frameMark):])), 1
		if string(head[:len(frameMark)]) == frameMark && length > 0 && length <= min(maxFrame, size-at-int64(frameHead)) {
			payload := make([]byte, length)
			if _, err := file.ReadAt(payload, at+int64(frameHead)); err != nil {
				return torn, err
			}
			if crc32.Checksum(payload, castagnoli) == binary.LittleEndian.Uint32(head[len(frameMark)+4:]) {
				if skip = frameHead + len(payload); !use(payload) {
					return torn, nil
				}
			}
		}
		torn = torn || skip == 1
		if _, err := in.Discard(skip); err != nil {
			return torn, err
		}
		at += int64(skip)
	}
}

// journalled is what a journal holds.
type journalled struct {
	header journalHeader
	edits  overlay
	// sums are the checksums of the records next to the edited ones.
	sums   paged[uint32]
	cursor Cursor
	torn   bool
}

func readJournal(file io.ReaderAt, size int64, into *store) (*journalled, error) {
	j := &journalled{}
	added := map[int]addition{}
	count := 0
	var err error
	j.torn, err = readFrames(file, size, func(payload []byte) bool {
		d := decoder{data: string(payload[1:])}
		switch kind := payload[0]; kind {
		case headerFrame:
			_ = json.Unmarshal(payload[1:], &j.header) // the edits are of use without it
		case cursorFrame:
			j.cursor = Cursor{d.number(), d.number(), d.number(), d.number()}
		case countFrame:
			count = d.number()
		case restoredFrame:
			j.edits.set(min(d.number(), everything), change{}, false)
		case replacedFrame, removedFrame:
			at, previous, next := min(d.number(), everything), d.number(), d.number()
			if old, now := d.version(), d.version(); !d.broken {
				j.edits.set(at, change{old: into.put(old), now: into.put(now)}, kind == removedFrame)
				j.remember(at-1, previous, at+1, next)
			}
		case addedFrame:
			slot, before, previous, next := d.number(), min(d.number(), everything), d.number(), d.number()
			if now := d.version(); !d.broken {
				added[slot], count = addition{before: before, now: into.put(now)}, max(count, slot+1)
				j.remember(before-1, previous, before, next)
			}
		}
		return true
	})
	j.edits.added = orderAdditions(added, count)
	return j, err
}

func (j *journalled) remember(previousAt, previous, nextAt, next int) {
	if previousAt >= 0 {
		j.sums.set(previousAt, uint32(previous))
	}
	j.sums.set(nextAt, uint32(next))
}
