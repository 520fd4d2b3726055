package batch

import (
	"context"
	"errors"
	"fmt"
	"io"

	"fusha/marc/i18n"
	"fusha/marc/marcio"
	"fusha/marc/query"
)

// Grep prints the records that match, unchanged, or only their number. It is Faulty if there are none.
func (j Job) Grep(ctx context.Context, q *query.Query, path string, count bool) Outcome {
	in, err := j.open(path)
	if err != nil {
		return j.failOn(path, err)
	}
	defer in.close()
	var out io.Writer
	if !count {
		out = j.records(in.progress)
	}
	matches, err := marcio.Select(ctx, out, in.Reader, q.Match)
	if in.clear(); errors.Is(err, marcio.ErrCutOff) {
		j.note(i18n.T("%s: %s", path, err))
		err = nil
	}
	if err == nil && count {
		_, err = fmt.Fprintln(j.Stdout, matches)
	}
	if err != nil {
		return j.failOn(path, err)
	}
	if matches == 0 {
		return Faulty
	}
	return Done
}
