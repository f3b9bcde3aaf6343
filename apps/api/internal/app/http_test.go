package app_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"
	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestBadBodiesAreRefusedByNameAndStoreNothing(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "title string", "extra json")
		nested := func(levels int) string {
			return `{"data":{"extra":` + strings.Repeat("[", levels-2) + strings.Repeat("]", levels-2) + `}}`
		}
		const create = "POST /api/content/posts"
		for body, path := range map[string]string{
			`{"data":{"title":"a\u0000b"}}`:           "title",
			"{\"data\":{\"title\":\"caf\xe9\"}}":      "title",
			`{"data":{"extra":{"a":["\ud800"]}}}`:     "extra.a.0",
			`{"slug":"a\u0000","data":{}}`:            "slug",
			`{"slug":7,"data":{}}`:                    "slug",
			`{"slug":"ok","SLUG":7,"data":{}}`:        "slug",
			`{"data":[]}`:                             "data",
			`{"data":null}`:                           "data",
			`{}`:                                      "data",
			`[]`:                                      "",
			`null`:                                    "",
			`{"data":{"_slug":"x"}}`:                  "_slug",
			`{"data":{"a\"; DROP TABLE x; --":1}}`:    `a"; DROP TABLE x; --`,
			`{"data":{},"createdAt":"yesterday"}`:     "createdAt",
			`{"data":{},"locale":"not a locale"}`:     "locale",
			`{"data":{},"status":"published"}`:        "status",
			`{"data":{},"taxonomies":{"tag":["go"]}}`: "taxonomies.tag.0",
			nested(101):                               "extra.0.0.0.0.0.0",
		} {
			admin.Do(create, body).Invalid(path)
		}
		for _, body := range []string{``, `{"data":`, `{"data":{}} x`, `title=x`} {
			admin.Do(create, body).Refused(400, "INVALID_JSON")
		}
		admin.Do(create, `{"data":{"title":"`+strings.Repeat("x", 8<<20)+`"}}`).Refused(413, "PAYLOAD_TOO_LARGE", "body")
		admin.Field("posts", `n integer "sortOrder":1e30`).Invalid("sortOrder")
		admin.OK("GET /api/content/posts").Has("total", "0")

		admin.OK(create, nested(100))
		admin.OK(create, "\ufeff"+`{"data":{"title":"Marked"},"unknown":1}`).Has("item.data", `{"title":"Marked"}`)
		admin.With("Content-Type", "application/x-www-form-urlencoded").OK(create, `{"data":{}}`)
		large := admin.Create("posts", `{"data":{"extra":"`+strings.Repeat("x", 7<<20)+`"}}`)
		admin.Do("PUT "+large, `{"data":{"title":"`+strings.Repeat("x", 2<<20)+`"}}`).Invalid("data")
	})
}

func TestBadTextInAnyParameterIsRefused(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		client := s.Owner()
		browser, ours := s.Session(client), furnish(s, client, "posts", "ours")
		ours["{site}"] = "default"
		for route, a := range routeTable() {
			for _, name := range regexp.MustCompile(`\{(\w+)\}`).FindAllStringSubmatch(route, -1) {
				for _, bad := range []string{"a%00", "caf%E9"} {
					ours.request(browser, strings.Replace(route, name[0], bad, 1), a).Invalid(name[1])
				}
				if reply := ours.request(browser, strings.Replace(route, name[0], "x'%22%3F;--", 1), a); name[1] == "version" {
					reply.Invalid("version")
				} else if reply.Status != 404 {
					t.Errorf("%s with quotes for %s: got %d %s", route, name[0], reply.Status, reply.Body)
				}
			}
		}
		client.Do("GET /api/content/posts?q=%00").Invalid("q")
		client.Do("GET /api/content/posts?q=100%").Invalid("q")
		client.Do("GET /api/audit?actorId=%FF").Invalid("actorId")
		client.Do("GET /api/content/posts?limit=ten").Invalid("limit")
		client.With("X-Pilcrow-Site", "\xff").Do("GET /api/site").Refused(404, "SITE_NOT_FOUND")
	})
}

func TestEveryFailureIsInTheEnvelope(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Do("GET /api/nothing").Missing()
		admin.Do("GET /_emdash/api/nothing").Missing()
		admin.Do("PATCH /api/settings").Refused(405, "METHOD_NOT_ALLOWED")

		s.Handler.GET("/panic", func(echo.Context) error { panic("private detail") })
		s.Exec("DROP TABLE _pilcrow_settings")
		for _, request := range []string{"GET /panic", "GET /api/settings"} {
			reply := admin.Do(request).Refused(500, "INTERNAL_ERROR")
			if strings.Contains(reply.Body, "private") || strings.Contains(reply.Body, "_pilcrow") || !contracts.IsID(reply.Header.Get("X-Request-Id")) {
				t.Errorf("%s: got %v %s", request, reply.Header, reply.Body)
			}
		}
	})
}

func TestEmDashPathsReachTheSameRoutes(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.OK("GET /_emdash/api/health").Has("status", `"ok"`)
		admin.OK("GET /_emdash/api/admin/api-tokens").Has("items.#", "1")
		if cache := admin.OK("GET /_emdash/api/auth/me/").Has("role", "50").Header.Get("Cache-Control"); cache != "private, no-store" {
			t.Errorf("Cache-Control is %q", cache)
		}
		admin.Do("GET /_emdash/apisettings").Missing()
	})
}

func TestHealthNeedsNoDatabaseAndAnswersHEAD(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		s.Exec("ALTER TABLE _pilcrow_sites RENAME TO gone")
		admin.OK("GET /healthz")

		server := httptest.NewServer(s.Handler)
		defer server.Close()
		response, err := http.Head(server.URL + "/healthz")
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		if body, _ := io.ReadAll(response.Body); response.StatusCode != 200 || len(body) > 0 {
			t.Errorf("HEAD: got %d %q", response.StatusCode, body)
		}
	})
}

func TestTheDocumentIsOpenAPI31AndItsPageLoadsNothingFromOutside(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		reader := s.Anybody()
		document := reader.Do("GET /openapi.json").Body
		if version := gjson.Get(document, "openapi").String(); version != "3.1.0" {
			t.Errorf("openapi is %q", version)
		}
		for _, reference := range regexp.MustCompile(`"#/components/schemas/(\w+)"`).FindAllStringSubmatch(document, -1) {
			if !gjson.Get(document, "components.schemas."+reference[1]).Exists() {
				t.Errorf("%s is not defined", reference[0])
			}
		}

		page := reader.Do("GET " + reader.Do("GET /docs").Header.Get("Location")).Body
		assets := regexp.MustCompile(`(?:src|href)="([^"#]+)"`).FindAllStringSubmatch(page, -1)
		if len(assets) == 0 || !strings.Contains(page, "openapi.json") {
			t.Fatalf("the page is %s", page)
		}
		for _, asset := range assets {
			if name, local := strings.CutPrefix(asset[1], "./"); !local || reader.Do("GET /docs/"+name).Status != 200 {
				t.Errorf("%s is not served from the binary", asset[1])
			}
		}
	})
}
