package document

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fusha/marc/internal/sample"
)

// catalogue has a record for each word. Records whose words start alike are versions of one.
func catalogue(words string) (text string) {
	for word := range strings.FieldsSeq(words) {
		text += "200 1  $a " + word[:1] + " $e " + word[:1] + "\n300    $a " + word + "\n\n"
	}
	return text
}

// crash leaves the journal as a killed editor does.
func crash(t *testing.T, d *Document) {
	t.Helper()
	check(t, d.Close(false))
}

func protected(t *testing.T, path string) (*Document, Found) {
	d := open(t, path)
	return d, d.Protect(func() {})
}

func recovered(t *testing.T, path string) (*Document, *Merge) {
	t.Helper()
	d, found := protected(t, path)
	if len(found.Orphans) != 1 {
		t.Fatalf("found %+v", found)
	}
	return d, sample.Must(d.Recover(ctx, found.Orphans[0]))
}

func TestEditsFindTheirRecordsInAChangedFile(t *testing.T) {
	for _, c := range []struct {
		name, before string
		// edited gets a "!", deleted goes, and a record "n" is added at added; -1 is none.
		edited, deleted, added int
		theirs                 string
		conflicts              int
		choice                 Choice
		want                   string
	}{
		{"other record, same size", "a b c", 1, -1, -1, "a b z", 0, KeepMine, "a b! z"},
		{"records added above", "a b c", 1, 2, 0, "x y a b c", 0, KeepMine, "n x y a b!"},
		{"reordered", "a b c d", 1, -1, -1, "d c a b", 0, KeepMine, "d c a b!"},
		{"same record, mine", "a b c", 1, -1, -1, "x a b2 c", 1, KeepMine, "x a b! c"},
		{"same record, theirs", "a b c", 1, -1, -1, "a b2 c", 1, KeepTheirs, "a b2 c"},
		{"same record, both", "a b c", 1, -1, -1, "a2 b2 c2", 1, KeepBoth, "a2 b2 b! c2"},
		{"they deleted it", "a b c", 1, -1, -1, "a c", 1, KeepMine, "a b! c"},
		{"I deleted what they changed", "a b c", -1, 1, -1, "a b2 c", 1, KeepTheirs, "a b2 c"},
		{"both deleted it", "a b c", -1, 1, -1, "a c", 0, KeepMine, "a c"},
		{"both made the same edit", "a b c", 1, -1, -1, "a b! c2", 0, KeepMine, "a b! c2"},
		{"its twin is not it", "a b b c", 2, -1, -1, "a b b2 c", 1, KeepTheirs, "a b b2 c"},
		{"emptied", "a b c", 1, -1, -1, "", 1, KeepMine, "b!"},
	} {
		for _, way := range []string{"small", "large", "renamed", "recovered"} {
			t.Run(c.name+"/"+way, func(t *testing.T) {
				if way != "small" {
					onDisk(t)
				}
				path := sample.Write(t, catalogue(c.before))
				d, _ := protected(t, path)
				if c.edited >= 0 {
					mark(t, d, c.edited, "!")
				}
				if c.deleted >= 0 {
					check(t, d.Delete(c.deleted, Move{}))
				}
				if c.added >= 0 {
					check(t, d.Insert(c.added, sample.Must(open(t, sample.Write(t, catalogue("n"))).Snapshot().Record(0)), Move{}))
				}
				if way == "renamed" {
					check(t, os.Rename(sample.Write(t, catalogue(c.theirs)), path))
				} else {
					check(t, os.WriteFile(path, []byte(catalogue(c.theirs)), 0))
				}
				if err := save(d); !errors.Is(err, ErrChanged) || sample.Read(path) != catalogue(c.theirs) {
					t.Fatalf("saving over their work gave %v", err)
				}
				var m *Merge
				if way == "recovered" {
					crash(t, d)
					d, m = recovered(t, path)
				} else {
					m = sample.Must(d.Reconcile(ctx))
				}
				if len(m.Conflicts) != c.conflicts {
					t.Fatalf("conflicts: %+v", m.Conflicts)
				}
				for i := range m.Conflicts {
					m.Conflicts[i].Choice = c.choice
				}
				sample.Must(d.Adopt(m))
				if check(t, save(d), d.Close(false)); sample.Read(path) != catalogue(c.want) {
					t.Errorf("merged to\n%s", sample.Read(path))
				}
			})
		}
	}
}

func TestARewrittenFileNeverGivesAMixedRecord(t *testing.T) {
	onDisk(t)
	path := sample.Write(t, catalogue("a b c"))
	d := open(t, path)
	for _, content := range []string{catalogue("a x c"), catalogue("a22 b c"), catalogue("a")} {
		check(t, os.WriteFile(path, []byte(content), 0))
		if rec, err := d.Snapshot().Record(1); !errors.Is(err, ErrChanged) {
			t.Errorf("read %v, %v", rec, err)
		}
	}
}

