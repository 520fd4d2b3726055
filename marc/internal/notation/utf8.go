package notation

// ValidUTF8 is [unicode/utf8.ValidString] without a branch for each character,
// which makes it several times faster on text that mixes scripts. A state is a
// shift, and the row of a byte holds the next state for each.
func ValidUTF8(text string) bool {
	state := uint64(whole)
	for ; len(text) >= 4; text = text[4:] {
		state = utf8Rows[text[0]] >> (state & 63)
		state = utf8Rows[text[1]] >> (state & 63)
		state = utf8Rows[text[2]] >> (state & 63)
		state = utf8Rows[text[3]] >> (state & 63)
	}
	for i := range len(text) {
		state = utf8Rows[text[i]] >> (state & 63)
	}
	return state&63 == whole
}

const (
	invalid = 6 * iota
	whole
	lacksOne
	lacksTwo
	lacksThree
	// After these first bytes, the second has a narrower range.
	afterE0
	afterED
	afterF0
	afterF4
)

var utf8Rows = func() (rows [256]uint64) {
	for _, t := range [][4]uint64{
		{whole, 0x00, 0x7f, whole}, {whole, 0xc2, 0xdf, lacksOne},
		{whole, 0xe0, 0xe0, afterE0}, {whole, 0xe1, 0xec, lacksTwo}, {whole, 0xed, 0xed, afterED}, {whole, 0xee, 0xef, lacksTwo},
		{whole, 0xf0, 0xf0, afterF0}, {whole, 0xf1, 0xf3, lacksThree}, {whole, 0xf4, 0xf4, afterF4},
		{lacksOne, 0x80, 0xbf, whole}, {lacksTwo, 0x80, 0xbf, lacksOne}, {lacksThree, 0x80, 0xbf, lacksTwo},
		{afterE0, 0xa0, 0xbf, lacksOne}, {afterED, 0x80, 0x9f, lacksOne}, {afterF0, 0x90, 0xbf, lacksTwo}, {afterF4, 0x80, 0x8f, lacksTwo},
	} {
		from, low, high, to := t[0], t[1], t[2], t[3]
		for b := low; b <= high; b++ {
			rows[b] |= to << from
		}
	}
	return rows
}()
