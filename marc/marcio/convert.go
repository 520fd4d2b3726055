package marcio

import (
	"context"
	"errors"
	"io"
	"iter"
	"slices"
	"sync"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/marc/internal/layout"
	"fusha/marc/internal/notation"
)

// Problem is a fault met in converting. Its Harm is [marc.Loss] if the output
// lacks something that the input had.
type Problem struct {
	marc.Fault
	// Record counts from 1. Line is 0 in ISO 2709, where Offset has the place.
	Record, Line int
	Offset       int64
	// Tag and Code name the field and subfield, if the fault has them.
	Tag, Code string
}

// output is what one batch of records gives.
type output struct {
	data     []byte
	records  int
	problems []Problem
}

var outputs = sync.Pool{New: func() any { return new(output) }}

func newOutput() *output {
	out := outputs.Get().(*output)
	*out = output{data: out.data[:0]}
	return out
}

func (o *output) note(e *Entry, fault marc.Fault) {
	p := Problem{Fault: fault, Record: e.Number, Line: e.Line(fault.Field), Offset: e.Offset}
	if fault.Field >= 0 {
		f := &e.Record.Fields[fault.Field]
		if p.Tag = f.Tag; fault.Subfield >= 0 {
			p.Code = f.Subfields[fault.Subfield].Code
		}
	}
	o.problems = append(o.problems, p)
}

// Convert writes the records of r in another format, in UTF-8, and returns how
// many it wrote. It reports every fault, in file order. A record that the
// format cannot hold is left out whole, never cut.
func Convert(ctx context.Context, w io.Writer, r *Reader, to Format, report func(Problem)) (records int, err error) {
	writer, err := NewWriter(w, to)
	if err != nil {
		return 0, err
	}
	err = Scan(ctx, r, func(entries iter.Seq[*Entry]) *output {
		out := newOutput()
		for e := range entries {
			out.convert(e, writer.format)
		}
		return out
	}, func(out *output) error {
		defer outputs.Put(out)
		for _, p := range out.problems {
			report(p)
		}
		records += out.records
		_, err := w.Write(out.data)
		return err
	})
	if err == nil || errors.Is(err, ErrCutOff) {
		if closing := writer.Close(); closing != nil {
			return records, closing
		}
	}
	return records, err
}

func (o *output) convert(e *Entry, to *layout.Format) {
	rec := e.Record
	// Within one format of lines, a line that cannot be read can still be copied.
	verbatim := to == e.layout.Format && (to == layout.Line || to == layout.MRK)
	for _, fault := range rec.Faults {
		if verbatim {
			fault.Harm = min(fault.Harm, marc.Damage)
		}
		o.note(e, fault)
	}
	for i := 0; !verbatim && i < len(rec.Fields); i++ {
		if rec.Fields[i].Kind == marc.Comment {
			o.note(e, *notation.Unwritable(i, -1, i18n.T("This comment is left out: only line format has comments.")))
		}
		if rec.Fields[i].Kind > marc.Leader {
			rec.Fields = slices.Delete(rec.Fields, i, i+1)
			i--
		}
	}
	if len(rec.Fields) == 0 {
		return
	}
	data, err := to.Append(o.data, rec, e.Number)
	if fault, refused := errors.AsType[*marc.Fault](err); refused {
		fault.Message = i18n.T("%s The record is left out.", fault.Message)
		o.note(e, *fault)
		return
	}
	o.data = data
	o.data = append(o.data, to.After...)
	o.records++
}

// Select copies the records that keep accepts to w, unchanged and within their
// file's own head and tail, and returns their number. It calls keep on several
// goroutines. If w is nil it only counts.
func Select(ctx context.Context, w io.Writer, r *Reader, keep func(*marc.Record) bool) (records int, err error) {
	separator := r.layout.Separator()
	err = Scan(ctx, r, func(entries iter.Seq[*Entry]) *output {
		out := newOutput()
		for e := range entries {
			if !keep(e.Record) {
				continue
			}
			if out.records++; w != nil {
				out.data = append(append(out.data, separator...), e.raw()...)
			}
		}
		return out
	}, func(out *output) error {
		defer outputs.Put(out)
		data := out.data
		if records == 0 && len(data) > 0 {
			data = append([]byte(r.head), data[len(separator):]...)
		}
		if records += out.records; len(data) == 0 {
			return nil
		}
		_, err := w.Write(data)
		return err
	})
	if (err == nil || errors.Is(err, ErrCutOff)) && w != nil && records > 0 {
		if r.tail == "" && r.layout.Format != layout.ISO2709 {
			r.tail = r.layout.Raw(notation.LineEnd(r.layout.Text(separator)))
		}
		if _, writing := io.WriteString(w, r.tail); writing != nil {
			err = writing
		}
	}
	return records, err
}
