package notation

import (
	"math/rand/v2"
	"testing"
	"unicode/utf8"
)

func TestValidUTF8AgreesWithTheStandardLibrary(t *testing.T) {
	r, edges := rand.New(rand.NewPCG(1, 2)), []byte("a\x7f\x80\x8f\x90\x9f\xa0\xbf\xc0\xc2\xdf\xe0\xe1\xed\xef\xf0\xf1\xf4\xf5")
	for range 500000 {
		text := make([]byte, r.IntN(7))
		for i := range text {
			text[i] = edges[r.IntN(len(edges))]
		}
		if ValidUTF8(string(text)) != utf8.Valid(text) {
			t.Fatalf("%q", text)
		}
	}
}
