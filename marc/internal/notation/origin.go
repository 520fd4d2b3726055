package notation

import (
	"sync"

	"fusha/marc"
)

// Origin says which field of a record's source an edited field comes from.
type Origin struct {
	// Field is a position among the source's fields, or -1 for a new field.
	Field int
	// Same is set if the content is unchanged, so that its bytes can be copied.
	Same bool
}

// Origins pairs each edited field with the source field it comes from: an equal
// one, preferably with its Span, or else the one with its Span.
func Origins(source, edited []marc.Field) []Origin {
	bySpan := sync.OnceValue(func() map[marc.Span]int {
		places := make(map[marc.Span]int, len(source))
		for i := range source {
			places[source[i].Span] = i
		}
		return places
	})
	origins := make([]Origin, len(edited))
	claimed := make([]bool, len(source))
	for i := range edited {
		origins[i].Field = -1
		at, ok := i, i < len(source) && source[i].Span == edited[i].Span
		if !ok {
			at, ok = bySpan()[edited[i].Span]
		}
		if ok && edited[i].Span != (marc.Span{}) {
			origins[i] = Origin{Field: at, Same: edited[i].Equal(&source[at])}
			claimed[at] = claimed[at] || origins[i].Same
		}
	}
	next := 0 // order is mostly kept, so each search starts after the last find
	for i := range edited {
		for step := 0; !origins[i].Same && step < len(source); step++ {
			if at := (next + step) % len(source); !claimed[at] && edited[i].Equal(&source[at]) {
				origins[i], claimed[at], next = Origin{Field: at, Same: true}, true, at+1
			}
		}
	}
	return origins
}
