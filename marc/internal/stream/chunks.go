// Package stream cuts a file into chunks of whole records and works on them
// across the cores, in bounded memory and with results in file order.
package stream

import (
	"errors"
	"io"
	"iter"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/marc/internal/notation"
)

// ChunkSize is small enough for a chunk to stay in a core's cache.
const ChunkSize = 256 << 10

// Chunk is a stretch of a file. Together the chunks hold every byte of it.
type Chunk struct {
	// Text ends where its last record does, except in the last chunk, which
	// also holds the file's tail.
	Text string
	// Offset is the place of Text in the file.
	Offset int64
	// First is the number of records before this chunk.
	First int
	// Records are the places of the records in Text.
	Records []marc.Span
}

// Chunks reads r to its end. An error, if any, is the last thing it yields.
func Chunks(r io.Reader, codec notation.Codec) iter.Seq2[Chunk, error] {
	return func(yield func(Chunk, error) bool) {
		buf := make([]byte, 0, ChunkSize)
		var next Chunk
		for {
			n, err := fill(r, buf[len(buf):cap(buf)])
			buf = buf[:len(buf)+n]
			atEOF := errors.Is(err, io.EOF)
			chunk := cut(string(buf), next, codec, atEOF)
			if (chunk.Text != "" || atEOF) && !yield(chunk, nil) || atEOF {
				return
			}
			next.Offset += int64(len(chunk.Text))
			next.First += len(chunk.Records)
			buf = buf[:copy(buf, buf[len(chunk.Text):])]
			if err == nil && len(buf) >= notation.MaxRecord {
				err = i18n.T("record %d, at byte %d, is longer than the limit of %d MiB",
					next.First+1, next.Offset, notation.MaxRecord>>20)
			}
			if err != nil {
				yield(next, err)
				return
			}
			if len(buf) > cap(buf)/2 && cap(buf) < notation.MaxRecord {
				buf = append(make([]byte, 0, 2*cap(buf)), buf...)
			}
		}
	}
}

// fill differs from io.ReadFull in passing on the reader's own error.
func fill(r io.Reader, buf []byte) (n int, err error) {
	for n < len(buf) && err == nil {
		var got int
		got, err = r.Read(buf[n:])
		n += got
	}
	return n, err
}

func cut(data string, chunk Chunk, codec notation.Codec, atEOF bool) Chunk {
	chunk.Records = make([]marc.Span, 0, len(data)/512)
	end := 0
	for end < len(data) {
		span := codec.Split(data[end:], atEOF)
		if span.End == 0 {
			break
		}
		chunk.Records = append(chunk.Records, marc.Span{Start: end + span.Start, End: end + span.End})
		end += span.End
	}
	if atEOF {
		end = len(data)
	}
	chunk.Text = data[:end]
	return chunk
}

// MaxWorkers bounds the chunks in memory on a machine with many cores.
const MaxWorkers = 8
