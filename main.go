// Fusha is a terminal editor for library catalogue records in COMARC/B.
package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"

	"github.com/urfave/cli/v3"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/marc/marcio"
	"fusha/marc/query"
	"fusha/spec"
	"fusha/spec/batch"
	"fusha/tui"
)

// version is set by the release build.
var version string

func main() {
	// Little stays on the heap, so collecting later is much faster; the limit keeps the peak low.
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetGCPercent(200)
		debug.SetMemoryLimit(44 << 20)
	}
	os.Exit(run(os.Args, os.Stdin, os.Stdout, os.Stderr))
}

// app holds what the commands share while one of them runs.
type app struct {
	batch.Job
	outcome batch.Outcome
}

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{Job: batch.Job{Stdin: stdin, Stdout: stdout, Stderr: stderr}}
	cli.HelpFlag = nil // ours is translated
	var err error
	if a.Language, err = i18n.Load(languageCode(args)); err == nil {
		err = a.root().Run(context.Background(), args)
	}
	if err != nil {
		a.outcome = a.Fail(err)
	}
	return int(a.outcome)
}

// languageCode looks ahead for --lang, since the help and the errors of parsing need it.
func languageCode(args []string) string {
	for i, arg := range args {
		if arg == "--" {
			break
		}
		if code, ok := strings.CutPrefix(arg, "--lang="); ok {
			return code
		}
		if arg == "--lang" && i+1 < len(args) && !strings.HasPrefix(args[i+1], "-") {
			return args[i+1]
		}
	}
	return i18n.FromLocale(cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_MESSAGES"), os.Getenv("LANG")))
}

func versionText() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return cmp.Or(version, "0.1.0-dev")
}

func (a *app) root() *cli.Command {
	say := a.Language.Say
	root := &cli.Command{
		Name: "fusha", Version: versionText(), Usage: say(i18n.T("edit and check COMARC/B catalogue records")),
		UsageText: "fusha [--record N] FILE\nfusha COMMAND ...",
		Description: "fusha books.line\nfusha --lang sq --record 12 export.mrc\nfusha check books.line\n" +
			"fusha convert --to xml -o books.xml books.line\nfusha explain 606x",
		Flags: []cli.Flag{
			&cli.IntFlag{Name: "record", Value: 1, Local: true, HideDefault: true, Usage: say(i18n.T("open the editor on record `N`"))},
			&cli.StringFlag{Name: "lang", Usage: say(i18n.T("speak `LANGUAGE`: %s", strings.Join(i18n.Codes(), ", ")))},
			&cli.StringSliceFlag{Name: "schema", Usage: say(i18n.T("use the rules in an Avram `FILE`, or comarc-b; repeat to layer"))},
			&cli.StringFlag{Name: "from", Usage: say(i18n.T("read the file as `FORMAT`, whatever it seems to be"))},
			&cli.StringFlag{Name: "encoding", Usage: say(i18n.T("read the file in the encoding `NAME`, such as windows-1250"))},
			&cli.BoolFlag{Name: "version", Local: true, HideDefault: true, Usage: say(i18n.T("print the version"))},
			&cli.BoolFlag{Name: "help", Aliases: []string{"h"}, HideDefault: true, Usage: say(i18n.T("show this help"))},
		},
		Commands: a.commands(), Action: a.action(0, -1, a.edit),
		Reader: a.Stdin, Writer: a.Stdout, ErrWriter: a.Stderr,
		HideVersion: true, HideHelp: true, EnableShellCompletion: true,
		ExitErrHandler: func(context.Context, *cli.Command, error) {},
	}
	for _, c := range append([]*cli.Command{root}, root.Commands...) {
		c.OnUsageError, c.ShellComplete, c.DisableSliceFlagSeparator = usageError, a.complete, true
	}
	return root
}

