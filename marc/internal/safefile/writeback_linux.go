package safefile

import (
	"os"

	"golang.org/x/sys/unix"
)

// startWriting is only a hint: the sync that follows reports any failure.
func startWriting(file *os.File, offset, size int64) {
	_ = unix.SyncFileRange(int(file.Fd()), offset, size, unix.SYNC_FILE_RANGE_WRITE)
}
