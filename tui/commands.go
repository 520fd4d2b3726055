package tui

import (
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/tui/internal/caret"
)

// command is one row of the table that drives the keys, the palette, the hint line and the help.
type command struct {
	name    i18n.Text
	binding key.Binding
	run     func(*model)
	// short, if set, puts it among the main keys.
	short i18n.Text
	// also is further English words that the palette finds it by.
	also string
	// movement keeps it out of the palette, anywhere lets it work through a
	// dialog, and needsFile makes it wait for a running save.
	movement, anywhere, needsFile bool
}

// on binds keys. Those after "|" work too, but are not shown.
func on(keys string) key.Binding {
	shown, hidden, _ := strings.Cut(keys, "|")
	return key.NewBinding(key.WithKeys(strings.Fields(shown+hidden)...), key.WithHelp(shown, ""))
}

func moving(to func(caret.Caret, *marc.Record) caret.Caret) func(*model) {
	return func(m *model) { m.moveTo(to(m.caret, m.rec)) }
}

func with(direction int, run func(*model, int)) func(*model) {
	return func(m *model) { run(m, direction) }
}

func commandTable() []command {
	return []command{
		{name: i18n.T("Save"), short: i18n.T("Save"), binding: on("ctrl+s f2"), run: (*model).save, anywhere: true, needsFile: true},
		{name: i18n.T("Quit"), short: i18n.T("Quit"), binding: on("ctrl+q ctrl+c f10"), run: (*model).quit, also: "exit", anywhere: true, needsFile: true},
		{name: i18n.T("New subfield"), short: i18n.T("Subfield"), binding: on("ctrl+d"), run: (*model).startSubfield, also: "add"},
		{name: i18n.T("New field below"), short: i18n.T("Field"), binding: on("enter | ctrl+j"), run: (*model).newField, also: "add"},
		{name: i18n.T("Next problem"), short: i18n.T("Problem"), binding: on("ctrl+n"), run: (*model).nextProblem, needsFile: true},
		{name: i18n.T("Find"), short: i18n.T("Find"), binding: on("ctrl+f"), run: (*model).find, also: "search", needsFile: true},
		{name: i18n.T("Help"), short: i18n.T("Help"), binding: on("f1 ctrl+_"), run: (*model).showHelp},
		{name: i18n.T("All commands"), short: i18n.T("Menu"), binding: on("ctrl+p"), run: (*model).showPalette, movement: true, needsFile: true},
		{name: i18n.T("Undo"), short: i18n.T("Undo"), binding: on("ctrl+z"), run: (*model).undo},
		{name: i18n.T("Redo"), short: i18n.T("Redo"), binding: on("ctrl+y"), run: (*model).redo},
		{name: i18n.T("Apply the offered fix"), short: i18n.T("Fix"), binding: on("ctrl+t"), run: (*model).applyFix},
		{name: i18n.T("List of records"), short: i18n.T("Records"), binding: on("ctrl+l"), run: (*model).listRecords, needsFile: true},
		{name: i18n.T("Go to a record"), short: i18n.T("Go to"), binding: on("ctrl+g"), run: (*model).askGoTo, also: "isbn id number", needsFile: true},
		{name: i18n.T("Replace"), short: i18n.T("Replace"), binding: on("ctrl+r"), run: (*model).askReplace, needsFile: true},
		{name: i18n.T("Cut field"), short: i18n.T("Cut field"), binding: on("ctrl+k"), run: (*model).cutField},
		{name: i18n.T("Put the field back here"), short: i18n.T("Put back"), binding: on("ctrl+u"), run: (*model).putBack, also: "paste"},
		{name: i18n.T("Save as"), run: (*model).saveAs, also: "export convert"},
		{name: i18n.T("Show changes"), run: (*model).showChanges, also: "diff review"},
		{name: i18n.T("Add a variant to this heading"), binding: on("ctrl+w"), run: (*model).addVariant},
		{name: i18n.T("Go to the linked field"), binding: on("ctrl+e"), run: (*model).goToLinked, also: "jump"},
		{name: i18n.T("Choose a tag or value from its list"), binding: on("ctrl+o"), run: (*model).pickValue, also: "pick code"},
		{name: i18n.T("Insert a character"), run: (*model).pickCharacter, also: "special letter non-sort"},
		{name: i18n.T("Next match"), binding: on("f3 ctrl+]"), run: (*model).nextMatch, needsFile: true},
		{name: i18n.T("Summary of problems"), run: (*model).showSummary, also: "findings rule"},
		{name: i18n.T("Records with problems"), run: (*model).listProblems},
		{name: i18n.T("Apply this fix to all of its kind"), run: (*model).applyFixEverywhere, also: "everywhere"},
		{name: i18n.T("Copy field"), run: (*model).copyField, also: "clipboard"},
		{name: i18n.T("Duplicate field"), run: (*model).duplicateField},
		{name: i18n.T("Delete field"), run: (*model).deleteField, also: "remove"},
		{name: i18n.T("Move field up"), binding: on("alt+up"), run: with(-1, (*model).moveField)},
		{name: i18n.T("Move field down"), binding: on("alt+down"), run: with(1, (*model).moveField)},
		{name: i18n.T("Duplicate subfield"), run: (*model).duplicateSubfield},
		{name: i18n.T("Delete subfield"), run: (*model).deleteSubfield, also: "remove"},
		{name: i18n.T("Move subfield left"), binding: on("alt+left"), run: with(-1, (*model).moveSubfield)},
		{name: i18n.T("Move subfield right"), binding: on("alt+right"), run: with(1, (*model).moveSubfield)},
		{name: i18n.T("Split or join at a printed code"), binding: on("f4 ctrl+b"), run: (*model).splitOrJoin, also: "subfield"},
		{name: i18n.T("Add record"), run: (*model).addRecord, also: "new"},
		{name: i18n.T("Duplicate record"), run: (*model).duplicateRecord},
		{name: i18n.T("Delete record"), run: (*model).deleteRecord, also: "remove"},
		{name: i18n.T("Previous record"), binding: on("ctrl+pgup"), run: with(-1, (*model).turn)},
		{name: i18n.T("Next record"), binding: on("ctrl+pgdown"), run: with(1, (*model).turn)},
		{name: i18n.T("All keys"), run: (*model).showKeys},

		{movement: true, name: i18n.T("Left"), binding: on("left | shift+left"), run: moving(caret.Caret.Left)},
		{movement: true, name: i18n.T("Right"), binding: on("right | shift+right"), run: moving(caret.Caret.Right)},
		{movement: true, name: i18n.T("Up"), binding: on("up | shift+up ctrl+up"), run: with(-1, (*model).moveRow)},
		{movement: true, name: i18n.T("Down"), binding: on("down | shift+down ctrl+down"), run: with(1, (*model).moveRow)},
		{movement: true, name: i18n.T("Word left"), binding: on("ctrl+left"), run: moving(caret.Caret.WordLeft)},
		{movement: true, name: i18n.T("Word right"), binding: on("ctrl+right"), run: moving(caret.Caret.WordRight)},
		{movement: true, name: i18n.T("Start of the field"), binding: on("home | shift+home"), run: moving(caret.Caret.Home)},
		{movement: true, name: i18n.T("End of the field"), binding: on("end | shift+end"), run: moving(caret.Caret.End)},
		{movement: true, name: i18n.T("First field"), binding: on("ctrl+home"), run: func(m *model) { m.moveTo(caret.Caret{Part: caret.Value(0)}) }},
		{movement: true, name: i18n.T("Last field"), binding: on("ctrl+end"), run: func(m *model) {
			m.moveTo(caret.Caret{Field: len(m.rec.Fields) - 1}.End(m.rec))
		}},
		{movement: true, name: i18n.T("Next part, or complete $2"), binding: on("tab"), run: (*model).nextPart},
		{movement: true, name: i18n.T("Previous part"), binding: on("shift+tab"), run: func(m *model) { m.moveTo(m.caret.Tab(m.rec, -1)) }},
		{movement: true, name: i18n.T("Scroll up, then previous record"), binding: on("pgup"), run: with(-1, (*model).scrollPage)},
		{movement: true, name: i18n.T("Scroll down, then next record"), binding: on("pgdown"), run: with(1, (*model).scrollPage)},
		{movement: true, name: i18n.T("Delete backwards, or join subfields"), binding: on("backspace | ctrl+h"), run: (*model).backspace},
		{movement: true, name: i18n.T("Delete forwards"), binding: on("delete"), run: func(m *model) { m.edit(erasing, m.caret.Delete) }},
		{movement: true, name: i18n.T("Close or cancel; never discards work"), binding: on("esc"), run: func(m *model) {
			if m.highlight = false; m.draft >= 0 {
				m.leaveField()
			}
		}},
		{movement: true, name: i18n.T("How to paste"), binding: on("ctrl+v"), run: func(m *model) {
			m.tell(i18n.T("Paste with your terminal: Shift+Insert, Ctrl+Shift+V or the right mouse button."))
		}},
	}
}

