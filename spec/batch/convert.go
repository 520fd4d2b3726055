package batch

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/marc/marcio"
	"fusha/spec"
)

// Convert writes a file in another format to Stdout, or safely to out if that
// is not empty. It reports every fault, and is Faulty if anything was lost. In
// that case it does not replace its own input.
func (j Job) Convert(ctx context.Context, path string, to marcio.Format, out string) Outcome {
	in, err := j.open(path)
	if err != nil {
		return j.failOn(path, err)
	}
	defer in.close()
	outcome := Done
	var reading error
	convert := func(w io.Writer) error {
		_, reading = marcio.Convert(ctx, w, in.Reader, to, func(p marcio.Problem) {
			f := spec.Finding{Rule: p.Rule, Severity: spec.Warning, Tag: p.Tag, Part: p.Code, Message: p.Message}
			if p.Harm == marc.Loss {
				f.Severity, outcome = spec.Error, Faulty
			}
			if p.Line > 0 && p.Tag != "" {
				f.Message = i18n.T("record %d: %s", p.Record, p.Message)
			}
			var line bytes.Buffer
			j.writeText(&line, j.report(place{path, p.Record, p.Line, p.Offset}, f))
			in.clear()
			_, _ = line.WriteTo(j.Stderr)
		})
		if in.clear(); errors.Is(reading, marcio.ErrCutOff) {
			j.note(i18n.T("%s: %s", path, reading))
			reading, outcome = nil, Faulty
		}
		if reading == nil && outcome != Done && j.isInput(path, out) {
			return errKept
		}
		return reading
	}
	if out == "" || out == "-" {
		err = convert(j.records(in.progress))
	} else if err = marcio.WriteFile(out, convert); errors.Is(err, errKept) {
		j.note(i18n.T("%s is left as it was, since converting would lose part of it.", out))
		return outcome
	} else if err != nil {
		return j.Fail(i18n.T("%s was not written: %s", out, err))
	}
	if err != nil {
		return j.failOn(path, err)
	}
	return outcome
}

var errKept = errors.New("input kept")

func (j Job) isInput(path, out string) bool {
	input, err := os.Stat(path)
	if stdin, ok := j.Stdin.(*os.File); ok && path == "-" {
		input, err = stdin.Stat()
	}
	if err != nil {
		return false
	}
	output, err := os.Stat(out)
	return err == nil && os.SameFile(input, output)
}
