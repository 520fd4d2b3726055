package e2e

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
)

// writeCatalogue invents records of about 850 bytes in three languages. Every hundredth has an error.
func writeCatalogue(path string, records int) {
	words := strings.Fields(`shqipëria gjuha kërkime përralla qyteti lumi çështje mësimi kultura trashëgimia knjižnica življenje učenje pokrajina
		zgodbe библиотека култура језик приче истраживање library culture stories learning landscape heritage essays`)
	r := rand.New(rand.NewPCG(6, 6))
	text := func(count int) string {
		chosen := make([]string, count)
		for i := range chosen {
			chosen[i] = words[r.IntN(len(words))]
		}
		return strings.Join(chosen, " ")
	}
	file := must(os.Create(path))
	out := bufio.NewWriter(file)
	for n := 1; n <= records; n++ {
		year, sum := 1950+r.IntN(75), 0
		for i, digit := range fmt.Sprintf("9789928%05d", n%100000) {
			sum += int(digit-'0') * (1 + i%2*2)
		}
		fmt.Fprintf(out, "00000nam  2200000   450 \n001    $a n $b a $c m $d 0 $7 ba\n010    $a 978-9928-%03d-%02d-%d\n100    $b d $c %d $h alb\n101 0  $a alb\n102    $a alb\n",
			n%100000/100, n%100, (10-sum%10)%10, year)
		fmt.Fprintf(out, "200 1  $a %s %07d $e %s $f %s\n210    $a %s $c %s $d %d\n215    $a %d f. $c il. $d 24 cm\n300    $a %s\n",
			text(4), n, text(5), text(2), text(1), text(2), year, 40+r.IntN(800), text(8+r.IntN(22)))
		fmt.Fprintf(out, "606    $a %s $x %s $y %s $2 NUK $6 01\n606    $3 %d $a %s $2 SGC\n608    $a %s $2 NUK\n609    $a %s $2 NUK\n",
			text(2), text(1), text(1), r.IntN(9999999), text(2), text(2), text(1))
		fmt.Fprintf(out, "676    $a %03d.%d $v 23\n700  1 $a %s $b %s $4 070\n966    $a %s $2 NUK $6 01\n", r.IntN(1000), 1+r.IntN(999), text(1), text(1), text(3))
		if n%100 == 0 {
			fmt.Fprintf(out, "966    $a %s $2 NUK $6 02\n", text(3))
		}
		must(out.WriteString("\n"))
	}
	check(out.Flush())
	check(file.Close())
}

// catalogue returns a fresh file, copied from the folder FUSHA_CATALOGUES if that is set.
func catalogue(h *home, records int) string {
	name := fmt.Sprint(records, ".line")
	if given := os.Getenv("FUSHA_CATALOGUES"); given != "" {
		check(exec.Command("cp", filepath.Join(given, name), h.dir).Run())
	} else {
		writeCatalogue(filepath.Join(h.dir, name), records)
	}
	syscall.Sync()
	return filepath.Join(h.dir, name)
}

func percentile[T int | time.Duration](values []T, share int) T {
	return slices.Sorted(slices.Values(values))[(len(values)-1)*share/100]
}

// sideBySide runs two jobs in turn, and reports the ratio of their median times.
func sideBySide(b *testing.B, name string, target float64, rounds int, ours, theirs func() time.Duration) {
	var times [2][]time.Duration
	for range rounds {
		times[0], times[1] = append(times[0], ours()), append(times[1], theirs())
	}
	our, their := percentile(times[0], 50), percentile(times[1], 50)
	report(b, name, float64(our)/float64(their), target, fmt.Sprintf("× (%v against %v)", our.Round(time.Millisecond), their.Round(time.Millisecond)))
}

func report(b *testing.B, name string, value, target float64, unit string) {
	b.Helper()
	verdict := "met"
	if value > target {
		verdict = "MISSED"
	}
	fmt.Printf("%-44s %7.2f%-32s at most %-4g %s\n", name, value, unit, target, verdict)
}

// timed returns a job that runs a command, with its output thrown away.
func timed(name string, args ...string) func() time.Duration {
	return func() time.Duration {
		cmd, start := exec.Command(name, args...), time.Now()
		if err := cmd.Run(); err != nil && cmd.ProcessState.ExitCode() != 1 {
			panic(fmt.Sprint(name, args, err))
		}
		return time.Since(start)
	}
}

// peak returns the most memory that a running process has held, in MB.
func peak(cmd *exec.Cmd) (megabytes float64) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	_, _ = fmt.Sscan(rest, &megabytes)
	return megabytes * 1024 / 1e6
}

