package safefile

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"fusha/marc/i18n"
)

func whole(file *os.File) io.Reader { return io.NewSectionReader(file, 0, math.MaxInt64) }

// overwrite copies staged into file, once a synced copy of file is beside staged.
func overwrite(file, staged *os.File, stem string, c Content) error {
	backup, err := create(stem+copySuffix, 0o600)
	if err != nil {
		return err
	}
	defer backup.Close()
	defer os.Remove(stem + copySuffix)
	err = fill(backup, "back up", func(w io.Writer) error {
		_, err := io.Copy(w, whole(file))
		return err
	})
	if err == nil {
		err = approve(c)
	}
	if err == nil {
		err = do("name backup", func() error { return syscall.Rename(stem+copySuffix, stem+oldSuffix) })
	}
	if err != nil {
		return err
	}
	SyncDir(filepath.Dir(stem))
	if c.Reroute != nil {
		if old, err := os.Open(stem + oldSuffix); err == nil {
			c.Reroute(old)
		}
	}
	if err = copyOver(file, staged); err != nil && copyOver(file, backup) != nil {
		return i18n.T("%s; the old content is in %s, and the next open restores it", err, stem+oldSuffix)
	}
	_ = step("remove backup")
	discardBackup(stem)
	return err
}

func copyOver(file, source *os.File) error {
	var size int64
	err := do("overwrite", func() (err error) {
		size, err = io.CopyBuffer(io.NewOffsetWriter(file, 0), whole(source), make([]byte, 256<<10))
		return err
	})
	if err == nil {
		err = do("truncate", func() error { return file.Truncate(size) })
	}
	if err == nil {
		err = do("sync file", file.Sync)
	}
	return err
}

func discardBackup(stem string) {
	os.Remove(stem + oldSuffix)
	SyncDir(filepath.Dir(stem))
	os.Remove(stem + newSuffix)
}

// findBackup returns the stem of a backup that no save has cleared away, or "".
func findBackup(path string) string {
	for _, stem := range stems(path) {
		if _, err := os.Lstat(stem + oldSuffix); err == nil {
			return stem
		}
	}
	return ""
}

// Restore clears up after a save of path that was cut short, putting the old
// content back if the file was left half written. It returns what to tell the
// user, if anything.
func Restore(path string) (i18n.Text, error) {
	path = Resolve(path)
	stem := findBackup(path)
	if stem == "" {
		removeLeftovers(path)
		return i18n.Text{}, nil
	}
	// In a shared folder anyone could plant a backup, to have it written into the file.
	info, err := os.Lstat(stem + oldSuffix)
	if err != nil || !info.Mode().IsRegular() || int(info.Sys().(*syscall.Stat_t).Uid) != os.Geteuid() {
		return i18n.T("Another user's save of this file is running or was cut short, so it may be half written. Their next open restores it from %s.", stem+oldSuffix), nil
	}
	file, err := openLocked(path)
	if errors.Is(err, fs.ErrNotExist) {
		return keepBackup(stem, path)
	} else if err != nil {
		return i18n.Text{}, i18n.T("the file may be half written, and cannot be restored from %s: %s", stem+oldSuffix, err)
	}
	defer file.Close()
	backup, err := os.Open(stem + oldSuffix)
	if errors.Is(err, fs.ErrNotExist) {
		return i18n.Text{}, nil // the save was still running, and has ended
	} else if err != nil {
		return i18n.Text{}, err
	}
	defer backup.Close()
	staged, err := os.Open(stem + newSuffix)
	if err != nil {
		return keepBackup(stem, path)
	}
	defer staged.Close()
	saved, mixed, err := compare(file, backup, staged)
	switch {
	case err != nil:
		return i18n.Text{}, err
	case saved:
		discardBackup(stem)
		return i18n.Text{}, nil
	case !mixed:
		return keepBackup(stem, path)
	}
	if err := copyOver(file, backup); err != nil {
		return i18n.Text{}, i18n.T("the file may be half written, and cannot be restored from %s: %s", stem+oldSuffix, err)
	}
	discardBackup(stem)
	return i18n.T("The last save was cut short. The file is restored as it was before it."), nil
}

// keepBackup sets a backup aside when someone has changed the file since.
func keepBackup(stem, path string) (i18n.Text, error) {
	kept := filepath.Join(filepath.Dir(stem), filepath.Base(path)+time.Now().Format(".backup-20060102-150405"))
	if err := os.Rename(stem+oldSuffix, kept); err != nil {
		return i18n.Text{}, err
	}
	os.Remove(stem + newSuffix)
	return i18n.T("A save was cut short, and the file has been changed since. Its content before that save is in %s.", kept), nil
}

func removeLeftovers(path string) {
	for _, stem := range stems(path) {
		if _, err := os.Lstat(stem + newSuffix); err != nil {
			continue
		}
		if file, err := os.Open(path); err == nil {
			if TryLock(file) && IsAt(file, path) && findBackup(path) == "" {
				os.Remove(stem + newSuffix)
				os.Remove(stem + copySuffix)
			}
			file.Close()
		}
	}
}

// compare reports whether file is the new content, and whether it is nothing
// but a mixture of old and new, as an overwrite leaves it when cut short.
func compare(file, old, fresh *os.File) (saved, mixed bool, err error) {
	readers := [3]*bufio.Reader{bufio.NewReader(whole(file)), bufio.NewReader(whole(old)), bufio.NewReader(whole(fresh))}
	for saved = true; ; {
		var at [3]int
		for i, r := range readers {
			b, err := r.ReadByte()
			if at[i] = int(b); errors.Is(err, io.EOF) {
				at[i] = -1
			} else if err != nil {
				return false, false, err
			}
		}
		saved = saved && at[0] == at[2]
		// After a power cut, a block that was never written reads as zeros.
		if mixed = at[0] == at[1] || at[0] == at[2] || at[0] == 0; !mixed || at[0] < 0 {
			return saved, mixed, nil
		}
	}
}
