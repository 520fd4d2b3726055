package document

import (
	"iter"
	"slices"
)

// overlay is the difference between a base and the records as they are now.
// Once published it never changes; an edit works on a fork.
type overlay struct {
	// changes is by position in the base.
	changes paged[change]
	changed int
	// removed are the positions whose change is a removal, in order.
	removed []int
	added   []addition
}

// change is what happened to a record of the base. The zero value is nothing.
type change struct {
	// old is the record as the base has it, which the file may no longer do.
	old ref
	// now is what it became, which for a removed record is its last version.
	now ref
}

type addition struct {
	// before is the position in the base of the record that follows.
	before int
	now    ref
}

// op changes the record at a position from one version to another. No version
// on one side makes it an insertion or a removal. An op does not depend on the
// base, so the history outlives a save.
type op struct {
	at       int32
	from, to ref
}

func (o op) inverse() op { return op{at: o.at, from: o.to, to: o.from} }

func (o *overlay) fork() *overlay {
	return &overlay{changes: o.changes.fork(), changed: o.changed, removed: slices.Clone(o.removed), added: slices.Clone(o.added)}
}

func (o *overlay) size() int { return o.changed + len(o.added) }

func (o *overlay) isRemoved(inBase int) bool {
	_, found := slices.BinarySearch(o.removed, inBase)
	return found
}

// touched yields, in order, the positions in the base that have a change.
func (o *overlay) touched() iter.Seq[int] { return o.changes.differences(&paged[change]{}) }

// additionAt returns the position now of an addition.
func (o *overlay) additionAt(a int) int {
	removedBefore, _ := slices.BinarySearch(o.removed, o.added[a].before)
	return o.added[a].before - removedBefore + a
}

// positionOf returns the position now of a record of the base, or of what follows it if it is removed.
func (o *overlay) positionOf(inBase int) int {
	removedBefore, _ := slices.BinarySearch(o.removed, inBase)
	return inBase - removedBefore + o.addedUpTo(inBase)
}

// addedUpTo counts the additions that stand before a record of the base.
func (o *overlay) addedUpTo(inBase int) int {
	n, _ := slices.BinarySearchFunc(o.added, inBase+1, func(a addition, limit int) int { return a.before - limit })
	return n
}

// locate finds the record now at a position. If it is an addition, inBase is
// -1; otherwise added counts the additions before it.
func (o *overlay) locate(at int) (inBase, added int) {
	for ; added < len(o.added) && o.additionAt(added) <= at; added++ {
		if o.additionAt(added) == at {
			return -1, added
		}
	}
	inBase = at - added
	for _, removed := range o.removed {
		if removed > inBase {
			break
		}
		inBase++
	}
	return inBase, added
}

// latest is like locate, and also returns the record's version if it has been edited.
func (o *overlay) latest(at int) (inBase int, now ref) {
	inBase, added := o.locate(at)
	if inBase < 0 {
		return inBase, o.added[added].now
	}
	return inBase, o.changes.get(inBase).now
}

func (o *overlay) set(inBase int, c change, removed bool) {
	if o.changes.get(inBase) != (change{}) {
		o.changed--
	}
	if c.now == c.old && !removed {
		c = change{}
	} else {
		o.changed++
	}
	o.changes.set(inBase, c)
	switch i, was := slices.BinarySearch(o.removed, inBase); {
	case removed && !was:
		o.removed = slices.Insert(o.removed, i, inBase)
	case was && !removed:
		o.removed = slices.Delete(o.removed, i, i+1)
	}
}

func (o *overlay) apply(x op) {
	if x.from == none {
		o.insert(int(x.at), x.to)
		return
	}
	inBase, added := o.locate(int(x.at))
	switch {
	case inBase >= 0:
		c := o.changes.get(inBase)
		if c.old == none {
			c.old = x.from
		}
		if c.now = x.to; x.to == none {
			c.now = x.from
		}
		o.set(inBase, c, x.to == none)
	case x.to == none:
		o.added = slices.Delete(o.added, added, added+1)
	default:
		o.added[added].now = x.to
	}
}

// insert brings back a removed record if that is what it is given, so that the
// bytes around it come back too.
func (o *overlay) insert(at int, now ref) {
	from := 0
	if at > 0 {
		inBase, added := o.locate(at - 1)
		if from = inBase + 1; inBase < 0 {
			from = o.added[added].before
		}
	}
	to, added := o.locate(at)
	if to < 0 {
		to = o.added[added].before
	}
	for inBase := from; inBase < to; inBase++ {
		if c := o.changes.get(inBase); c.now == now {
			o.set(inBase, c, false)
			return
		}
	}
	o.added = slices.Insert(o.added, added, addition{before: from, now: now})
}
