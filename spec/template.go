package spec

import (
	"strings"

	"fusha/marc"
)

// NewField returns a field to be filled in, with the subfields that it must have.
func (s *Schema) NewField(tag string) marc.Field {
	def := s.field(tag)
	if strings.HasPrefix(tag, "00") && (def == nil || len(def.subfields) == 0) && (s.title != comarcTitle || def == nil) {
		return marc.Field{Kind: marc.Control, Tag: tag}
	}
	f := marc.Field{Tag: tag, Indicators: [2]string{marc.Blank, marc.Blank}}
	if def == nil || !def.closed || def.subfield("a") != nil {
		f.Subfields = []marc.Subfield{{Code: "a"}}
	}
	for i := 0; def != nil && i < len(def.subfields); i++ {
		if sub := def.subfields[i]; sub.Required && sub.code != "a" || len(f.Subfields) == 0 {
			f.Subfields = append(f.Subfields, marc.Subfield{Code: sub.code})
		}
	}
	if len(f.Subfields) == 0 {
		f.Subfields = []marc.Subfield{{Code: "a"}}
	}
	return f
}

// NewRecord returns a record to be filled in: a monograph in COMARC/B, and the
// required fields in another schema. It may have no fields.
func (s *Schema) NewRecord() *marc.Record {
	rec := &marc.Record{}
	for _, def := range s.all {
		switch t := def.Template; {
		case t != nil:
			f := marc.Field{Tag: def.tag, Indicators: [2]string{t.Indicators[:1], t.Indicators[1:]}}
			for _, sub := range t.Subfields {
				f.Subfields = append(f.Subfields, marc.Subfield{Code: sub[:1], Value: sub[1:]})
			}
			rec.Fields = append(rec.Fields, f)
		case def.Required && def.tag != marc.LeaderTag:
			rec.Fields = append(rec.Fields, s.NewField(def.tag))
		}
	}
	return rec
}
