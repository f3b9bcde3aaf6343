package fulltext

import (
	"hash/maphash"
	"strings"
	"sync/atomic"

	"github.com/kljensen/snowball/english"
)

type stemmed struct{ word, stem string }

// Stemming is most of the cost of indexing, and most words have come before. Each word has one slot, and the latest keeps it.
var (
	recentStems [1 << 15]atomic.Pointer[stemmed]
	slotSeed    = maphash.MakeSeed()
)

// stem is English. For another language's word it is at worst a token that nobody asks for.
func stem(word string) string {
	if !isASCII(word) {
		return word
	}
	slot := &recentStems[maphash.String(slotSeed, word)%uint64(len(recentStems))]
	known := slot.Load()
	if known == nil || known.word != word {
		word = strings.Clone(word) // it may be part of a long text
		known = &stemmed{word, english.Stem(word, true)}
		slot.Store(known)
	}
	return known.stem
}
