package app_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

const (
	atScale    = 100_000
	vocabulary = 30_000
)

// word is the nth commonest of a made-up language.
func word(n uint64) string {
	var letters []byte
	for n += 100; n > 0; n /= 80 {
		letters = append(letters, "bcdfghjklmnprstv"[n%16], "aeiou"[n/16%5])
	}
	return string(letters) + "x"
}

// stock writes published entries as the service would, but past its checks, which take most of the time.
// Each has 120 words by Zipf's law, one of 20 categories, one of 1,000 tags, and a point in ten degrees square.
func stock(b *testing.B, s *apitest.Server, admin apitest.Client) {
	admin.Collection("posts", `title string "searchable":true`, `body text "searchable":true`, "at geo")
	terms := func(taxonomy string, count int) (ties []contracts.Tie) {
		for n := range count {
			ties = append(ties, contracts.Tie{Label: taxonomy, Target: admin.OK("POST /api/taxonomies/"+taxonomy+"/terms", `{"label":"t%d"}`, n).Text("term.id")})
		}
		return ties
	}
	categories, tags, random := terms("category", 20), terms("tag", 1000), rand.New(rand.NewPCG(1, 1))
	zipf := rand.NewZipf(random, 1.05, 2, vocabulary)
	text := func(length int) []byte {
		return contracts.JSONString(strings.Join(contracts.Map(make([]int, length), func(int) string { return word(zipf.Uint64()) }), " "))
	}
	c, err := s.Schema.Collection(b.Context(), s.Operator("default"), "posts")
	for start := 0; err == nil && start < atScale; start += 1000 {
		err = s.Content.InSite(b.Context(), c.SiteID, func(ctx context.Context) (err error) {
			for n := start; err == nil && n < start+1000; n++ {
				id, at := contracts.NewID(), s.Content.Now().Add(time.Duration(n-atScale)*time.Minute)
				e := contracts.Entry{
					ID: id, Slug: contracts.NullString(fmt.Sprint("post-", n)), Status: contracts.Published, Locale: "en", TranslationGroup: id, Version: 1,
					CreatedAt: at, UpdatedAt: at, PublishedAt: at, LiveUpdatedAt: at,
					Data: contracts.Data{"title": text(6), "body": text(120), "at": fmt.Appendf(nil, `{"lat":%f,"lng":%f}`, 45+10*random.Float64(), 10*random.Float64())},
				}
				err = errors.Join(s.Content.Entries.Insert(ctx, c, e), s.Content.Emit(ctx, contracts.EntryChanged{Entry: e, Schema: c}),
					s.Taxonomies.Ties.Set(ctx, c, e, []contracts.Tie{categories[random.IntN(20)], tags[random.IntN(1000)]}))
			}
			return err
		})
	}
	if err != nil {
		b.Fatal(err)
	}
}

// BenchmarkAt100000Entries reports each request's median, and its ratio to that of the first page.
func BenchmarkAt100000Entries(b *testing.B) {
	const list, adminList = "/api/public/content/posts?", "/api/content/posts?includeTranslations=true&"
	apitest.BenchmarkOnBoth(b, func(b *testing.B, s *apitest.Server) {
		s = s.With(apitest.Settings{"cache-mb": "0"})
		admin := s.Admin()
		if stock(b, s, admin); s.Database().Dialect == db.Postgres {
			// As autovacuum would have, which the tests' server runs without.
			if _, err := s.Database().Writer().ExecContext(b.Context(), "VACUUM ANALYZE"); err != nil {
				b.Fatal(err)
			}
		}
		var cursor string
		for range 999 {
			cursor = admin.OK("GET " + list + "cursor=" + cursor).Text("nextCursor")
		}
		var firstPage time.Duration
		for _, c := range [][2]string{
			{"first-page", list}, {"page-1000-by-cursor", list + "cursor=" + cursor}, {"page-1000-by-number", "/api/content/posts?page=1000"},
			{"category", list + "term[category]=t3"}, {"tag", list + "term[tag]=t3"},
			{"radius-10km", list + "near=50,5&radius=10000"}, {"radius-100km", list + "near=50,5&radius=100000"},
			{"search-rare", "/api/public/search?q=" + word(20_000)}, {"search-usual", "/api/public/search?q=" + word(500)},
			{"search-two-words", "/api/public/search?q=" + word(50) + "+" + word(80)}, {"search-commonest", "/api/public/search?q=" + word(0)},
			{"admin-list", adminList + "orderBy=updatedAt"}, {"admin-last-page", adminList + "orderBy=updatedAt&page=2000"},
			{"admin-by-title", adminList + "orderBy=title&order=asc"}, {"admin-title-search", adminList + "orderBy=updatedAt&q=" + word(500)},
			{"admin-dashboard", "/api/entries?limit=10"}, {"admin-palette", "/api/entries?limit=8&q=post-7777"},
			{"list-by-word", list + "q=" + word(500)},
		} {
			b.Run(c[0], func(b *testing.B) {
				var times []time.Duration
				for b.Loop() {
					start := time.Now()
					reply := admin.Do("GET " + c[1])
					if times = append(times, time.Since(start)); reply.Text("items.0.id") == "" {
						b.Fatal(reply.Body)
					}
				}
				slices.Sort(times)
				median := times[len(times)/2]
				firstPage = cmp.Or(firstPage, median)
				b.ReportMetric(float64(median)/1e6, "median-ms")
				b.ReportMetric(float64(median)/float64(firstPage), "x-first-page")
			})
		}
	})
}
