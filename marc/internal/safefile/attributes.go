package safefile

import (
	"bytes"
	"errors"
	"os"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

var errHardLinked = errors.New("the file has other names")

// inherit gives fresh all that old has beside its content, or says why it
// cannot. On Linux the access control list is an extended attribute.
func inherit(fresh, old *os.File) error {
	info, err := old.Stat()
	if err != nil {
		return err
	}
	stat := info.Sys().(*syscall.Stat_t)
	if stat.Nlink > 1 {
		return errHardLinked
	}
	if err := do("owner", func() error { return fresh.Chown(int(stat.Uid), int(stat.Gid)) }); err != nil {
		return err
	}
	if err := do("attributes", func() error { return copyAttributes(int(fresh.Fd()), int(old.Fd())) }); err != nil {
		return err
	}
	return do("mode", func() error { return fresh.Chmod(info.Mode()) })
}

func copyAttributes(fresh, old int) error {
	wanted, err := attributes(old)
	if err != nil {
		return err
	}
	given, err := attributes(fresh) // such as the folder's default access control list
	if err != nil {
		return err
	}
	for name := range given {
		if _, keep := wanted[name]; !keep {
			err = errors.Join(err, unix.Fremovexattr(fresh, name))
		}
	}
	for name, value := range wanted {
		if has, ok := given[name]; !ok || !bytes.Equal(has, value) {
			err = errors.Join(err, unix.Fsetxattr(fresh, name, value, 0))
		}
	}
	return err
}

func attributes(fd int) (map[string][]byte, error) {
	buf := make([]byte, 64<<10) // Linux's limit for the list, and for each value
	n, err := unix.Flistxattr(fd, buf)
	if errors.Is(err, unix.ENOTSUP) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	found := map[string][]byte{}
	for name := range strings.FieldsFuncSeq(string(buf[:n]), func(r rune) bool { return r == 0 }) {
		if n, err = unix.Fgetxattr(fd, name, buf); err != nil {
			return nil, err
		}
		found[name] = bytes.Clone(buf[:n])
	}
	return found, nil
}