func (a *app) commands() []*cli.Command {
	say := a.Language.Say
	ignore := func() cli.Flag {
		return &cli.StringSliceFlag{Name: "ignore", Usage: say(i18n.T("leave out the findings of a `RULE` or a tag; may be repeated"))}
	}
	flag := func(name string, usage i18n.Text) cli.Flag {
		return &cli.BoolFlag{Name: name, HideDefault: true, Usage: say(usage)}
	}
	return []*cli.Command{{
		Name: "check", Usage: say(i18n.T("print the findings of each file")), UsageText: "fusha check [--format text|json] FILE...",
		Description: "fusha check books.line\nfusha check --format json --ignore 9XX --ignore emptySubfield export.mrc",
		Flags:       []cli.Flag{&cli.StringFlag{Name: "format", Usage: say(i18n.T("print as `FORMAT`: text or json"))}, ignore()},
		Action: a.action(1, -1, func(ctx context.Context, c *cli.Command) batch.Outcome {
			format := cmp.Or(c.String("format"), "text")
			if format != "text" && format != "json" {
				return a.Fail(i18n.T("unknown format %q; choose from %s", format, "text, json"))
			}
			return a.Check(ctx, c.Args().Slice(), format == "json")
		}),
	}, {
		Name: "convert", Usage: say(i18n.T("write a file in another format")), UsageText: "fusha convert --to FORMAT [-o OUT] FILE",
		Description: "fusha convert --to iso2709 -o books.mrc books.line\nfusha convert --encoding windows-1250 --to line old.mrc",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "to", Usage: say(i18n.T("write `FORMAT`: %s", strings.Join(formatNames(), ", ")))},
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: say(i18n.T("write to the file `OUT`, which may be the input"))},
		},
		Action: a.action(1, 1, func(ctx context.Context, c *cli.Command) batch.Outcome {
			to := cmp.Or(marcio.Format(c.String("to")), marcio.FormatOf(c.String("output")))
			if !slices.Contains(marcio.Formats(), to) {
				return a.Fail(i18n.T("--to needs one of %s", strings.Join(formatNames(), ", ")))
			}
			return a.Convert(interruptible(ctx, c.IsSet("output")), c.Args().First(), to, c.String("output"))
		}),
	}, {
		Name: "explain", Usage: say(i18n.T("say what a field or subfield is for")), UsageText: "fusha explain [TAG[CODE]]",
		Description: "fusha explain 606\nfusha explain --lang sq 606x\nfusha explain --avram > comarc-b.json",
		Flags:       []cli.Flag{flag("avram", i18n.T("print the built-in schema in Avram's format"))},
		Action: a.action(0, 2, func(_ context.Context, c *cli.Command) batch.Outcome {
			if c.Bool("avram") {
				return a.ExplainAvram()
			}
			return a.Explain(strings.Join(c.Args().Slice(), ""))
		}),
	}, {
		Name: "grep", Usage: say(i18n.T("print the records that match")), UsageText: "fusha grep [--count] QUERY FILE",
		Description: "fusha grep ceshtje books.line\nfusha grep --count 6062:NUK export.mrc\nfusha grep --regex '6XX:^histori' books.line",
		Flags: []cli.Flag{
			flag("count", i18n.T("print only how many records match")),
			flag("regex", i18n.T("read the text of QUERY as a regular expression")),
		},
		Action: a.action(2, 2, func(ctx context.Context, c *cli.Command) batch.Outcome {
			mode := query.Loose
			if c.Bool("regex") {
				mode = query.Regexp
			}
			q, err := query.Parse(c.Args().First(), mode)
			if err != nil {
				return a.Fail(err)
			}
			return a.Grep(ctx, q, c.Args().Get(1), c.Bool("count"))
		}),
	}, {
		Name: "fix", Usage: say(i18n.T("show the fixes that need no judgement")), UsageText: "fusha fix [--write] FILE",
		Description: "fusha fix books.line\nfusha fix --write --ignore emptyField books.line",
		Flags:       []cli.Flag{flag("write", i18n.T("save the fixes to the file")), ignore()},
		Action: a.action(1, 1, func(ctx context.Context, c *cli.Command) batch.Outcome {
			return a.Fix(interruptible(ctx, c.Bool("write")), c.Args().First(), c.Bool("write"))
		}),
	}}
}

