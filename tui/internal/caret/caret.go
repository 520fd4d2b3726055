// Package caret moves through a record and edits it, by grapheme cluster and
// without touching any other byte. It knows nothing of the screen.
package caret

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"fusha/marc"
)

// Part is a piece of a field. After the indicators, codes and values take turns.
type Part int

// The first parts of a field. A flat field has a Tag and Value(0).
const (
	Tag Part = iota
	Indicator1
	Indicator2
)

// Code returns the part that is a subfield's code.
func Code(subfield int) Part { return Part(3 + 2*subfield) }

// Value returns the part that is a subfield's value.
func Value(subfield int) Part { return Code(subfield) + 1 }

// IsCode reports whether the part is a subfield's code.
func (p Part) IsCode() bool { return p > Indicator2 && p%2 == 1 }

// IsValue reports whether the part is a value.
func (p Part) IsValue() bool { return p > Indicator2 && p%2 == 0 }

// Subfield returns the position of the part's subfield, or -1.
func (p Part) Subfield() int {
	if p <= Indicator2 {
		return -1
	}
	return int(p-3) / 2
}

// Caret is a place in a record, which must have a field.
type Caret struct {
	Field int
	Part  Part
	// Offset counts bytes in a value, and characters in a tag.
	Offset int
}

// Cluster returns the first grapheme cluster of text.
func Cluster(text string) string {
	// No character below U+0300, and no Cyrillic letter, joins another.
	simple := func(s string) bool { return s == "" || s[0] < 0xcc && s[0] != '\r' || s[0] == 0xd0 || s[0] == 0xd1 }
	if _, size := utf8.DecodeRuneInString(text); simple(text) && simple(text[size:]) {
		return text[:size]
	}
	cluster, _, _, _ := uniseg.FirstGraphemeClusterInString(text, -1)
	return cluster
}

// clusterBefore returns the start of the cluster that holds the byte before offset.
func clusterBefore(text string, offset int) (start int) {
	for at := 0; at < offset; at += len(Cluster(text[at:])) {
		start = at
	}
	return start
}

// TagCells returns a tag's characters, filled up to three with spaces.
func TagCells(tag string) []string {
	var cells []string
	for ; tag != ""; tag = tag[len(cells[len(cells)-1]):] {
		cells = append(cells, Cluster(tag))
	}
	for len(cells) < 3 {
		cells = append(cells, " ")
	}
	return cells
}

func first(f *marc.Field) Part {
	if f.Kind == marc.Data || f.Kind == marc.Control {
		return Tag
	}
	return Value(0)
}

func last(f *marc.Field) Part {
	if f.Kind == marc.Data {
		return Value(len(f.Subfields) - 1)
	}
	return Value(0)
}

func has(f *marc.Field, p Part) bool {
	return p >= first(f) && p <= last(f) && (f.Kind == marc.Data || p == Tag || p == Value(0))
}

// Text returns the value that the caret is in. It must be in one.
func (c Caret) Text(rec *marc.Record) *string {
	f := &rec.Fields[c.Field]
	if f.Kind != marc.Data {
		return &f.Value
	}
	return &f.Subfields[c.Part.Subfield()].Value
}

// end returns the highest offset in the caret's part.
func (c Caret) end(rec *marc.Record) int {
	switch {
	case c.Part == Tag:
		return len(TagCells(rec.Fields[c.Field].Tag)) - 1
	case c.Part.IsValue():
		return len(*c.Text(rec))
	}
	return 0
}

// Clamp returns the nearest place that the record has.
func (c Caret) Clamp(rec *marc.Record) Caret {
	c.Field = max(0, min(c.Field, len(rec.Fields)-1))
	if f := &rec.Fields[c.Field]; c.Part > last(f) {
		return c.End(rec)
	} else if !has(f, c.Part) {
		c.Part, c.Offset = Value(0), 0
	}
	if c.Offset = max(0, min(c.Offset, c.end(rec))); c.Part.IsValue() && c.Offset > 0 {
		text := *c.Text(rec)
		start := clusterBefore(text, c.Offset)
		c.Offset = start + len(Cluster(text[start:]))
	}
	return c
}

// Home returns the start of the field.
func (c Caret) Home(rec *marc.Record) Caret {
	return Caret{Field: c.Field, Part: first(&rec.Fields[c.Field])}
}

// End returns the end of the field.
func (c Caret) End(rec *marc.Record) Caret {
	c.Part = last(&rec.Fields[c.Field])
	c.Offset = c.end(rec)
	return c
}

// step returns the start of the next part in a direction, which may be in another field.
func (c Caret) step(rec *marc.Record, direction int) (Caret, bool) {
	f := &rec.Fields[c.Field]
	for p := c.Part + Part(direction); p >= first(f) && p <= last(f); p += Part(direction) {
		if has(f, p) {
			return Caret{Field: c.Field, Part: p}, true
		}
	}
	next := Caret{Field: c.Field + direction}
	if next.Field < 0 || next.Field >= len(rec.Fields) {
		return c, false
	}
	if next.Part = first(&rec.Fields[next.Field]); direction < 0 {
		next.Part = last(&rec.Fields[next.Field])
	}
	return next, true
}

// Right returns the next place.
func (c Caret) Right(rec *marc.Record) Caret {
	switch {
	case c.Offset == c.end(rec):
		c, _ = c.step(rec, 1)
	case c.Part == Tag:
		c.Offset++
	default:
		c.Offset += len(Cluster((*c.Text(rec))[c.Offset:]))
	}
	return c
}

// Left returns the place before.
func (c Caret) Left(rec *marc.Record) Caret {
	switch {
	case c.Offset == 0:
		if before, ok := c.step(rec, -1); ok {
			c, c.Offset = before, before.end(rec)
		}
	case c.Part == Tag:
		c.Offset--
	default:
		c.Offset = clusterBefore(*c.Text(rec), c.Offset)
	}
	return c
}

// Tab returns the start of the next tag, indicator or value in a direction.
func (c Caret) Tab(rec *marc.Record, direction int) Caret {
	next, ok := c.step(rec, direction)
	if ok && next.Part.IsCode() {
		next, _ = next.step(rec, direction)
	}
	return next
}

// WordRight returns the start of the next word, or the end of the value.
func (c Caret) WordRight(rec *marc.Record) Caret {
	if !c.Part.IsValue() || c.Offset == c.end(rec) {
		return c.Tab(rec, 1)
	}
	text := *c.Text(rec)
	rest := strings.TrimLeftFunc(text[c.Offset:], func(r rune) bool { return !unicode.IsSpace(r) })
	c.Offset = len(text) - len(strings.TrimLeftFunc(rest, unicode.IsSpace))
	return c.Clamp(rec)
}

// WordLeft returns the start of the word before.
func (c Caret) WordLeft(rec *marc.Record) Caret {
	if !c.Part.IsValue() || c.Offset == 0 {
		before := c.Tab(rec, -1)
		if before == c || !before.Part.IsValue() {
			return before
		}
		c, c.Offset = before, before.end(rec)
	}
	text := *c.Text(rec)
	head := strings.TrimRightFunc(text[:c.Offset], unicode.IsSpace)
	if c.Offset = len(strings.TrimRightFunc(head, func(r rune) bool { return !unicode.IsSpace(r) })); c.Offset > 0 {
		c.Offset = clusterBefore(text, c.Offset+1)
	}
	return c
}
