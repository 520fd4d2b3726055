package batch

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/spec"
)

// report is a finding with its place in a file. The JSON keys are a promise to scripts.
type report struct {
	File   string `json:"file"`
	Record int    `json:"record"`
	// A text file has Line, and ISO 2709 the record's Offset in bytes.
	Line     int    `json:"line,omitempty"`
	Offset   *int64 `json:"offset,omitempty"`
	Tag      string `json:"tag"`
	Part     string `json:"part,omitempty"`
	Severity string `json:"severity"`
	Rule     string `json:"rule"`
	Message  string `json:"message"`
}

// place is where a record is.
type place struct {
	path         string
	record, line int
	offset       int64
}

func (j Job) report(at place, f spec.Finding) report {
	r := report{
		File: marc.Printable(at.path), Record: at.record, Line: at.line, Tag: marc.Printable(f.Tag), Part: marc.Printable(f.Part),
		Severity: f.Severity.String(), Rule: f.Rule, Message: j.say(f.Message),
	}
	if at.line == 0 {
		r.Offset = &at.offset
	}
	return r
}

func (r report) writeJSON(out *bytes.Buffer) {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(r) // strings and numbers into memory cannot fail
}

func (j Job) writeText(out *bytes.Buffer, r report) {
	where := fmt.Sprint(r.Line)
	if r.Offset != nil {
		where = j.say(i18n.T("record %d, byte %d", r.Record, *r.Offset))
	}
	part := r.Part
	if part != "" && !strings.HasPrefix(part, "ind") {
		part = "$" + part
	}
	subject := strings.TrimSpace(r.Tag + " " + part)
	if subject == "" {
		subject = j.say(i18n.T("record %d", r.Record))
	}
	fmt.Fprintf(out, "%s:%s: %s: %s: %s [%s]\n", r.File, where, r.Severity, subject, r.Message, r.Rule)
}
