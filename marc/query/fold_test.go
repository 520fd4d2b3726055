package query

import (
	"math/rand/v2"
	"testing"
	"unicode/utf8"
)

func TestTheTableFoldsAsThePlainWayDoes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 100000 {
		text := ""
		for range r.IntN(5) {
			text += [...]string{string(rune(r.IntN(0x80))), string(rune(r.IntN(0x800))), string(rune(r.IntN(0x3000))), string([]byte{byte(r.IntN(256))})}[r.IntN(7)%4]
		}
		want := ""
		for i, c := range text {
			if _, size := utf8.DecodeRuneInString(text[i:]); c == utf8.RuneError {
				want += text[i : i+size]
			} else {
				want += foldRune(c)
			}
		}
		if got := Fold(text); got != want {
			t.Fatalf("%q folds to %q, want %q", text, got, want)
		}
	}
}