// commandFor returns the zero command for a key that has none. Typed words never match a key's name.
func (m *model) commandFor(pressed tea.KeyMsg) command {
	for i := 0; i < len(m.commands) && !isTyping(pressed); i++ {
		if key.Matches(pressed, m.commands[i].binding) {
			return m.commands[i]
		}
	}
	return command{}
}

var keyWords = strings.NewReplacer(
	"ctrl+", "Ctrl+", "alt+", "Alt+", "shift+", "Shift+", "pgup", "PgUp", "pgdown", "PgDn", "left", "←", "right", "→", "up", "↑", "down", "↓",
	"home", "Home", "end", "End", "enter", "Enter", "tab", "Tab", "esc", "Esc", "backspace", "Backspace", "delete", "Delete")

// shownKeys returns a command's keys as they are printed on a keyboard.
func shownKeys(c command) (names []string) {
	for name := range strings.FieldsSeq(c.binding.Help().Key) {
		if name = keyWords.Replace(name); name[0] == 'f' || name[len(name)-2] == '+' {
			name = strings.Replace(strings.ToUpper(name), "CTRL", "Ctrl", 1)
		}
		names = append(names, name)
	}
	return names
}

func (m *model) keyNames(c command) string {
	return m.theme.Plain.Replace(strings.Join(shownKeys(c), ", "))
}
