// Package query finds and replaces text in records.
//
// A query is text, or text after a scope: 606:text, 606a:text or 6XX:text.
// A scope with no text finds the records that have the field or subfield. A
// leading colon makes the rest plain text.
package query

import (
	"bytes"
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/marc/internal/notation"
)

// Mode says how the text of a query is compared.
type Mode uint8

const (
	// Loose ignores case, diacritics, and composed or decomposed form.
	Loose Mode = iota
	// Exact compares bytes.
	Exact
	// Regexp is like Loose for a regular expression, in the syntax of package regexp.
	Regexp
)

// Query is a parsed query. It is safe for concurrent use.
type Query struct {
	tag, code string
	mode      Mode
	text      []byte
	pattern   *regexp.Regexp
}

var scope = notation.Pattern(`^(?:([0-9xX]{3}|LDR)(?: ?\$?([a-z0-9]))?)?:`)

// Parse reads a query.
func Parse(query string, mode Mode) (*Query, error) {
	q := &Query{mode: mode}
	if m := scope().FindStringSubmatch(query); m != nil {
		q.tag, q.code, query = m[1], m[2], query[len(m[0]):]
	}
	switch q.text = []byte(query); mode {
	case Loose:
		q.text = appendFolded(nil, query)
	case Regexp:
		var expr []byte
		for _, r := range query {
			// Case matters in \D and \p{L}, so only the other letters are folded.
			if r < utf8.RuneSelf {
				expr = append(expr, byte(r))
			} else {
				expr = appendFolded(expr, string(r))
			}
		}
		if _, err := regexp.Compile(string(expr)); err != nil {
			return nil, i18n.T("the regular expression is not valid: %s", err)
		}
		var err error
		if q.pattern, err = regexp.Compile("(?i)" + string(expr)); err != nil {
			return nil, err
		}
	}
	return q, nil
}

// HasText reports whether there is anything beside a scope, and so anything to replace.
func (q *Query) HasText() bool { return len(q.text) > 0 }

// values calls visit for each value in scope until it returns true, and reports whether it did.
func (q *Query) values(rec *marc.Record, visit func(field, subfield int, value string) bool) bool {
	for i := range rec.Fields {
		f := &rec.Fields[i]
		if q.tag != "" && !marc.MatchTag(q.tag, f.Tag) || f.Kind == marc.Leader && q.tag != marc.LeaderTag {
			continue
		}
		if f.Kind != marc.Data && q.code == "" && visit(i, -1, f.Value) {
			return true
		}
		for j := range f.Subfields {
			if sub := &f.Subfields[j]; (q.code == "" || sub.Code == q.code) && visit(i, j, sub.Value) {
				return true
			}
		}
	}
	return false
}

// Match reports whether the query is found in a record.
func (q *Query) Match(rec *marc.Record) bool {
	if q.mode == Loose && q.HasText() && bytes.IndexByte(q.text, 0) < 0 {
		return q.matchJoined(rec)
	}
	var folded []byte
	return q.values(rec, func(_, _ int, value string) bool {
		if q.mode == Exact {
			return strings.Contains(value, string(q.text))
		}
		if folded = appendFolded(folded[:0], value); q.mode == Regexp {
			return q.pattern.Match(folded)
		}
		return bytes.Contains(folded, q.text)
	})
}

type scratch struct{ joined, folded []byte }

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// matchJoined folds and searches all values at once, which is much faster than one at a time.
func (q *Query) matchJoined(rec *marc.Record) bool {
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	joined := s.joined[:0]
	q.values(rec, func(_, _ int, value string) bool {
		joined = append(append(joined, value...), 0)
		return false
	})
	s.joined, s.folded = joined, appendFolded(s.folded[:0], joined)
	return bytes.Contains(s.folded, q.text)
}

// Hit is one place where a query is found.
type Hit struct {
	// Subfield is -1 in a field that has one flat value.
	Field, Subfield int
	// Span is the place in the value.
	Span marc.Span
	// groups are the offsets of a regular expression's groups.
	groups []int
}

// Hits returns every place in a record, in order.
func (q *Query) Hits(rec *marc.Record) []Hit {
	var hits []Hit
	q.values(rec, func(field, subfield int, value string) bool {
		for _, groups := range q.find(value) {
			hits = append(hits, Hit{field, subfield, marc.Span{Start: groups[0], End: groups[1]}, groups})
		}
		return false
	})
	return hits
}

func (q *Query) find(value string) (found [][]int) {
	if !q.HasText() {
		return [][]int{{0, 0}}
	}
	text := []byte(value)
	if q.mode != Exact {
		text = appendFolded(text[:0], value)
	}
	if q.mode == Regexp {
		found = q.pattern.FindAllSubmatchIndex(text, -1)
	}
	for at := 0; q.mode != Regexp; {
		i := bytes.Index(text[at:], q.text)
		if i < 0 {
			break
		}
		found, at = append(found, []int{at + i, at + i + len(q.text)}), at+i+len(q.text)
	}
	if q.mode == Exact || found == nil {
		return found
	}
	return unfold(value, found)
}

// unfold turns offsets in the folded value into offsets of whole characters in the value.
func unfold(value string, found [][]int) [][]int {
	_, offsets := foldMapped(value)
	kept, done := found[:0], 0
	for _, groups := range found {
		for i := 0; i < len(groups); i += 2 {
			if start, end := groups[i], groups[i+1]; start >= 0 && end > start {
				groups[i], groups[i+1] = offsets[start], characterEnd(value, offsets[end-1])
			} else if start >= 0 {
				groups[i], groups[i+1] = offsets[start], offsets[start]
			}
		}
		// Both letters of a folded ß may match, and are one place.
		if groups[0] >= done {
			kept, done = append(kept, groups), groups[1]
		}
	}
	return kept
}

// characterEnd returns the end of the character at an offset, with its combining marks.
func characterEnd(value string, at int) int {
	_, size := utf8.DecodeRuneInString(value[at:])
	return len(value) - len(strings.TrimLeftFunc(value[at+size:], func(r rune) bool { return unicode.Is(unicode.Mn, r) }))
}

// Replace puts with in place of a hit, and returns where it ends in the value.
// After a regular expression, $1 in with stands for the first group.
func (q *Query) Replace(rec *marc.Record, hit Hit, with string) (end int) {
	value := &rec.Fields[hit.Field].Value
	if hit.Subfield >= 0 {
		value = &rec.Fields[hit.Field].Subfields[hit.Subfield].Value
	}
	if q.mode == Regexp {
		with = string(q.pattern.ExpandString(nil, with, *value, hit.groups))
	}
	*value = (*value)[:hit.Span.Start] + with + (*value)[hit.Span.End:]
	return hit.Span.Start + len(with)
}

// ReplaceAll replaces every hit, and returns how many that changed.
func (q *Query) ReplaceAll(rec *marc.Record, with string) (changed int) {
	hits := q.Hits(rec)
	for i := len(hits) - 1; i >= 0 && q.HasText(); i-- {
		f := &rec.Fields[hits[i].Field]
		before := f.Clone()
		if q.Replace(rec, hits[i], with); !f.Equal(&before) {
			changed++
		}
	}
	return changed
}
