package safefile

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"fusha/marc/internal/sample"
)

var (
	oldContent  = strings.Repeat("old record\n", 50000)
	newContents = []string{strings.Repeat("new\n", 50000), strings.Repeat("a new and longer record\n", 50000)}
)

func save(path, content string) error {
	file, err := Replace(path, Content{Write: func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}})
	if err == nil {
		file.Close()
	}
	return err
}

func check(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// fixture returns a file that is saved by renaming or, with a second name, in place.
func fixture(t *testing.T, inPlace bool) string {
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	path := sample.Write(t, oldContent)
	if inPlace {
		check(t, os.Link(path, filepath.Join(t.TempDir(), "other name")))
	}
	t.Cleanup(func() { step = func(string) error { return nil } })
	return path
}

func stepsOfASave(t *testing.T, inPlace bool) (steps []string) {
	path := fixture(t, inPlace)
	step = func(name string) error {
		steps = append(steps, name)
		return nil
	}
	check(t, save(path, newContents[0]))
	if slices.Contains(steps, "overwrite") != inPlace || slices.Contains(steps, "rename") == inPlace {
		t.Fatalf("in place is %v, but the steps are %q", inPlace, steps)
	}
	return steps
}

func expectNoLeftovers(t *testing.T, path string) {
	t.Helper()
	if names := sample.Must(os.ReadDir(filepath.Dir(path))); len(names) != 1 {
		t.Errorf("the folder holds %v", names)
	}
}

func TestAFailureAtAnyStepLeavesTheOldOrTheNew(t *testing.T) {
	for _, inPlace := range []bool{false, true} {
		for n, name := range stepsOfASave(t, inPlace) {
			for _, content := range newContents {
				path, calls := fixture(t, inPlace), 0
				step = func(string) error {
					if calls++; calls == n+1 {
						return syscall.ENOSPC
					}
					return nil
				}
				err := save(path, content)
				if got := sample.Read(path); err == nil && got != content || err != nil && (got != oldContent || !errors.Is(err, syscall.ENOSPC)) {
					t.Errorf("failing at %q gives %v and %.20q", name, err, got)
				}
				expectNoLeftovers(t, path)
			}
		}
	}
}

// crashAt ends a save at a step the way a kill does, with no clearing up, in another process.
func crashAt(t *testing.T, path, content string, n int) {
	t.Helper()
	cmd := exec.Command(os.Args[0], "-test.run=^TestCrashingSave$")
	cmd.Env, cmd.Stdin = append(os.Environ(), "CRASH_PATH="+path, "CRASH_AT="+strings.Repeat("x", n+1)), strings.NewReader(content)
	if err := cmd.Run(); err == nil || !strings.Contains(err.Error(), "killed") {
		t.Fatalf("the save was not killed: %v", err)
	}
}

func TestCrashingSave(t *testing.T) {
	path, left := os.Getenv("CRASH_PATH"), len(os.Getenv("CRASH_AT"))
	if path == "" {
		t.Skip("only runs as the child of another test")
	}
	content := string(sample.Must(io.ReadAll(os.Stdin)))
	step = func(name string) error {
		if left--; left > 0 {
			return nil
		}
		if name == "overwrite" {
			sample.Must(sample.Must(os.OpenFile(path, os.O_WRONLY, 0)).WriteString(content[:len(content)/2]))
		}
		return syscall.Kill(os.Getpid(), syscall.SIGKILL)
	}
	t.Fatal(save(path, content))
}

func TestAKillAtAnyStepLeavesTheOldOrTheNew(t *testing.T) {
	for _, inPlace := range []bool{false, true} {
		for n, name := range stepsOfASave(t, inPlace) {
			for _, content := range newContents {
				path := fixture(t, inPlace)
				crashAt(t, path, content, n)
				torn := sample.Read(path) != oldContent && sample.Read(path) != content
				notice, err := Restore(path)
				if got := sample.Read(path); err != nil || got != oldContent && got != content || torn && (!inPlace || notice.IsZero()) {
					t.Errorf("a kill at %q leaves %.20q, with %q, %v", name, got, notice, err)
				}
				expectNoLeftovers(t, path)
			}
		}
	}
}

func TestRestoreSparesLaterWork(t *testing.T) {
	n := slices.Index(stepsOfASave(t, true), "overwrite")
	path := fixture(t, true)
	crashAt(t, path, newContents[0], n)
	if save(path, "over the only whole copy") == nil {
		t.Error("a save went ahead over an unrestored backup")
	}
	check(t, os.WriteFile(path, []byte("a colleague's repair"), 0))
	notice := sample.Must(Restore(path))
	kept := sample.Must(filepath.Glob(path + ".backup-*"))
	if sample.Read(path) != "a colleague's repair" || len(kept) != 1 || sample.Read(kept[0]) != oldContent || !strings.Contains(notice.String(), kept[0]) {
		t.Errorf("%q; backups %v", notice, kept)
	}
}

func TestLinksModeOwnerAndAttributesSurvive(t *testing.T) {
	// Version 2, then owner, user 1234, group, mask and others.
	acl := "\x02\x00\x00\x00\x01\x00\x06\x00\xff\xff\xff\xff\x02\x00\x06\x00\xd2\x04\x00\x00\x04\x00\x04\x00\xff\xff\xff\xff\x10\x00\x06\x00\xff\xff\xff\xff\x20\x00\x00\x00\xff\xff\xff\xff"
	for _, inPlace := range []bool{false, true} {
		path := fixture(t, inPlace)
		link := filepath.Join(t.TempDir(), "link")
		check(t, os.Chmod(path, 0o660), os.Symlink(path, link))
		// Each of these needs a privilege or a file system that has it; what is set must stay.
		_, _, _ = os.Chown(path, 4321, 4322), unix.Setxattr(path, "user.shelf", []byte("B12"), 0), unix.Setxattr(path, "system.posix_acl_access", []byte(acl), 0)
		describe := func() (syscall.Stat_t, map[string][]byte) {
			file := sample.Must(os.Open(path))
			defer file.Close()
			return *sample.Must(file.Stat()).Sys().(*syscall.Stat_t), sample.Must(attributes(int(file.Fd())))
		}
		before, had := describe()
		check(t, save(link, "new"))
		after, has := describe()
		if sample.Read(path) != "new" || sample.Must(os.Readlink(link)) != path || after.Mode != before.Mode ||
			after.Uid != before.Uid || after.Gid != before.Gid || after.Nlink != before.Nlink || len(has) != len(had) {
			t.Errorf("in place %v: %+v became %+v", inPlace, before, after)
		}
		for name, value := range had {
			if string(has[name]) != string(value) {
				t.Errorf("attribute %s became %q", name, has[name])
			}
		}
	}
}

func TestAReadOnlyFileIsRefused(t *testing.T) {
	path := fixture(t, false)
	check(t, os.Chmod(path, 0o444))
	if err := save(path, "new"); err == nil || !ReadOnly(path) || sample.Read(path) != oldContent {
		t.Errorf("saving gave %v", err)
	}
}