func formatNames() (names []string) {
	for _, f := range marcio.Formats() {
		names = append(names, string(f))
	}
	return names
}

// interruptible lets a command that writes a file clear up after the first signal.
func interruptible(ctx context.Context, writes bool) context.Context {
	if !writes {
		return ctx
	}
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx
}

// action handles what all commands share. Most is -1 for any number of arguments.
func (a *app) action(least, most int, do func(context.Context, *cli.Command) batch.Outcome) cli.ActionFunc {
	return func(ctx context.Context, c *cli.Command) error {
		switch {
		case c.Bool("help"):
			a.help(a.Stdout, c)
			return nil
		case c == c.Root() && c.Bool("version"):
			fmt.Fprintln(a.Stdout, "fusha", c.Version)
			return nil
		case c.NArg() < least || most >= 0 && c.NArg() > most:
			return i18n.T("usage: %s", c.UsageText)
		}
		if err := a.configure(c); err != nil {
			return err
		}
		a.outcome = do(ctx, c)
		return nil
	}
}

func (a *app) configure(c *cli.Command) (err error) {
	names := c.StringSlice("schema")
	if len(names) == 0 {
		names = filepath.SplitList(os.Getenv("FUSHA_SCHEMA"))
	}
	if a.Schema, err = spec.Load(names...); err != nil {
		return err
	}
	a.Input = marcio.Options{Format: marcio.Format(c.String("from")), Encoding: c.String("encoding"), Codes: a.Schema.Codes}
	if c.IsSet("ignore") {
		a.Schema, err = a.Schema.Ignoring(strings.Split(strings.Join(c.StringSlice("ignore"), ","), ",")...)
	}
	return err
}

func (a *app) edit(_ context.Context, c *cli.Command) batch.Outcome {
	path := c.Args().First()
	_, missing := os.Stat(path)
	var names []string
	for _, command := range c.VisibleCommands() {
		names = append(names, command.Name)
	}
	switch meant := closest(path, names); {
	case c.NArg() == 0:
		a.help(a.Stderr, c)
		return batch.Failed
	case missing != nil && path == "help":
		a.help(a.Stdout, cmp.Or(c.Command(c.Args().Get(1)), c))
		return batch.Done
	case missing != nil && meant != "" && !strings.ContainsAny(path, "./"):
		return a.Fail(i18n.T("there is no command %q. Did you mean \"fusha %s\"? For a new file, write ./%[1]s", path, meant))
	case c.NArg() > 1 && missing != nil && !strings.ContainsAny(path, "./"):
		return a.Fail(i18n.T("there is no command %q; choose from %s", path, strings.Join(names, ", ")))
	case c.NArg() > 1 || path == "-" || path == "":
		return a.Fail(i18n.T("the editor opens one file, by its name"))
	case c.Int("record") < 1:
		return a.Fail(i18n.T("--record counts from 1"))
	}
	err := tui.Run(tui.Options{Path: path, Record: c.Int("record"), Input: a.Input, Schema: a.Schema, Language: a.Language})
	if err != nil {
		return a.Fail(err)
	}
	return batch.Done
}

