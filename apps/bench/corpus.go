package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
)

type object = map[string]any

// post returns the values of the nth post: about 4.3 KB of made-up words, which occur by Zipf's law.
func post(n int) object {
	zipf := rand.NewZipf(rand.New(rand.NewPCG(uint64(n), 1)), 1.05, 2, 30_000)
	words := func(count int) string {
		var text strings.Builder
		for range count {
			for rank := zipf.Uint64() + 100; rank > 0; rank /= 80 {
				text.WriteString(string("bcdfghjklmnprstv"[rank%16]) + string("aeiou"[rank/16%5]))
			}
			text.WriteByte(' ')
		}
		return strings.TrimSpace(text.String())
	}
	blocks := make([]object, 8)
	for i := range blocks {
		span := object{"_type": "span", "_key": fmt.Sprint("s", i), "marks": []string{}, "text": words(74)}
		blocks[i] = object{"_type": "block", "_key": fmt.Sprint("b", i), "style": "normal", "markDefs": []string{}, "children": []object{span}}
	}
	return object{"title": words(6), "excerpt": words(24), "content": blocks}
}

func key(n int) string { return fmt.Sprintf("%015d", n) }

func encode(value any) []byte {
	text, _ := json.Marshal(value) // maps, lists and strings always encode
	return text
}

// seed is an EmDash seed with the published posts from one number to before another.
func seed(from, to int, searchable bool) []byte {
	field := func(slug, kind string) object {
		return object{"slug": slug, "label": slug, "type": kind, "searchable": searchable}
	}
	var entries []json.RawMessage
	for n := from; n < to; n++ {
		entries = append(entries, encode(object{"id": key(n), "slug": key(n), "status": "published", "data": post(n)}))
	}
	return encode(object{
		"version": "1", "content": object{"posts": entries},
		"collections": []object{{
			"slug": "posts", "label": "Posts", "supports": []string{"drafts", "revisions"},
			"fields": []object{field("title", "string"), field("excerpt", "text"), field("content", "portableText")},
		}},
	})
}

func writeCorpus(path string, posts int) error {
	var lines []byte
	for n := range posts {
		values := post(n)
		values["id"] = key(n)
		lines = append(append(lines, encode(values)...), '\n')
	}
	return os.WriteFile(path, lines, 0o644)
}
