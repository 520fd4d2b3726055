package document

import (
	"fusha/marc"
	"fusha/marc/internal/notation"
)

// nearest returns the position closest to expected of a record with a checksum, or -1.
func (b *base) nearest(sum uint32, expected int) int {
	if expected >= 0 && expected < b.count && b.entry(expected).sum == sum {
		return expected
	}
	best := -1
	for _, at := range b.withSum(sum) {
		if best < 0 || distance(int(at), expected) < distance(best, expected) {
			best = int(at)
		}
	}
	return best
}

func distance(a, b int) int { return max(a-b, b-a) }

// slot returns the position in the new base for what stood between two old records.
func (m *Merge) slot(previous, next int) int {
	if previous < 0 {
		return 0
	}
	if at := m.base.nearest(m.mine.sum(previous), previous+m.shift); at >= 0 {
		return at + 1
	}
	if m.mine.sum(next) == 0 {
		return m.base.count
	}
	if at := m.base.nearest(m.mine.sum(next), next+m.shift); at >= 0 {
		return at
	}
	return min(max(0, previous+1+m.shift), m.base.count)
}

// find looks in the new base for an old record. It returns its position and
// whether it is the same to the byte, or -1 if nothing like it is there.
func (m *Merge) find(inOld int, raw string) (at int, same bool) {
	b, expected, sum := m.base, inOld+m.shift, checksum(raw)
	neighbours := func(at int) (n int) {
		for _, side := range [...]int{-1, 1} {
			if b.entry(at+side).sum == m.mine.sum(inOld+side) {
				n++
			}
		}
		return n
	}
	isIt := func(at int) bool {
		if b.entry(at).sum != sum || m.edits.changes.get(at) != (change{}) {
			return false
		}
		source, err := b.record(at)
		return err == nil && source == raw
	}
	if neighbours(expected) == 2 && isIt(expected) {
		return expected, true
	}
	twin := -1
	for _, candidate := range b.withSum(sum) {
		at := int(candidate)
		better := twin < 0 || neighbours(at) > neighbours(twin) ||
			neighbours(at) == neighbours(twin) && distance(at, expected) < distance(twin, expected)
		if better && isIt(at) {
			twin = at
		}
	}
	if twin >= 0 && neighbours(twin) == 2 {
		return twin, true
	}
	// A file may hold a record twice, so an equal one elsewhere does not prove that ours is unchanged.
	original := notation.Parse(m.mine.layout, raw)
	slot := m.slot(inOld-1, inOld+1)
	if slot < b.count && slot != twin && neighbours(slot) == 2 && (twin < 0 || m.likeness(original, slot) >= alike) {
		return slot, false
	}
	if twin >= 0 {
		return twin, true
	}
	return m.mostAlike(original, inOld, slot), false
}

const (
	// alike is the share of common subfields from which two records count as versions of one.
	alike = 0.5
	// searchRadius is how far from its old place a changed record is looked for.
	searchRadius = 25
)

func (m *Merge) mostAlike(original *marc.Record, inOld, around int) int {
	best, bestScore := -1, alike
	for step := range 2 * searchRadius {
		at := around + (step+1)/2*(1-step%2*2)
		sum := m.base.entry(at).sum
		if at < 0 || at >= m.base.count || sum == m.mine.sum(inOld-1) || sum == m.mine.sum(inOld+1) || m.unchangedByThem(sum) {
			continue
		}
		if score := m.likeness(original, at); score > bestScore || score == bestScore && best < 0 {
			best, bestScore = at, score
		}
	}
	return best
}

// unchangedByThem reports whether the old file is known to have had a record with the checksum.
func (m *Merge) unchangedByThem(sum uint32) bool {
	return m.orphan == nil && len(m.doc.Snapshot().base.withSum(sum)) > 0
}

// likeness returns the share of their subfields that two records have in common.
func (m *Merge) likeness(original *marc.Record, at int) float64 {
	source, err := m.base.record(at)
	if err != nil {
		return 0
	}
	type piece struct{ tag, code, value string }
	balance, total := map[piece]int{}, 0
	for sign, rec := range map[int]*marc.Record{1: original, -1: notation.Parse(m.base.layout, source)} {
		for _, f := range rec.Fields {
			if f.Kind != marc.Data {
				f.Subfields = []marc.Subfield{{Value: f.Value}}
			}
			for _, sub := range f.Subfields {
				balance[piece{f.Tag, sub.Code, sub.Value}] += sign
				total++
			}
		}
	}
	unmatched := 0
	for _, n := range balance {
		unmatched += max(n, -n)
	}
	return 1 - float64(unmatched)/float64(max(1, total))
}

// compare lists what the other side did to the old base.
func (m *Merge) compare(old *base) {
	const listed = 200
	read := func(b *base, at int) *marc.Record {
		source, _ := b.record(at) // an overwritten record is listed as empty
		return notation.Parse(b.layout, source)
	}
	for i, j := 0, 0; i < old.count || j < m.base.count; {
		gone := i < old.count && (j == m.base.count || old.entry(i).sum != m.base.entry(j).sum && len(m.base.withSum(old.entry(i).sum)) == 0)
		fresh := j < m.base.count && (i == old.count || old.entry(i).sum != m.base.entry(j).sum && len(old.withSum(m.base.entry(j).sum)) == 0)
		if !gone && !fresh {
			i, j = i+1, j+1
			continue
		}
		c := Change{At: j}
		list := m.TheirCount < listed
		if gone {
			if i++; list {
				c.Before = read(old, i-1)
			}
		}
		if fresh {
			if j++; list {
				c.After = read(m.base, j-1)
			}
		}
		if m.TheirCount++; list {
			m.Theirs = append(m.Theirs, c)
		}
	}
}
