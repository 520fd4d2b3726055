package document

import (
	"encoding/binary"
	"iter"
	"slices"
)

// step is what one undo takes back. It may have an op for each of a million
// records, so all but the latest are packed, in about three bytes each.
type step struct {
	packed [][]byte
	latest []op
	// undone is set while the step stands for its own inverse.
	undone bool
	move   Move
}

func singleStep(x op, m Move) step { return step{latest: []op{x}, move: m} }

func (s *step) add(x op) {
	if len(s.latest) == pageSize {
		var block []byte
		var before op
		for _, x := range s.latest {
			for _, difference := range [...]int64{int64(x.at - before.at), int64(x.from) - int64(before.from), int64(x.to) - int64(before.to)} {
				block = binary.AppendVarint(block, difference)
			}
			before = x
		}
		s.packed, s.latest = append(s.packed, slices.Clone(block)), nil
	}
	s.latest = append(s.latest, x)
}

func unpack(block []byte) []op {
	next := func() int64 {
		difference, size := binary.Varint(block)
		block = block[size:]
		return difference
	}
	ops := make([]op, 0, pageSize)
	for x := (op{}); len(block) > 0; ops = append(ops, x) {
		x = op{at: x.at + int32(next()), from: x.from + ref(next()), to: x.to + ref(next())}
	}
	return ops
}

// ops yields the ops in the order to apply them.
func (s *step) ops() iter.Seq[op] {
	return func(yield func(op) bool) {
		for n := range len(s.packed) + 1 {
			if s.undone {
				n = len(s.packed) - n
			}
			block := s.latest
			if n < len(s.packed) {
				block = unpack(s.packed[n])
			}
			for i, x := range block {
				if s.undone {
					x = block[len(block)-1-i].inverse()
				}
				if !yield(x) {
					return
				}
			}
		}
	}
}

func (s *step) invert() {
	s.undone, s.move.From, s.move.To = !s.undone, s.move.To, s.move.From
}
