package tui

import "fusha/tui/internal/caret"

// place is a row of the record, counted within its field, so that only the
// fields on the screen ever need to be laid out.
type place struct{ field, row int }

func (m *model) rowCount(field int) int { return len(m.fieldRows(field)) }

// advance moves by rows, and stops at either end of the record. P may be in a field that has since gone.
func (m *model) advance(p place, rows int) place {
	p = place{min(p.field, len(m.rec.Fields)-1), p.row + rows}
	for p.row < 0 && p.field > 0 {
		p.field--
		p.row += m.rowCount(p.field)
	}
	for count := m.rowCount(p.field); p.row >= count; count = m.rowCount(p.field) {
		if p.field == len(m.rec.Fields)-1 {
			return place{p.field, count - 1}
		}
		p.field, p.row = p.field+1, p.row-count
	}
	return place{p.field, max(0, p.row)}
}

func (p place) before(other place) bool {
	return p.field < other.field || p.field == other.field && p.row < other.row
}

// caretPlace returns the caret's row and column.
func (m *model) caretPlace() (place, int) {
	for i, r := range m.fieldRows(m.caret.Field) {
		column := 0
		for _, c := range r.cells {
			if c.part == m.caret.Part && c.offset == m.caret.Offset {
				return place{m.caret.Field, i}, column
			}
			column += c.width
		}
	}
	return place{field: m.caret.Field}, 0
}

func (m *model) lastVisible() place { return m.advance(m.top, m.recordHeight()-1) }

func (m *model) lastRow() place {
	field := len(m.rec.Fields) - 1
	return place{field, m.rowCount(field) - 1}
}

// scrollToCaret keeps the caret and its findings in sight. It scrolls in jumps,
// since scrolling by one line costs as many bytes as by a page.
func (m *model) scrollToCaret() {
	height := m.recordHeight()
	m.top = m.advance(m.top, 0)
	here, _ := m.caretPlace()
	end := place{here.field, min(m.rowCount(here.field)-1, here.row+height/2)}
	if here.before(m.top) || m.lastVisible().before(end) {
		m.top = m.advance(here, -(height-1)/3)
	}
	if m.top != (place{}) && m.lastVisible().field == len(m.rec.Fields)-1 {
		if lowest := m.advance(m.lastRow(), 1-height); lowest.before(m.top) && !here.before(lowest) {
			m.top = lowest
		}
	}
}

// caretIn returns the caret nearest to a column of a row, or false for a finding's row.
func (m *model) caretIn(p place, column int) (caret.Caret, bool) {
	to, found, at := caret.Caret{Field: p.field}, false, 0
	for _, c := range m.fieldRows(p.field)[p.row].cells {
		// From a value, Up and Down stay among the values: typing on a code would overwrite it.
		stop := c.part != noPart && (c.part.IsValue() || !m.caret.Part.IsValue() || !found)
		if stop && (at <= column || !found || m.caret.Part.IsValue() && !to.Part.IsValue()) {
			to.Part, to.Offset, found = c.part, c.offset, true
		}
		at += c.width
	}
	return to, found
}

// moveNear puts the caret in the first row from p on, in a direction, that can take it.
func (m *model) moveNear(p place, direction int) {
	column := m.column
	if column < 0 {
		_, column = m.caretPlace()
	}
	for {
		if to, ok := m.caretIn(p, column); ok {
			m.moveTo(to)
			m.column = column
			return
		}
		next := m.advance(p, direction)
		if next == p {
			return
		}
		p = next
	}
}

func (m *model) moveRow(direction int) {
	here, _ := m.caretPlace()
	if next := m.advance(here, direction); next != here {
		m.moveNear(next, direction)
	}
}

func (m *model) scrollPage(direction int) {
	if direction < 0 && m.top == (place{}) || direction > 0 && m.lastVisible() == m.lastRow() {
		m.turn(direction)
		return
	}
	m.leaveField()
	top := m.advance(m.top, direction*max(1, m.recordHeight()-2))
	from := m.caret
	if m.moveNear(top, 1); m.caret == from && direction > 0 {
		m.turn(direction) // only findings are left below
		return
	}
	m.top = top
}
