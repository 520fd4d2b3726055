package batch

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"slices"
	"strings"
	"time"

	"fusha/marc"
	"fusha/marc/document"
	"fusha/marc/i18n"
	"fusha/marc/marcio"
	"fusha/spec"
)

// mend applies the fixes that need no judgement. It leaves a damaged record
// alone, since rewriting one needs a person, and never empties a record.
func (j Job) mend(rec *marc.Record) (mended *marc.Record, fixes, errorsBefore, errorsLeft int) {
	findings := j.Schema.Check(rec)
	errorsBefore = countErrors(findings)
	automatic := func(f spec.Finding) bool { return f.Fix != nil && f.Fix.Automatic }
	damaged := slices.ContainsFunc(rec.Faults, func(f marc.Fault) bool { return f.Field < 0 && f.Harm != marc.Doubt || f.Repair != nil })
	if !damaged && slices.ContainsFunc(findings, automatic) {
		mended = rec.Clone()
		if fixes = j.Schema.FixAll(mended, automatic); len(mended.Fields) == 0 {
			mended, fixes = nil, 0
		} else {
			findings = j.Schema.Check(mended)
			errorsLeft = len(slices.DeleteFunc(slices.Clone(rec.Faults), func(f marc.Fault) bool { return f.Harm == marc.Doubt }))
		}
	}
	return mended, fixes, errorsBefore, errorsLeft + countErrors(findings)
}

func countErrors(findings []spec.Finding) (count int) {
	for _, f := range findings {
		if f.Severity == spec.Error {
			count++
		}
	}
	return count
}

type mending struct {
	fixes, records, errorsLeft int
	hunks                      []hunk
	// refused are the records, from 0, that the format cannot hold once fixed.
	refused []int
}

// hunk is one record's diff.
type hunk struct {
	// line is 0 if the lines are fields rather than the file's own lines.
	record, line int
	lines        []document.DiffLine
}

// Fix prints a diff of the fixes that need no judgement, and saves them if
// write is set. It is Faulty if the file has errors when it ends.
func (j Job) Fix(ctx context.Context, path string, write bool) Outcome {
	var doc *document.Document
	if write {
		_, err := os.Stat(path)
		if path == "-" {
			err = i18n.T("--write needs a file, not standard input")
		}
		// Opened first, so that any change to the file from now on stops the save.
		if err == nil {
			doc, err = document.Open(path, j.Input)
		}
		if err != nil {
			return j.failOn(path, err)
		}
		defer doc.Close(true)
		for _, notice := range doc.Restored() {
			j.note(i18n.T("%s: %s", path, notice))
		}
	}
	total, errorsBefore, err := j.showFixes(ctx, path)
	if err == nil && write && total.fixes > 0 {
		err = j.saveFixes(ctx, doc, total.refused)
	}
	if err != nil {
		return j.failOn(path, err)
	}
	fixes, records := i18n.N(total.fixes, "%d fix", "%d fixes", total.fixes), i18n.N(total.records, "%d record", "%d records", total.records)
	left := i18n.N(total.errorsLeft, "%d error", "%d errors", total.errorsLeft)
	switch {
	case total.fixes == 0:
		j.note(i18n.T("%s: nothing to fix without judgement; left for the editor: %s", path, left))
	case write:
		j.note(i18n.T("%s: saved %s in %s; left for the editor: %s", path, fixes, records, left))
	default:
		j.note(i18n.T("%s: --write would save %s in %s; left for the editor: %s", path, fixes, records, left))
	}
	if total.errorsLeft > 0 || !write && errorsBefore {
		return Faulty
	}
	return Done
}

