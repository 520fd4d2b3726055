package safefile

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"fusha/marc/i18n"
)

// The working files of a save share a stem.
const (
	newSuffix  = ".fusha-new"
	copySuffix = ".fusha-copy" // the backup until it is whole
	oldSuffix  = ".fusha-old"
)

// StateDir returns the user's private folder for journals and backups.
func StateDir() (string, error) {
	if state := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(state) {
		return filepath.Join(state, "fusha"), nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "state", "fusha"), err
}

// Key returns a name for a resolved path that is fit for a file in [StateDir].
func Key(path string) string {
	sum := sha256.Sum256([]byte(path))
	return hex.EncodeToString(sum[:12])
}

// stems returns the places for working files: beside the file, then in [StateDir].
func stems(path string) []string {
	name := filepath.Base(path)
	if len(name) > 200 {
		name = Key(path)
	}
	places := []string{filepath.Join(filepath.Dir(path), "."+name)}
	if state, err := StateDir(); err == nil {
		places = append(places, filepath.Join(state, Key(path)))
	}
	return places
}

// Resolve returns the absolute path that path leads to, whether or not a file is there.
func Resolve(path string) string {
	const mostLinks = 40
	for range mostLinks {
		dir, name := filepath.Split(path)
		if !filepath.IsAbs(dir) {
			cwd, _ := os.Getwd() // without one, opening the path fails and says why
			dir = cwd + "/" + dir
		}
		if resolved, err := filepath.EvalSymlinks(dir); err == nil {
			dir = resolved
		}
		path = filepath.Join(dir, name)
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = target; !filepath.IsAbs(target) {
			path = dir + "/" + target
		}
	}
	return path
}

// IsAt reports whether an open file is the one that path names now.
func IsAt(file *os.File, path string) bool {
	open, err := file.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(path)
	return err == nil && os.SameFile(open, named)
}

// ReadOnly reports whether a file exists and is not to be written. A file that
// nobody has permission to write is read-only for root too.
func ReadOnly(path string) bool {
	info, err := os.Stat(path)
	return err == nil && (info.Mode()&0o222 == 0 || unix.Access(path, unix.W_OK) != nil)
}

// TryLock takes a file's lock unless another process has it. The lock ends with
// the process. On a file system without locks it succeeds.
func TryLock(file *os.File) bool {
	return !errors.Is(unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK)
}

// openLocked opens a file for writing once no other save of it is running.
func openLocked(path string) (*os.File, error) {
	if ReadOnly(path) {
		return nil, i18n.T("the file is read-only (%s)", syscall.EACCES)
	}
	for range 100 {
		file, err := os.OpenFile(path, os.O_RDWR, 0)
		if err != nil || TryLock(file) && IsAt(file, path) {
			return file, err
		}
		file.Close()
		time.Sleep(30 * time.Millisecond)
	}
	return nil, i18n.T("another program is saving the file")
}
