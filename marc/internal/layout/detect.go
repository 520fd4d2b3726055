package layout

import (
	"errors"
	"io"
	"strings"

	"fusha/marc"
	"fusha/marc/i18n"
	"fusha/marc/internal/aleph"
	"fusha/marc/internal/charset"
	"fusha/marc/internal/line"
	"fusha/marc/internal/marcxml"
	"fusha/marc/internal/mrk"
	"fusha/marc/internal/notation"
)

// SampleSize is how much of a file [Detect] needs.
const SampleSize = 128 << 10

// Sample reads the start of a file.
func Sample(r io.Reader) (string, error) {
	buf := make([]byte, SampleSize)
	n, err := notation.Fill(r, buf)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return notation.Own(buf[:n]), err
}

// Options overrule what [Detect] would find. Each may be left empty.
type Options struct {
	Format, Encoding string
	Codes            line.Codes
}

// EncodingError says that the user must name a file's encoding.
type EncodingError struct {
	// Readings are the possible encodings, the most likely first.
	Readings []Reading
}

// Reading is some of a file's own words as one encoding reads them.
type Reading struct{ Encoding, Preview string }

// Text returns the error's message.
func (e *EncodingError) Text() i18n.Text {
	best := e.Readings[0]
	return i18n.T("the file is not UTF-8. With --encoding %s it reads \"%s\"; --encoding utf-8 keeps the bytes as they are", best.Encoding, best.Preview)
}

func (e *EncodingError) Error() string { return e.Text().String() }

// Detect recognises a file by its first [SampleSize] bytes.
func Detect(sample string, o Options) (*Layout, error) {
	l := &Layout{Charset: charset.Marked(sample), chosen: o.Encoding != ""}
	var err error
	if o.Format != "" {
		if l.Format, err = Named(o.Format); err != nil {
			return nil, err
		}
	}
	if l.chosen {
		named, err := charset.Named(o.Encoding)
		if err != nil {
			return nil, err
		}
		// A mark knows the byte order better, and "utf-16" names none.
		if l.Charset == nil || !l.Charset.Wide() || !named.Wide() {
			l.Charset = named
		}
	}
	if kind := binaryKind(sample); !kind.IsZero() {
		return nil, unknown(kind)
	}
	text := sample
	if l.Charset != nil && l.Charset.Wide() {
		text = l.Charset.Decode(sample)
	}
	if l.Format == nil {
		if l.Format, err = recognise(strings.TrimPrefix(text, notation.BOM), o.Codes); err != nil {
			return nil, err
		}
	}
	if l.Charset == nil || !l.chosen && l.Charset == charset.UTF8 && !charset.MostlyUTF8(sample) {
		if l.Charset, err = encodingOf(sample, l.Format); err != nil {
			return nil, err
		}
	}
	if l.outer = l.Charset; l.Format == ISO2709 {
		if l.outer = charset.UTF8; l.Charset.Wide() {
			return nil, i18n.T("this ISO 2709 file was saved as UTF-16 text, which spoils its lengths; save it as UTF-8 to read it")
		}
	}
	text = l.Text(sample)
	l.codec = l.Format.codec(text, l.Charset, o.Codes)
	l.Notices = notices(text, l)
	return l, nil
}

func notices(text string, l *Layout) []i18n.Text {
	var found []i18n.Text
	if l.Format == ISO2709 && l.codec.Separator() != "" {
		found = append(found, i18n.T("There are line breaks between the records. Saving keeps them."))
	}
	if before, _, _ := strings.Cut(text, "<"); l.Format == XML && !l.IsPlainGap(l.Raw(before)) {
		found = append(found, i18n.T("There is text before the XML starts. Saving keeps it; converting does not."))
	}
	if l.Format == MRK && mnemonic().MatchString(text) {
		found = append(found, i18n.T("Names in braces, such as {acute}, spell MARC-8 characters. They are kept as they are."))
	}
	return found
}

var (
	mnemonic       = notation.Pattern(`\{(acute|grave|uml|caron|cedil|circ|tilde)\}`)
	xmlStart       = notation.Pattern(`\A\s*<[?!\w]|(?m)^<(\?xml|(\w+:)?(collection|record)[ >])`)
	xmlDeclaration = notation.Pattern(`\A\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)`)
	jsonStart      = notation.Pattern(`\A\s*(\{\s*["}]|\[\s*[\[\]{"\d])|(?m)^[\[{]\s*\{?\s*"(leader|fields)"`)
	directoryEnd   = notation.Pattern(`\d{9}\x1e`)
	bracketField   = notation.Pattern(`(?m)^\d{3} .. \[\w\]`)
	mistypedField  = notation.Pattern(`(?m)^\d\d.{0,10}[$‡ǂ][a-z]|^\d{3} [ #\d]{2} \S`)
)

func recognise(text string, codes line.Codes) (*Format, error) {
	start := text[:min(len(text), 2<<10)]
	switch {
	case strings.Trim(text, " \t\r\n\x1a") == "":
		return Line, nil
	case strings.Contains(text, "\x1e") && (directoryEnd().MatchString(text) || strings.Contains(text, "\x1e\x1d")),
		len(text) > notation.LeaderSize && notation.IsDigits(text[:5]) && notation.IsDigits(text[notation.LeaderSize:]):
		return ISO2709, nil
	case strings.Count(start, "\x1f") > 4 && strings.Count(start, "\x1e") > 1:
		return nil, unknown(i18n.T("BISIS separator text"))
	case strings.Contains(start, "<") && xmlStart().MatchString(start):
		return XML, refuseOtherXML(text)
	case strings.ContainsAny(start, "{[") && jsonStart().MatchString(start):
		if !strings.Contains(text, `"fields"`) && !strings.Contains(text, `"leader"`) && strings.Trim(text, "[] \t\r\n") != "" {
			return nil, unknown(i18n.T("JSON of another kind"))
		}
		return JSON, nil
	case strings.Contains(start, "[") && len(bracketField().FindAllString(start, 2)) == 2:
		return nil, unknown(i18n.T("BISIS bracket text"))
	}
	return recogniseLines(text[:min(len(text), 8<<10)], codes)
}

