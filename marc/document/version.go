package document

import (
	"encoding/binary"
	"errors"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/marc/internal/layout"
	"fusha/marc/internal/notation"
)

// version is one state of a record.
type version struct {
	// source is raw text: the record itself or, if edited is set, what it was edited from.
	source string
	// edited may hold what the format cannot, such as half a tag.
	edited *marc.Record
	// gap is what separated a removed record from its neighbour.
	gap string
}

// raw returns the bytes to save.
func (v version) raw(l *layout.Layout) (string, error) {
	if v.edited == nil {
		return v.source, nil
	}
	if len(v.edited.Fields) == 0 {
		return "", notation.Unwritable(-1, -1, i18n.T("The record has no fields. Add one, or delete the record."))
	}
	return l.Rewrite(v.source, v.edited)
}

// record returns the fields, with the faults that they would have once saved.
func (v version) record(l *layout.Layout) *marc.Record {
	if v.edited == nil {
		return notation.Parse(l, v.source)
	}
	rec := v.edited.Clone()
	rec.Faults, _ = v.faults(l)
	return rec
}

// faults returns those that an edited version would have once saved, and its raw text if it has one.
func (v version) faults(l *layout.Layout) ([]marc.Fault, string) {
	raw, err := v.raw(l)
	if fault, refused := errors.AsType[*marc.Fault](err); refused {
		return []marc.Fault{*fault}, ""
	}
	buf := notation.Buffers.Get().(*notation.Buffer)
	defer notation.Buffers.Put(buf)
	if l.Parse(raw, buf); len(buf.Record.Fields) != len(v.edited.Fields) {
		return nil, raw
	}
	return buf.Record.Faults, raw
}

// The encoding below is part of the journal's format, which docs/recovery.md describes.

func appendNumber(dst []byte, n int) []byte { return binary.AppendUvarint(dst, uint64(n)) }

func appendText(dst []byte, text string) []byte { return append(appendNumber(dst, len(text)), text...) }

func (v version) append(dst []byte) []byte {
	dst = appendText(appendText(dst, v.source), v.gap)
	if v.edited == nil {
		return appendNumber(dst, 0)
	}
	dst = appendNumber(dst, len(v.edited.Fields)+1)
	for i := range v.edited.Fields {
		f := &v.edited.Fields[i]
		for _, n := range [...]int{int(f.Kind), f.Span.Start, f.Span.End, len(f.Subfields)} {
			dst = appendNumber(dst, n)
		}
		for _, text := range [...]string{f.Tag, f.Indicators[0], f.Indicators[1], f.Value} {
			dst = appendText(dst, text)
		}
		for _, sub := range f.Subfields {
			dst = appendText(appendText(dst, sub.Code), sub.Value)
		}
	}
	return dst
}

// decoder reads what the append functions wrote. Past a fault it reads zeros.
type decoder struct {
	data   string
	broken bool
}

func (d *decoder) number() int {
	n, size := binary.Uvarint([]byte(d.data[:min(len(d.data), binary.MaxVarintLen64)]))
	if size <= 0 || n > 1<<32 {
		d.data, d.broken = "", true
		return 0
	}
	d.data = d.data[size:]
	return int(n)
}

// count reads the number of some things that each take at least a byte.
func (d *decoder) count() int {
	n := d.number()
	if n > len(d.data)+1 {
		d.data, d.broken = "", true
		return 0
	}
	return n
}

func (d *decoder) text() string {
	n := d.number()
	if n > len(d.data) {
		d.data, d.broken = "", true
		return ""
	}
	text := d.data[:n]
	d.data = d.data[n:]
	return text
}

// texts reads a version up to its fields.
func (d *decoder) texts() version { return version{source: d.text(), gap: d.text()} }

func (d *decoder) version() version {
	v := d.texts()
	fields := d.count()
	if fields == 0 {
		return v
	}
	v.edited = &marc.Record{Fields: make([]marc.Field, fields-1)}
	for i := range v.edited.Fields {
		f := &v.edited.Fields[i]
		f.Kind, f.Span = marc.Kind(min(d.number(), int(marc.Unreadable))), marc.Span{Start: d.number(), End: d.number()}
		f.Subfields = make([]marc.Subfield, d.count())
		f.Tag, f.Indicators, f.Value = d.text(), [2]string{d.text(), d.text()}, d.text()
		for j := range f.Subfields {
			f.Subfields[j] = marc.Subfield{Code: d.text(), Value: d.text()}
		}
	}
	return v
}
