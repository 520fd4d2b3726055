package marcjson

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fusha/marc"
	"fusha/marc/internal/notation"
)

// Append appends rec as one line, without a line end.
func Append(dst []byte, rec *marc.Record) ([]byte, error) {
	dst = append(dst, '{')
	leader := slices.IndexFunc(rec.Fields, func(f marc.Field) bool { return f.Kind == marc.Leader })
	if leader >= 0 {
		dst = append(appendString(append(dst, `"leader":`...), rec.Fields[leader].Value), ',')
	}
	dst = append(dst, `"fields":[`...)
	for i := range rec.Fields {
		f := &rec.Fields[i]
		if f.Kind == marc.Comment {
			continue
		}
		if err := writable(i, f, true); err != nil {
			return dst, err
		}
		if i != leader {
			dst = appendField(appendComma(dst), f)
		}
	}
	return append(dst, "]}"...), nil
}

func appendComma(dst []byte) []byte {
	if dst[len(dst)-1] == '[' {
		return dst
	}
	return append(dst, ',')
}

// writable refuses bytes that are no UTF-8 if strict. A file that has them keeps them.
func writable(at int, f *marc.Field, strict bool) error {
	if f.Kind == marc.Unreadable || f.Kind == marc.Comment {
		return notation.StillUnreadable(at)
	}
	err := notation.Shape(at, f)
	if strict && err == nil {
		err = notation.Unicode(at, -1, f.Value+f.Indicators[0]+f.Indicators[1])
	}
	for i := 0; strict && err == nil && i < len(f.Subfields); i++ {
		err = cmp.Or(notation.Unicode(at, i, f.Subfields[i].Code), notation.Unicode(at, i, f.Subfields[i].Value))
	}
	return err
}

func appendField(dst []byte, f *marc.Field) []byte {
	dst = append(appendString(append(dst, '{'), f.Tag), ':')
	if f.Kind != marc.Data {
		return append(appendString(dst, f.Value), '}')
	}
	dst = appendString(append(dst, `{"ind1":`...), f.Indicators[0])
	dst = append(appendString(append(dst, `,"ind2":`...), f.Indicators[1]), `,"subfields":[`...)
	for _, sub := range f.Subfields {
		dst = append(appendString(append(appendComma(dst), '{'), sub.Code), ':')
		dst = append(appendString(dst, sub.Value), '}')
	}
	return append(dst, "]}}"...)
}