func (a *app) help(w io.Writer, c *cli.Command) {
	section := func(title i18n.Text, lines ...string) {
		fmt.Fprintf(w, "\n%s\n  %s\n", a.Language.Say(title), strings.ReplaceAll(strings.Join(lines, "\n"), "\n", "\n  "))
	}
	fmt.Fprintf(w, "%s: %s\n", c.FullName(), c.Usage)
	section(i18n.T("Usage"), c.UsageText)
	var commands, flags []string
	for _, command := range c.VisibleCommands() {
		commands = append(commands, fmt.Sprintf("%-9s%s", command.Name, command.Usage))
	}
	if len(commands) > 0 {
		section(i18n.T("Commands"), commands...)
	}
	for _, f := range flagsOf(c) {
		name, usage := "--"+strings.Join(f.Names(), ", -"), f.(cli.DocGenerationFlag).GetUsage()
		if parts := strings.Split(usage, "`"); len(parts) == 3 {
			name, usage = name+" "+parts[1], strings.Join(parts, "")
		}
		flags = append(flags, fmt.Sprintf("%-18s%s", name, usage))
	}
	section(i18n.T("Options"), flags...)
	section(i18n.T("Examples"), c.Description)
}

func flagsOf(c *cli.Command) []cli.Flag {
	if c == c.Root() {
		return c.VisibleFlags()
	}
	return append(c.VisibleFlags(), c.VisiblePersistentFlags()...)
}

func flagNames(c *cli.Command) (names []string) {
	for _, f := range flagsOf(c) {
		names = append(names, f.Names()[0])
	}
	return names
}

func usageError(_ context.Context, c *cli.Command, err error, _ bool) error {
	if name, ok := strings.CutPrefix(err.Error(), "flag needs an argument: "); ok {
		return i18n.T("%s needs a value", name)
	}
	name, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	if !unknown {
		return err
	}
	if meant := closest(name, flagNames(c)); meant != "" {
		return i18n.T("there is no option --%s. Did you mean --%s?", name, meant)
	}
	return i18n.T("there is no option --%s; see \"%s --help\"", name, c.FullName())
}

// closest returns the name that word is a slip for, or "".
func closest(word string, names []string) string {
	best, least := "", 1+min(2, (len(word)+1)/3+1)
	for _, name := range names {
		// previous[j] is the number of edits between the letters of word so far and name[:j].
		previous := make([]int, len(name)+1)
		for j := range previous {
			previous[j] = j
		}
		for i := range len(word) {
			row := []int{i + 1}
			for j := range len(name) {
				row = append(row, min(row[j]+1, previous[j+1]+1, previous[j]+int(min(1, word[i]^name[j]))))
			}
			previous = row
		}
		if edits := previous[len(name)]; edits < least && edits < len(name) {
			best, least = name, edits
		}
	}
	return best
}

// complete prints the choices for the word after the arguments. With none, the shell offers files.
func (a *app) complete(_ context.Context, c *cli.Command) {
	last := os.Args[max(0, len(os.Args)-2)]
	choices, takesValue := map[string][]string{
		"--to": formatNames(), "--from": formatNames(), "--encoding": marcio.Encodings(), "--lang": i18n.Codes(),
		"--format": {"text", "json"}, "--schema": nil, "-o": nil, "--output": nil,
	}[last]
	switch schema, err := spec.Load(); {
	case takesValue || err != nil:
	case last == "--ignore":
		choices = schema.Rules()
	case strings.HasPrefix(last, "-") && !slices.Contains(flagNames(c), strings.TrimLeft(last, "-")):
		for _, name := range flagNames(c) {
			choices = append(choices, "--"+name)
		}
	case c.Name == "explain":
		for _, tag := range schema.Tags() {
			choices = append(choices, tag.Code+":"+a.Language.Say(tag.Label))
		}
	case c == c.Root():
		for _, command := range c.VisibleCommands() {
			choices = append(choices, command.Name+":"+command.Usage)
		}
		files, _ := filepath.Glob("[^.]*.*") // the pattern is well formed
		choices = append(choices, slices.DeleteFunc(files, func(name string) bool { return strings.ContainsAny(name, " $`'\"\\;:*?[(<>") })...)
	}
	for _, choice := range choices {
		fmt.Fprintln(a.Stdout, marc.Printable(choice))
	}
}