func (j Job) showFixes(ctx context.Context, path string) (total mending, errorsBefore bool, err error) {
	in, err := j.open(path)
	if err != nil {
		return total, false, err
	}
	defer in.close()
	type result struct {
		mending
		hadErrors bool
	}
	shift := 0
	err = marcio.Scan(ctx, in.Reader, func(entries iter.Seq[*marcio.Entry]) (r result) {
		for e := range entries {
			mended, fixes, had, left := j.mend(e.Record)
			if mended != nil {
				r.hadErrors = r.hadErrors || had > 0
				if h, ok := diff(e, mended, in.Format()); ok {
					r.fixes, r.records, r.hunks = r.fixes+fixes, r.records+1, append(r.hunks, h)
				} else {
					left, r.refused = had, append(r.refused, e.Number-1)
				}
			}
			r.errorsLeft += left
		}
		return r
	}, func(r result) error {
		var out bytes.Buffer
		if total.records == 0 && r.records > 0 {
			fmt.Fprintf(&out, "--- %[1]s\n+++ %[1]s\n", marc.Printable(path))
		}
		for _, h := range r.hunks {
			shift = j.writeHunk(&out, h, shift)
		}
		total.fixes, total.records, total.errorsLeft = total.fixes+r.fixes, total.records+r.records, total.errorsLeft+r.errorsLeft
		total.refused, errorsBefore = append(total.refused, r.refused...), errorsBefore || r.hadErrors
		if out.Len() > 0 {
			in.clear()
		}
		_, err := out.WriteTo(j.Stdout)
		return err
	})
	if errors.Is(err, marcio.ErrCutOff) {
		j.note(i18n.T("%s: %s", path, err))
		total.errorsLeft, err = total.errorsLeft+1, nil
	}
	return total, errorsBefore, err
}

func diff(e *marcio.Entry, mended *marc.Record, format marcio.Format) (hunk, bool) {
	before, after, err := e.Rewritten(mended)
	h := hunk{record: e.Number}
	if format == marcio.ISO2709 || format == marcio.JSON || format == marcio.XML {
		h.lines = document.Change{Before: e.Record, After: mended}.Diff()
	} else {
		lines := func(text string) []string {
			return strings.Split(printableLines(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)), "\n")
		}
		h.line, h.lines = e.Line(-1), document.Diff(lines(before), lines(after))
	}
	return h, err == nil
}

// writeHunk writes the changed lines, and returns how many lines the file has gained so far.
func (j Job) writeHunk(out *bytes.Buffer, h hunk, shift int) int {
	name := j.say(i18n.T("record %d", h.record))
	if h.line == 0 {
		fmt.Fprintf(out, "@@ %s @@\n", name)
	}
	for line, rest := h.line, h.lines; len(rest) > 0; {
		run := slices.IndexFunc(append(slices.Clip(rest), document.DiffLine{Sign: ' '}), func(l document.DiffLine) bool { return l.Sign == ' ' })
		if run == 0 {
			line, rest = line+1, rest[1:]
			continue
		}
		dropped := len(slices.DeleteFunc(slices.Clone(rest[:run]), func(l document.DiffLine) bool { return l.Sign == '+' }))
		// In a unified diff, an empty side names the line before it.
		if added := run - dropped; h.line > 0 {
			fmt.Fprintf(out, "@@ -%d,%d +%d,%d @@ %s\n", line-1+min(1, dropped), dropped, line+shift-1+min(1, added), added, name)
			line, shift = line+dropped, shift+added-dropped
		}
		for _, l := range rest[:run] {
			fmt.Fprintf(out, "%c%s\n", l.Sign, l.Text)
		}
		rest = rest[run:]
	}
	return shift
}

func (j Job) saveFixes(ctx context.Context, doc *document.Document, refused []int) error {
	p := j.newProgress(doc.Status().Path)
	defer p.clear()
	records := doc.Snapshot()
	batch, err := records.Transform(ctx, func(at int, rec *marc.Record) bool {
		mended, _, _, _ := j.mend(rec)
		if _, skip := slices.BinarySearch(refused, at); mended == nil || skip {
			return false
		}
		rec.Fields = mended.Fields
		return true
	}, func(reached int) { p.show(int64(reached), int64(records.Len())) })
	if err == nil {
		err = doc.Apply(batch, document.Move{})
	}
	if err != nil {
		return err
	}
	saving := doc.StartSave(document.Target{})
	done := make(chan error, 1)
	go func() { done <- saving.Run(ctx) }()
	for {
		select {
		case err := <-done:
			return err
		case <-time.After(100 * time.Millisecond):
			p.show(int64(100*saving.Progress()), 100)
		}
	}
}
