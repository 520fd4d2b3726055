package tui

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"fusha/marc/document"
	"fusha/marc/i18n"
	"fusha/marc/marcio"
	"fusha/tui/internal/caret"
)

// saving is a save that is running. Typing goes on meanwhile, unless it is exclusive.
type saving struct {
	task
	job       *document.Saving
	exclusive bool
}

func (m *model) save() { m.saveThen(nil) }

// saveThen saves to the document's own file, and then does something if that went well.
func (m *model) saveThen(then func()) {
	status := m.doc.Status()
	m.readOnly = m.doc.ReadOnly()
	switch {
	case m.unborn && !status.Exists && status.Unsaved == 0:
		m.tell(i18n.T("Nothing has been typed yet, so there is nothing to save."))
	case m.readOnly && status.Unsaved > 0:
		m.askSaveAs(i18n.T("The file is read-only. Save as"), then, nil)
	default:
		m.saveTo(document.Target{}, then, nil)
	}
}

// saveTo calls ifChanged, if given, in place of offering a merge.
func (m *model) saveTo(target document.Target, then, ifChanged func()) {
	m.leaveRecord()
	m.begun, m.run = -1, single
	ctx, cancel := context.WithCancel(context.Background())
	s := &saving{job: m.doc.StartSave(target), exclusive: target.Format != "" || then != nil}
	s.cancel, s.started, m.saving = cancel, time.Now(), s
	done := make(chan error, 1)
	// Started at once rather than as a command, so that a hang-up cannot come between the key and the save.
	m.saves.Go(func() { done <- s.job.Run(ctx) })
	m.queue(func() tea.Msg {
		err := <-done
		cancel()
		return later(func() {
			m.saving = nil
			switch refused, isRefusal := errors.AsType[*document.UnwritableError](err); {
			case err == nil:
				m.saved(target, then)
			case errors.Is(err, document.ErrChanged) && ifChanged != nil:
				ifChanged()
			case errors.Is(err, document.ErrChanged):
				m.reconcile(func() { m.saveTo(target, then, nil) })
			case isRefusal:
				m.showRefusal(refused)
			case errors.Is(err, context.Canceled):
				m.warn(i18n.T("Not saved: cancelled. The file is as it was."))
			default:
				m.warn(i18n.T("Not saved: %s. Your edits are safe here; Ctrl+P offers Save as.", err))
			}
		})
	})
}

func (m *model) saved(target document.Target, then func()) {
	if _, done, err := m.survey.progress(); !done || err != nil || target.Format != "" {
		m.restartSurvey()
	}
	if stored, err := m.doc.Snapshot().Record(m.at); err == nil {
		before := m.findings
		m.present(stored)
		m.survey.replace(m.at, before, m.findings)
	}
	if target.Path != "" {
		m.others = nil
	}
	m.readOnly = m.doc.ReadOnly()
	m.confirm(i18n.T("Saved %s.", m.doc.Status().Path))
	if then != nil {
		then()
	}
}

func (m *model) showRefusal(refused *document.UnwritableError) {
	if fault := refused.Fault; (refused.At == m.at || m.turnTo(refused.At)) && fault.Field >= 0 {
		to := caret.Caret{Field: m.shown(fault.Field)}
		if fault.Subfield >= 0 {
			to.Part = caret.Value(fault.Subfield)
		}
		m.moveTo(to)
	}
	m.warn(i18n.T("Not saved: %s", refused))
}

func (m *model) saveAs() { m.askSaveAs(i18n.T("Save as"), nil, nil) }

func (m *model) askSaveAs(title i18n.Text, then, ifChanged func()) {
	status := m.doc.Status()
	// The first choice follows the name's ending.
	formats, chosen := append([]marcio.Format{""}, marcio.Formats()...), 0
	formatFor := func(path string) marcio.Format {
		if named := marcio.FormatOf(path); chosen == 0 && named != status.Format && named != marcio.FormatOf(status.Path) {
			return named
		}
		return formats[chosen]
	}
	p := m.prompt(title, i18n.Text{}, func(path string) {
		if path = strings.TrimSpace(path); path == "" {
			return
		}
		if rest, ok := strings.CutPrefix(path, "~/"); ok {
			path = filepath.Join(m.getenv("HOME"), rest)
		}
		target := document.Target{Path: path, Format: formatFor(path)}
		save := func() { m.saveTo(target, then, ifChanged) }
		if _, err := os.Lstat(path); err != nil || path == status.Path {
			save()
			return
		}
		m.ask(&question{title: i18n.T("%s exists. Replace it?", path), answers: []answer{
			{i18n.T("&No, choose another name"), func() { m.askSaveAs(title, then, ifChanged) }},
			{i18n.T("&Yes"), save},
		}})
	})
	p.switchLabel, p.onSwitch = i18n.T("Format"), func() { chosen = (chosen + 1) % len(formats) }
	p.explain = func(path string) i18n.Text {
		if format := formatFor(path); format != "" {
			return i18n.T("Format: %s, in UTF-8. Undo starts afresh in the new file.", format)
		}
		return i18n.T("Format: as now (%s, %s). An ending such as .xml or .mrc chooses another.", status.Format, status.Encoding)
	}
}

func (m *model) quit() {
	leave := func() { m.queue(tea.Quit) }
	unsaved := m.doc.Status().Unsaved
	if unsaved == 0 {
		leave()
		return
	}
	m.ask(&question{
		title: i18n.N(unsaved, "%d record has unsaved edits. Save before quitting?", "%d records have unsaved edits. Save before quitting?", unsaved),
		answers: []answer{
			{i18n.T("&Save"), func() { m.saveThen(leave) }},
			{i18n.T("&Discard"), func() {
				m.discard = true
				leave()
			}},
		},
	})
}
