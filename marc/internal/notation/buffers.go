package notation

import (
	"io"
	"unsafe"
)

// Fill differs from [io.ReadFull] in passing on the reader's own error.
func Fill(r io.Reader, buf []byte) (n int, err error) {
	for n < len(buf) && err == nil {
		var got int
		got, err = r.Read(buf[n:])
		n += got
	}
	return n, err
}

// Own turns bytes into a string without copying them. They must not change while it is in use.
func Own(buf []byte) string { return unsafe.String(unsafe.SliceData(buf), len(buf)) }
