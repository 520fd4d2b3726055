// Package safefile replaces a file so that at every instant its old or its new
// content exists whole, and the file keeps its owner, permissions and links.
package safefile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"fusha/marc/i18n"
)

// Content is what to put into a file.
type Content struct {
	// Write writes all of it. The old content can be read meanwhile.
	Write func(io.Writer) error
	// Approve, if not nil, has the last word before the file is touched.
	Approve func() error
	// Reroute, if not nil, is given a copy of the old content just before the
	// file itself is overwritten, and must close it.
	Reroute func(old *os.File)
}

// step is called before each step of a save, for tests to make it fail.
var step = func(string) error { return nil }

func do(name string, action func() error) error {
	if err := step(name); err != nil {
		return err
	}
	return action()
}

// Replace creates or replaces a file and returns it, open for reading. It
// writes aside and renames; where that would lose a hard link, the owner or an
// attribute, or the folder is read-only, it overwrites the file behind a
// backup that [Restore] can use. After an error the file has its old content.
func Replace(path string, c Content) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return writeDevice(path, c)
	}
	path = Resolve(path)
	old, err := openLocked(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if old != nil {
		defer old.Close()
	}
	if backup := findBackup(path); backup != "" && old != nil {
		return nil, i18n.T("an earlier save was cut short, and its backup %s has not been restored; open the file in the editor", backup+oldSuffix)
	}
	staged, stem, err := createAside(path, old)
	if err != nil {
		return nil, err
	}
	renameable := stem == stems(path)[0] && (old == nil || inherit(staged, old) == nil)
	if err = fill(staged, "write", c.Write); err == nil && renameable {
		if err = commit(staged, path, c); err == nil {
			return staged, nil
		}
		// A file that is a mount point, or stands in a sticky folder, refuses a rename.
		if old != nil && (errors.Is(err, syscall.EBUSY) || errors.Is(err, syscall.EPERM)) {
			err = nil
		}
	}
	defer staged.Close()
	if err == nil {
		err = overwrite(old, staged, stem, c)
	}
	if findBackup(path) == "" {
		os.Remove(staged.Name())
	}
	if err != nil {
		return nil, err
	}
	return os.Open(path)
}

func writeDevice(path string, c Content) (*os.File, error) {
	device, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	if err := c.Write(device); err != nil {
		device.Close()
		return nil, err
	}
	return device, nil
}

// createAside makes the file for the new content, beside path if it can.
func createAside(path string, old *os.File) (staged *os.File, stem string, err error) {
	places := stems(path)
	if old == nil {
		staged, err = create(places[0]+newSuffix, 0o666)
		return staged, places[0], err
	}
	staged, err = create(places[0]+newSuffix, 0o600)
	refused := errors.Is(err, fs.ErrPermission) || errors.Is(err, fs.ErrExist) || errors.Is(err, syscall.EROFS)
	if !refused || len(places) < 2 || os.MkdirAll(filepath.Dir(places[1]), 0o700) != nil {
		return staged, places[0], err
	}
	staged, err = create(places[1]+newSuffix, 0o600)
	return staged, places[1], err
}

// create replaces what a crash left under the name, and follows no link there.
func create(path string, mode fs.FileMode) (file *os.File, err error) {
	os.Remove(path)
	err = do("create", func() error {
		file, err = os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
		return err
	})
	return file, err
}

func fill(file *os.File, name string, write func(io.Writer) error) error {
	out := newWriter(file)
	if err := do(name, func() error { return write(out) }); err != nil {
		return err
	}
	if err := do("flush", out.Flush); err != nil {
		return err
	}
	return do("sync", file.Sync)
}

func approve(c Content) error {
	if c.Approve == nil {
		return nil
	}
	return c.Approve()
}

func commit(staged *os.File, path string, c Content) error {
	if err := approve(c); err != nil {
		return err
	}
	if !IsAt(staged, staged.Name()) {
		return i18n.T("another program is saving the file")
	}
	if err := do("rename", func() error { return syscall.Rename(staged.Name(), path) }); err != nil {
		return err
	}
	SyncDir(filepath.Dir(path))
	return nil
}

// SyncDir makes a change of names durable where the file system can. Some
// cannot, and by now the change is made, so there is no failure to report.
func SyncDir(path string) {
	if dir, err := os.Open(path); err == nil {
		_ = do("sync folder", dir.Sync)
		dir.Close()
	}
}
