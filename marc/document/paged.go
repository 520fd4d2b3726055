package document

import (
	"iter"
	"slices"
)

const pageSize = 1024

// paged is a sparse array that grows without copying, and forks cheaply.
type paged[T comparable] struct {
	pages []*[pageSize]T
	// shared marks the pages that must be copied before they are changed.
	shared []bool
}

func (p *paged[T]) get(i int) (value T) {
	if i >= 0 && i/pageSize < len(p.pages) && p.pages[i/pageSize] != nil {
		value = p.pages[i/pageSize][i%pageSize]
	}
	return value
}

func (p *paged[T]) set(i int, value T) {
	n := i / pageSize
	for len(p.pages) <= n {
		p.pages, p.shared = append(p.pages, nil), append(p.shared, false)
	}
	if p.pages[n] == nil {
		p.pages[n] = new([pageSize]T)
	} else if p.shared[n] {
		p.pages[n] = new(*p.pages[n])
	}
	p.shared[n] = false
	p.pages[n][i%pageSize] = value
}

// fork returns a copy. The original must not be changed afterwards.
func (p *paged[T]) fork() paged[T] {
	return paged[T]{pages: slices.Clone(p.pages), shared: slices.Repeat([]bool{true}, len(p.pages))}
}

// differences yields, in order, the positions at which two arrays differ.
func (p *paged[T]) differences(other *paged[T]) iter.Seq[int] {
	page := func(p *paged[T], n int) *[pageSize]T {
		if n < len(p.pages) {
			return p.pages[n]
		}
		return nil
	}
	return func(yield func(int) bool) {
		for n := range max(len(p.pages), len(other.pages)) {
			for i := n * pageSize; i < (n+1)*pageSize && page(p, n) != page(other, n); i++ {
				if p.get(i) != other.get(i) && !yield(i) {
					return
				}
			}
		}
	}
}