// recogniseLines picks the format that reads the most lines as fields.
func recogniseLines(text string, codes line.Codes) (*Format, error) {
	var mrkLines, alephLines, plainLines int
	for lines := notation.NewLines(text); lines.More(); {
		if next := lines.Next(); mrk.IsField(next) {
			mrkLines++
		} else if aleph.IsField(next) {
			alephLines++
		}
	}
	for _, f := range notation.Parse(line.New("", codes), text).Fields {
		if f.Kind == marc.Leader || f.Kind <= marc.Control && notation.IsDigits(f.Tag) {
			plainLines++
		}
	}
	switch most := max(mrkLines, alephLines, plainLines); {
	case most > 0 && most == mrkLines:
		return MRK, nil
	case most > 0 && most == alephLines:
		return Aleph, nil
	case strings.Count(text, "\x00") > len(text)/100:
		return nil, unknown(i18n.T("binary data"))
	case most > 0 || mistypedField().MatchString(text):
		return Line, nil
	case isTable(text):
		return nil, unknown(i18n.T("a table saved from a spreadsheet"))
	}
	return nil, unknown(i18n.T("plain text"))
}

// isTable reports whether the first two lines have the same number of some separator.
func isTable(text string) bool {
	lines := notation.NewLines(text)
	header, row := lines.Next(), lines.Next()
	for _, separator := range [...]string{",", ";", "\t"} {
		if n := strings.Count(header, separator); n > 0 && strings.Count(row, separator) >= n {
			return true
		}
	}
	return false
}

func refuseOtherXML(text string) error {
	c := marcxml.New(text)
	switch root := c.Root(); {
	case strings.Contains(text, "&lt;datafield") && !strings.Contains(text, "<datafield"):
		return i18n.T("the records in this response are packed as strings; ask the server for recordPacking=xml")
	case strings.EqualFold(root, "html"):
		return unknown(i18n.T("a web page"))
	case c.HasRecord() && (strings.Contains(text, "field") || strings.Contains(text, "leader") || root == "record"),
		root == "collection" && strings.Count(text, "<") < 6:
		return nil
	default:
		return unknown(i18n.T("XML of another kind (<%s>)", root))
	}
}

func binaryKind(sample string) i18n.Text {
	has := func(marks ...string) bool {
		for _, mark := range marks {
			if strings.HasPrefix(sample, mark) {
				return true
			}
		}
		return false
	}
	switch {
	case has("\x1f\x8b"):
		return i18n.T("compressed with gzip (unpack it first)")
	case has("BZh9", "\xfd7zXZ", "\x28\xb5\x2f\xfd", "7z\xbc\xaf", "Rar!"):
		return i18n.T("a compressed archive (unpack it first)")
	case has("%PDF"):
		return i18n.T("a PDF document")
	case has("PK\x03\x04"):
		return i18n.T("a spreadsheet, an office document or a ZIP archive")
	case has("\xd0\xcf\x11\xe0", `{\rtf`):
		return i18n.T("a spreadsheet or an office document")
	case has("\x89PNG", "\xff\xd8\xff", "GIF8"):
		return i18n.T("a picture")
	case has("\xff\xfe\x00\x00", "\x00\x00\xfe\xff"):
		return i18n.T("UTF-32 text (save it as UTF-8)")
	}
	return i18n.Text{}
}

func unknown(kind i18n.Text) error {
	return i18n.T("no records found: it seems to be %s. Fusha reads line format, ISO 2709, MARCXML, .mrk, Aleph sequential and MARC-in-JSON", kind)
}

// encodingOf decides for a file that has no byte-order mark.
func encodingOf(sample string, format *Format) (*charset.Charset, error) {
	if format != XML && notation.ValidUTF8(sample) && !strings.Contains(sample, "\x1b") {
		return charset.UTF8, nil
	}
	valid, invalid := charset.Census(sample)
	if m := xmlDeclaration().FindStringSubmatch(sample[:min(len(sample), 200)]); m != nil && format == XML {
		switch declared, err := charset.Named(m[1]); {
		case err != nil && valid+invalid > 0:
			return nil, i18n.T("the XML declares the encoding %q, which Fusha does not read", m[1])
		case err != nil || !declared.Recodes() || declared.Wide():
		case valid > 0 && invalid == 0:
			return nil, i18n.T("the XML declares %[1]s, but its text is UTF-8; choose with --encoding utf-8 or --encoding %[1]s", declared.Name)
		default:
			return declared, nil
		}
	}
	// MARC-8 switches scripts with escapes, and may need no byte beyond ASCII.
	if charset.MostlyUTF8(sample) && (valid > 0 || !strings.Contains(sample, "\x1b")) {
		return charset.UTF8, nil
	}
	codec := format.codec(sample, charset.UTF8, nil)
	first := codec.Split(sample, true)
	declared := declaredCharset(notation.Parse(codec, sample[first.Start:first.End]))
	switch {
	case declared == charset.ISO5426 || declared == charset.MARC8 && charset.CouldBeMARC8(sample):
		return declared, nil
	case invalid == 0:
		return charset.UTF8, nil
	}
	var unsure EncodingError
	for _, c := range append(charset.Likely(sample), charset.UTF8) {
		unsure.Readings = append(unsure.Readings, Reading{c.Name, c.Preview(sample)})
	}
	return nil, &unsure
}