func journalOf(t *testing.T, d *Document) string {
	check(t, d.journal.flush())
	return d.journal.name
}

func TestARunningEditorKeepsItsJournal(t *testing.T) {
	path := sample.Write(t, sample.Text)
	first, _ := protected(t, path)
	mark(t, first, 0, "!")
	name := journalOf(t, first)
	second, found := protected(t, path)
	check(t, second.Close(false))
	if len(found.Orphans) != 0 || len(found.Running) != 1 || found.Running[0].PID != os.Getpid() || sample.Must(os.Stat(name)).Mode() != 0o600 {
		t.Errorf("found %+v", found)
	}
	check(t, save(first), first.Close(false))
	if _, err := os.Stat(name); err == nil {
		t.Error("the journal outlives a saved session")
	}
}

func TestAJournalCostsWhatTheEditsDo(t *testing.T) {
	d, _ := protected(t, sample.Write(t, strings.Repeat(sample.Text, 10000)))
	defer d.Close(true)
	mark(t, d, 20000, "!")
	if size := sample.Must(os.Stat(journalOf(t, d))).Size(); size > 2000 {
		t.Errorf("one edit takes %d bytes", size)
	}
}

func TestATornJournalGivesBackAllThatIsWhole(t *testing.T) {
	path := sample.Write(t, catalogue("a b c"))
	d, _ := protected(t, path)
	var ends []int
	for at := range 3 {
		mark(t, d, at, "!")
		ends = append(ends, len(sample.Read(journalOf(t, d))))
	}
	whole := sample.Read(d.journal.name)
	check(t, d.Close(true))
	edits := func(journal string) int {
		return sample.Must(readJournal(strings.NewReader(journal), int64(len(journal)), &store{})).edits.size()
	}
	for size := range len(whole) + 1 {
		least, _ := slices.BinarySearch(ends, size+1)
		if got := edits(whole[:size]); got < least || got > least+1 {
			t.Fatalf("%d of %d bytes give %d edits, want at least %d", size, len(whole), got, least)
		}
		if got := edits(whole[:size] + "?" + whole[min(size+1, len(whole)):]); got < 2 {
			t.Fatalf("a bad byte at %d leaves %d edits", size, got)
		}
	}
}

func TestJournalsOfEveryVersionStillOpen(t *testing.T) {
	path := sample.Write(t, catalogue("a b c"))
	d, _ := protected(t, path)
	name := journalOf(t, d)
	check(t, d.Close(true), os.WriteFile(name, []byte(sample.Read("testdata/version-1.journal")), 0o600))
	d, m := recovered(t, path)
	cursor := sample.Must(d.Adopt(m))
	want := []string{"200 1# $a a $e a\n300 ## $a a!<0xFF>", "200 1# $a c $e c\n300 ## $a c", "6   ## $a half typed"}
	if got := contents(d); !slices.Equal(got, want) || cursor != (Cursor{2, 0, 4, 3}) {
		t.Errorf("recovered %q at %v", got, cursor)
	}
	check(t, d.Close(true), os.WriteFile(name, []byte("fusha journal 2\nsomething new"), 0o600))
	if _, found := protected(t, path); len(found.Unreadable) != 1 || sample.Read(name) == "" {
		t.Errorf("a later version's journal gives %+v", found)
	}
}

func TestAJournalThatCannotBeWrittenIsReported(t *testing.T) {
	t.Setenv("XDG_STATE_HOME", filepath.Join(sample.Write(t, "a file"), "state"))
	d, told := open(t, sample.Write(t, sample.Text)), make(chan struct{})
	d.Protect(func() { close(told) })
	<-told
	if mark(t, d, 0, "!"); d.Status().JournalError == nil || d.Close(false) == nil {
		t.Error("no error is reported")
	}
}

func FuzzJournal(f *testing.F) {
	f.Add([]byte("R\x01\x00\x00\x01a\x00\x00\x01b\x00\x02\x00\x00\x00\x00\x03606\x00\x00\x00"))
	f.Add([]byte(sample.Read("testdata/version-1.journal")))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, journal := range []string{string(data), string(appendFrame([]byte(journalStart), data))} {
			into := &store{}
			j, err := readJournal(strings.NewReader(journal), int64(len(journal)), into)
			if err != nil {
				continue
			}
			for _, a := range j.edits.added {
				if _, err := into.get(a.now); err != nil {
					t.Fatal(err)
				}
			}
		}
	})
}