// BenchmarkTargets prints the table of docs/performance.md. It needs Linux, yaz-marcdump, less and 5 GB of disk.
func BenchmarkTargets(b *testing.B) {
	for _, tool := range []string{"yaz-marcdump", "less"} {
		if _, err := exec.LookPath(tool); err != nil {
			b.Skip(err)
		}
	}
	b.Run("commands", func(b *testing.B) { compareWithYAZ(b, catalogue(newHome(b, ""), 100_000)) })
	b.Run("long", func(b *testing.B) {
		long := newHome(b, strings.Repeat("606    $a Lisi $x Historia $y Shqipëri $2 NUK\n", 2000))
		times, _ := long.edit().sees("record 1 of").send(end).typeLetters(200)
		report(b, "key to paint, 2,000 fields, 95th percentile", milliseconds(times), 16, " ms")
	})
	h := newHome(b, "")
	h.path = catalogue(h, 1_000_000)
	b.Run("editor", func(b *testing.B) { measureEditor(b, h) })
	b.Run("scale", func(b *testing.B) {
		sideBySide(b, "check, 1,000,000 against 100,000 records", 11, 3, timed(binary, "check", h.path), timed(binary, "check", catalogue(h, 100_000)))
		for _, args := range []string{"check", "grep --count ceshtje", "convert --to xml", "fix --write"} {
			cmd, most := exec.Command(binary, append(strings.Fields(args), h.path)...), 0.0
			check(cmd.Start())
			for now := peak(cmd); now > 0; now = peak(cmd) {
				most = now
				time.Sleep(2 * time.Millisecond)
			}
			_ = cmd.Wait()
			report(b, "peak memory, "+args, most, 64, " MB")
		}
	})
}

func compareWithYAZ(b *testing.B, line string) {
	files := map[string]string{"line": line, "marc": line + ".mrc", "marcxml": line + ".xml"}
	timed(binary, "convert", "-o", files["marc"], line)()
	timed(binary, "convert", "-o", files["marcxml"], line)()
	parse := timed("yaz-marcdump", "-n", "-i", "line", line)
	sideBySide(b, "check", 0.5, 7, timed(binary, "check", line), parse)
	sideBySide(b, "grep --count", 0.4, 7, timed(binary, "grep", "--count", "absent words", line), parse)
	for _, job := range []struct {
		from, to, ourName string
		target            float64
	}{{"line", "marc", "iso2709", 0.5}, {"marc", "line", "line", 0.5}, {"marc", "marcxml", "xml", 0.5}, {"marcxml", "line", "line", 1}} {
		sideBySide(b, "convert "+job.from+" to "+job.to, job.target, 7,
			timed(binary, "convert", "--to", job.ourName, files[job.from]), timed("yaz-marcdump", "-i", job.from, "-o", job.to, files[job.from]))
	}
}

// typeLetters returns the time from each key to its paint, and the bytes of each paint.
func (t *terminal) typeLetters(count int) (times []time.Duration, sizes []int) {
	for i := range count {
		before := len(t.written())
		// The newest letter stands just before the cursor, which is in reverse.
		letter, start := string(rune('a'+i%26)), time.Now()
		if i%8 == 7 {
			letter = " "
		}
		t.send(letter)
		for painted := ""; !strings.Contains(painted, letter+"\x1b[7m") && !strings.Contains(painted, "  \x1b[7m"); painted = t.written()[before:] {
			select {
			case <-t.painted:
			case <-time.After(200 * time.Microsecond):
			}
		}
		times = append(times, time.Since(start))
		time.Sleep(time.Duration(12+i%9) * time.Millisecond)
		sizes = append(sizes, len(t.written())-before)
	}
	return times, sizes
}

// milliseconds returns the 95th percentile.
func milliseconds(times []time.Duration) float64 { return percentile(times, 95).Seconds() * 1000 }

func measureEditor(b *testing.B, h *home) {
	firstPaint := func(name string) func() time.Duration {
		return func() time.Duration {
			// No emulator here: setting one up takes longer than either program.
			cmd, start := exec.Command(name, h.path), time.Now()
			cmd.Env = h.env
			screen := must(pty.StartWithSize(cmd, &pty.Winsize{Cols: 80, Rows: 24}))
			for seen, buf := "", make([]byte, 8192); !strings.Contains(seen, "978-9928"); {
				seen += string(buf[:must(screen.Read(buf))])
			}
			took := time.Since(start)
			_, _, _ = cmd.Process.Kill(), cmd.Wait(), screen.Close()
			return took
		}
	}
	sideBySide(b, "first paint, against less", 3, 15, firstPaint(binary), firstPaint("less"))

	term := h.edit().sees("record 1 of").send(down, down, down, down, down, end).sees("› $f")
	busy, _ := term.typeLetters(80)
	report(b, "key to paint while checking, 95th percentile", milliseconds(busy), 16, " ms")
	calm, sizes := term.sees("whole file").typeLetters(200)
	report(b, "key to paint, 95th percentile", milliseconds(calm), 16, " ms")
	report(b, "bytes for a typed letter, median", float64(percentile(sizes, 50)), 300, "")
	before := len(term.written())
	time.Sleep(2 * time.Second)
	report(b, "bytes in two idle seconds", float64(len(term.written())-before), 0, "")

	sideBySide(b, "save of one edit, against cp and sync", 1.5, 5, func() time.Duration {
		term.send("x").sees("modified")
		syscall.Sync()
		start := time.Now()
		term.send(ctrlS).sees("Saved")
		return time.Since(start)
	}, func() time.Duration {
		os.Remove(h.path + ".copy")
		syscall.Sync()
		return timed("sh", "-c", `cp "$0" "$0.copy" && sync "$0.copy"`, h.path)()
	})
	term.send("\x06", "nuk").sees("1000000 of 1000000").send("\x1b").sees("record 1 of")
	report(b, "peak memory, editor", peak(term.cmd), 64, " MB")
	term.send("\x12", "6062:NUK\r", "SGC\r").sees("1000000 changes").send("\r").sees("Done:").send(ctrlS).sees("Saved")
	report(b, "peak memory, editor, after replacing in all", peak(term.cmd), 64, " MB")
	term.send(ctrlQ).exits(0)
}