var careful = notation.NewByteSet(notation.Controls + `"\`)

func appendString(dst []byte, text string) []byte {
	dst = append(dst, '"')
	for {
		plain := careful.Index(text)
		if dst, text = append(dst, text[:plain]...), text[plain:]; text == "" {
			return append(dst, '"')
		}
		if i := strings.IndexByte(escapeMeanings, text[0]); i >= 0 {
			dst = append(dst, '\\', escapeLetters[i])
		} else {
			dst = fmt.Appendf(dst, `\u%04x`, text[0])
		}
		text = text[1:]
	}
}

// Rewrite implements [notation.Codec].
func (c *Codec) Rewrite(source string, rec *marc.Record) (string, error) {
	strict := notation.StrayByte(source) == ""
	for _, model := range []string{source, c.first} {
		root := (&scanner{text: model}).value(0)
		if list := root.child("fields"); root.whole && list != nil && list.kind == '[' && len(list.children) > 0 {
			return c.rewriteOver(model, &root, rec, model == source, strict)
		}
	}
	for i := range rec.Fields {
		if err := writable(i, &rec.Fields[i], strict); err != nil {
			return "", err
		}
	}
	text, err := Append(nil, rec)
	return string(text), err
}

// rewriteOver puts rec into the layout of model, which is its own source or another record.
func (c *Codec) rewriteOver(model string, root *node, rec *marc.Record, own, strict bool) (string, error) {
	list := root.child("fields").children
	fields, skipped := rec.Fields, 0
	var leader *marc.Field
	if len(fields) > 0 && fields[0].Kind == marc.Leader {
		leader, fields, skipped = &fields[0], fields[1:], 1
	}
	old := slices.DeleteFunc(notation.Parse(c, model).Fields, func(f marc.Field) bool { return f.Kind == marc.Leader })
	splice := notation.Splice{Source: model, Fields: old, Separator: separatorOf(model, list)}
	splice.Render = func(at int, f, was *marc.Field) (string, error) {
		if f.Kind == marc.Leader {
			return "", notation.Misread(at + skipped)
		}
		if err := writable(at+skipped, f, strict); err != nil {
			return "", err
		}
		usable := func(g marc.Field) bool { return g.Kind == f.Kind && (g.Kind != marc.Data || len(g.Subfields) > 0) }
		if i := slices.IndexFunc(old, usable); i >= 0 && (was == nil || !usable(*was)) {
			was = &old[i]
		} else if i < 0 {
			return string(appendField(nil, f)), nil
		}
		return restyle(model[was.Span.Start:was.Span.End], was, f), nil
	}
	inner, err := splice.Apply(fields)
	if err != nil {
		return "", err
	}
	edits := []edit{{marc.Span{Start: list[0].span.Start, End: list[len(list)-1].span.End}, inner}}
	hasLeader := false
	for i := range root.children {
		switch member := &root.children[i]; {
		case member.key == "leader" && leader != nil:
			if hasLeader = true; member.text != leader.Value || member.kind != '"' {
				edits, err = append(edits, replaceString(member.span, leader.Value)), notation.LeaderFits(0, leader.Value)
			}
		case member.key == "leader" && member.kind == '"', member.key != "fields" && !own:
			edits = append(edits, removeMember(root, i))
		}
	}
	if leader != nil && !hasLeader {
		at := root.child("fields").keySpan.Start
		edits = append(edits, edit{marc.Span{Start: at, End: at}, string(appendString([]byte(`"leader":`), leader.Value)) + ","})
	}
	text := apply(model, edits)
	if err == nil && !notation.Parse(c, text).Equal(rec) {
		err = notation.Misread(-1)
	}
	return text, err
}

// restyle writes f in the layout of text, which holds the field was.
func restyle(text string, was, f *marc.Field) string {
	body := &(&scanner{text: text}).value(0).children[0]
	edits := []edit{replaceString(body.keySpan, f.Tag)}
	if f.Kind != marc.Data {
		return apply(text, append(edits, replaceString(body.span, f.Value)))
	}
	subs := body.child("subfields").children
	for i, key := range [2]string{"ind1", "ind2"} {
		if member := body.child(key); member == nil || len(subs) != len(was.Subfields) {
			return string(appendField(nil, f))
		} else if f.Indicators[i] != was.Indicators[i] {
			edits = append(edits, replaceString(member.span, f.Indicators[i]))
		}
	}
	spans := make([]marc.Span, len(subs))
	for i := range subs {
		spans[i] = subs[i].span
	}
	pair := subs[0].children[0]
	inner, _ := notation.SpliceSubfields(text, spans, was, f, separatorOf(text, subs), func(i int) (string, error) {
		line := appendString([]byte(text[spans[0].Start:pair.keySpan.Start]), f.Subfields[i].Code)
		line = appendString(append(line, text[pair.keySpan.End:pair.span.Start]...), f.Subfields[i].Value)
		return string(line) + text[pair.span.End:spans[0].End], nil
	})
	return apply(text, append(edits, edit{marc.Span{Start: spans[0].Start, End: spans[len(spans)-1].End}, inner}))
}

func separatorOf(text string, list []node) string {
	if len(list) > 1 {
		return text[list[0].span.End:list[1].span.Start]
	}
	before := text[:list[0].span.Start]
	return "," + before[len(strings.TrimRight(before, space)):]
}

type edit struct {
	span marc.Span
	text string
}

func replaceString(span marc.Span, value string) edit {
	return edit{span, string(appendString(nil, value))}
}

// removeMember takes the comma on the side of "fields" with it, which always stays.
func removeMember(object *node, i int) edit {
	member := &object.children[i]
	if member.span.Start < object.child("fields").span.Start {
		return edit{span: marc.Span{Start: member.keySpan.Start, End: object.children[i+1].keySpan.Start}}
	}
	return edit{span: marc.Span{Start: object.children[i-1].span.End, End: member.span.End}}
}

func apply(text string, edits []edit) string {
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Compare(a.span.Start, b.span.Start) })
	var out strings.Builder
	at := 0
	for _, e := range edits {
		out.WriteString(text[at:max(at, e.span.Start)])
		out.WriteString(e.text)
		at = max(at, e.span.End)
	}
	return out.String() + text[at:]
}
