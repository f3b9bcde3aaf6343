package e2e

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"mime/multipart"
	"net/http"
	"strings"
	"time"

	"github.com/pquerna/otp/totp"
	"github.com/tidwall/gjson"
)

// The content that a release's stored data is made of. A feature that stores something new adds it here.
// Nothing that expires may be asked for, such as a session or the log of changes, mail or webhooks: the data ages.

const (
	ledgerManifest = `,"storage":{"lines":{"indexes":["amount"]}},"admin":{"settingsSchema":{"key":{"type":"secret","label":"Key"},"unit":{"type":"string","label":"Unit"}}}`
	ledgerBackend  = `export default {
  hooks: { job: async (job, ctx) => { await ctx.kv.set("job", job.data) } },
  routes: {
    add: async ({ input }, ctx) => { await ctx.storage.lines.put(input.id, input); return await ctx.kv.increment("added") },
    lines: async (call, ctx) => ({ added: await ctx.kv.get("added"), lines: (await ctx.storage.lines.query({ orderBy: { amount: "desc" } })).items }),
    settings: async (call, ctx) => await ctx.settings.all(),
    later: async ({ input }, ctx) => { await ctx.jobs.enqueue("note", "ran", input); return {} },
    job: async (call, ctx) => await ctx.kv.get("job"),
  },
};
`
	richText = `[{"_type":"block","_key":"b1","style":"normal","markDefs":[],"children":[{"_type":"span","_key":"s1","text":"Gulls over the café, مرحبا 🌊","marks":["strong"]}]}]`
)

// recipe fills an empty installation, and notes what to ask it.
type recipe struct {
	*recording
	in *installation
	s  *server
}

func (r recipe) send(request, body string, args ...any) gjson.Result {
	r.s.t.Helper()
	return r.s.call(r.Tokens["owner"], request, fmt.Sprintf(body, args...))
}

// create returns the id of what a POST made, whichever key holds it.
func (r recipe) create(path, body string, args ...any) string {
	r.s.t.Helper()
	reply := r.send("POST "+path, body, args...)
	for _, id := range gjson.GetMany(reply.Raw, "id", "*.id") {
		if id.Exists() {
			return id.Str
		}
	}
	r.s.t.Fatalf("POST %s named no id: %s", path, reply)
	return ""
}

func (r recipe) ask(scope answerScope, as string, paths ...string) {
	for _, path := range paths {
		r.Answers = append(r.Answers, answer{Scope: scope, As: as, Path: path})
	}
}

func (r recipe) addSchema() {
	r.send("POST /api/settings", `{"title":"Harbour News","locales":["en","fr"],"defaultLocale":"en","localeFallbacks":{"fr":["en"]},"timezone":"Europe/Paris"}`)
	r.send("POST /api/schema/block-types", `{"slug":"quote","label":"Quote","fields":[{"slug":"text","label":"Text","type":"string"}]}`)
	r.send("POST /api/schema/collections", `{"slug":"posts","label":"Posts","supports":["drafts","revisions","search"],"urlPattern":"/posts/{slug}",
		"hasSeo":true,"commentsEnabled":true,"commentsClosedAfterDays":0,"review":"optional"}`)
	for _, field := range [][3]string{
		{"title", "string", `,"required":true,"searchable":true`}, {"summary", "text"}, {"code", "slug", `,"unique":true`}, {"link", "url"},
		{"price", "number"}, {"views", "integer", `,"indexed":true,"translatable":false`}, {"featured", "boolean"}, {"starts", "datetime"}, {"day", "date"},
		{"tide", "select", `,"validation":{"options":["high","low"]}`}, {"winds", "multiSelect", `,"validation":{"options":["north","west"]}`},
		{"body", "portableText", `,"searchable":true`}, {"cover", "image"}, {"attachment", "file"}, {"place", "geo"}, {"extra", "json"},
		{"crew", "repeater", `,"validation":{"subFields":[{"slug":"job","label":"Job","type":"string"}]}`},
		{"parts", "blocks", `,"validation":{"allowedTypes":["quote"]}`}, {"memo", "string", `,"private":true`},
		{"related", "reference", `,"validation":{"targetCollection":"posts","multiple":true}`},
	} {
		r.send("POST /api/schema/collections/posts/fields", `{"slug":%q,"label":%[1]q,"type":%q%s}`, field[0], field[1], field[2])
	}
	r.send("POST /api/schema/collections", `{"slug":"notices","label":"Notices"}`)
	r.send("POST /api/schema/collections/notices/fields", `{"slug":"title","label":"Title","type":"string"}`)
	r.ask(ofSite, "owner", "/api/settings", "/api/schema/collections/posts?includeFields=true", "/api/schema/block-types", "/api/relations")
}

func (r recipe) addPicture() (id string) {
	picture := image.NewRGBA(image.Rect(0, 0, 16, 12))
	for i := range 16 * 12 {
		picture.Set(i%16, i/16, color.RGBA{uint8(i), 80, 160, 255})
	}
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	file, err := form.CreateFormFile("file", "harbour.png")
	if err := errors.Join(err, png.Encode(file, picture), form.WriteField("alt", "The harbour"),
		form.WriteField("folderId", r.create("/api/media/folders", `{"name":"Photos"}`)), form.Close()); err != nil {
		r.s.t.Fatal(err)
	}
	status, reply := r.s.exchange(r.Tokens["owner"], "POST /api/media", body.String(), "Content-Type", form.FormDataContentType())
	if status != http.StatusCreated {
		r.s.t.Fatalf("upload: %d %s", status, reply)
	}
	id = gjson.GetBytes(reply, "data.item.id").Str
	r.ask(ofSite, "owner", "/api/media", "/api/media/folders", "/api/media/"+id+"/usage")
	r.ask(ofSite, "", strings.TrimPrefix(gjson.GetBytes(reply, "data.item.url").Str, recordedOrigin))
	return id
}

func (r recipe) addEntries(picture string) {
	r.send("POST /api/taxonomies", `{"name":"topic","label":"Topics","hierarchical":true,"collections":["posts"]}`)
	term := r.create("/api/taxonomies/topic/terms", `{"slug":"boats","label":"Boats","parentId":%q}`, r.create("/api/taxonomies/topic/terms", `{"slug":"sea","label":"Sea"}`))
	byline := r.create("/api/admin/bylines", `{"slug":"desk","displayName":"The news desk","isGuest":true}`)
	related := r.create("/api/content/posts", `{"slug":"tides","data":{"title":"Tides"}}`)
	r.send("POST /api/content/posts/tides/publish", "")
	post := r.create("/api/content/posts", `{"slug":"harbour","data":{"title":"Harbour","summary":"Two\nlines, 'quoted' \\ here","code":"h-1","link":"https://example.com/a?b=c",
		"price":0.1,"views":9007199254740993,"featured":true,"starts":"2030-03-01T08:00:00.123+01:00","day":"2030-03-01","tide":"high","winds":["west","north"],
		"body":%s,"cover":%q,"attachment":%[2]q,"place":{"lat":48.39,"lng":-4.49},"extra":{"z":1.50,"a":[null]},"crew":[{"job":"Pilot"}],
		"parts":[{"_type":"quote","text":"Ahoy"}],"memo":"For staff"},
		"references":{"related":[%q]},"bylines":[{"bylineId":%q,"roleLabel":"Words"}],"seo":{"title":"All about the harbour"}}`, richText, picture, related, byline)
	r.send("POST /api/content/posts/harbour/terms/topic", `{"termIds":[%q]}`, term)
	r.send("POST /api/content/posts/harbour/publish", "")
	r.send("PUT /api/content/posts/harbour", `{"data":{"title":"The harbour"}}`)
	r.send("POST /api/content/posts/harbour/publish", "")
	r.send("POST /api/content/posts/"+r.create("/api/content/posts", `{"slug":"le-port","locale":"fr","translationOf":%q,"data":{"title":"Le port"}}`, post)+"/publish", "")
	r.send("PUT /api/content/posts/harbour", `{"data":{"title":"The harbour, in draft"}}`)

	draft := r.create("/api/content/posts", `{"slug":"unfinished","data":{"title":"Unfinished"}}`)
	r.send("POST /api/content/posts/unfinished/review/submit", `{"note":"Please read"}`)
	r.send("POST /api/content/posts/unfinished/review/notes", `{"body":"A longer title?","field":"title"}`)
	release := r.create("/api/releases", `{"name":"Spring"}`)
	r.send("POST /api/releases/"+release+"/entries", `{"entries":[{"collection":"posts","id":%q}]}`, draft)
	r.send("POST /api/content/posts", `{"slug":"future","data":{"title":"Future"}}`)
	r.send("POST /api/content/posts/future/schedule", `{"scheduledAt":"2199-01-01T00:00:00Z"}`)
	r.send("DELETE /api/content/posts/"+r.create("/api/content/posts", `{"slug":"binned","data":{"title":"Binned"}}`), "")
	comment := r.create("/api/comments/posts/"+post, `{"body":"Lovely.","authorName":"A reader","authorEmail":"reader@example.com"}`)
	r.send("PUT /api/admin/comments/"+comment+"/status", `{"status":"approved"}`)

	r.send("POST /api/menus", `{"name":"main","label":"Main"}`)
	r.send("POST /api/menus/main/items", `{"type":"custom","label":"Home","customUrl":"/"}`)
	r.send("POST /api/redirects", `{"source":"/old","destination":"/posts/harbour","type":301}`)
	r.send("POST /api/sections", `{"slug":"footer","title":"Footer","content":%s}`, richText)
	r.send("POST /api/widget-areas", `{"name":"side","label":"Side"}`)
	r.send("POST /api/widget-areas/side/widgets", `{"type":"menu","title":"Go to","menuName":"main"}`)

	r.ask(ofSite, "owner", "/api/content/posts", "/api/content/posts/trash", "/api/content/posts/harbour", "/api/content/posts/harbour/revisions",
		"/api/content/posts/harbour/compare", "/api/content/posts/harbour/translations", "/api/content/posts/harbour/terms/topic",
		"/api/content/posts/unfinished/review", "/api/releases/"+release, "/api/releases/"+release+"/entries",
		"/api/taxonomies/topic/terms", "/api/admin/bylines", "/api/admin/comments", "/api/menus/main", "/api/redirects", "/api/sections", "/api/widget-areas")
	r.ask(ofSite, "", "/api/public/content/posts", "/api/public/content/posts?locale=fr", "/api/public/content/posts/harbour?expand=related",
		"/api/public/content/posts?near=48.4,-4.5&radius=50000", "/api/public/search?q=gulls", "/api/public/widget-areas/side", "/api/comments/posts/"+post)
}

func (r recipe) addPlugin(bundle string) {
	r.in.run("plugin", "install", bundle, "--site", "default", "--yes")
	r.send("PUT /api/admin/plugins/ledger/settings", `{"values":{"key":"a plugin's secret","unit":"euro"}}`)
	r.send("POST /api/plugins/ledger/add", `{"id":"rope","amount":3}`)
	r.send("POST /api/plugins/ledger/add", `{"id":"sail","amount":20}`)
	r.ask(ofSite, "owner", "/api/plugins/ledger/lines")
	r.ask(ofInstance, "owner", "/api/plugins/ledger/settings")
}

func (r recipe) addPeople() {
	r.in.stdin = r.Password + "\n"
	r.in.run("user", "create", recordedEditor, "--role", "editor", "--password-stdin")
	cookie := r.s.signIn(r.Password)
	asEditor := func(request, body string) []byte {
		status, reply := r.s.exchange("", request, body, "Cookie", cookie)
		if status/100 != 2 {
			r.s.t.Fatalf("%s: %d %s", request, status, reply)
		}
		return reply
	}
	r.TOTPSecret = gjson.GetBytes(asEditor("POST /api/auth/totp", ""), "data.secret").Str
	// A code works once, and the data may be opened within this one's half minute.
	code, err := totp.GenerateCode(r.TOTPSecret, time.Now().Add(-25*time.Second))
	if err != nil {
		r.s.t.Fatal(err)
	}
	r.RecoveryCode = gjson.GetBytes(asEditor("POST /api/auth/totp/confirm", `{"code":"`+code+`"}`), "data.*.0").Str

	r.send("POST /api/roles", `{"name":"Newsroom","baseRole":20,"collections":{"posts":{"role":40,"hiddenFields":["memo"]}}}`)
	// It is off, so that nothing is sent until a test gives it an address of its own.
	hook := r.send("POST /api/webhooks", `{"name":"Rebuild","url":"https://hooks.example.com/in","events":["content.published"],"enabled":false}`)
	r.WebhookSecret = hook.Get("item.secret").Str
	r.ask(ofSite, "owner", "/api/roles")
	r.ask(ofInstance, "owner", "/api/auth/me", "/api/users", "/api/tokens", "/api/webhooks", "/api/sites", auditLog)
}

func (r recipe) addSecondSite() {
	r.send("POST /api/sites", `{"slug":"second","name":"Second","hosts":["second.example.com"]}`)
	token := r.in.run("token", "create", "admin@example.com", "--site", "second")
	r.s.call(token, "POST /api/schema/collections", `{"slug":"posts","label":"Posts"}`)
	r.s.call(token, "POST /api/schema/collections/posts/fields", `{"slug":"title","label":"Title","type":"string"}`)
	r.s.call(token, "POST /api/content/posts", `{"slug":"harbour","data":{"title":"Another site's harbour"}}`)
	r.Tokens["second"] = token
	r.ask(ofInstance, "second", "/api/content/posts")
}

// addPendingWork leaves a job of the queue and one of a plugin, which fall due once the server has stopped.
func (r recipe) addPendingWork() (due time.Time) {
	const delay = 20 * time.Second
	due = time.Now().Add(delay)
	r.send("POST /api/content/notices", `{"slug":"due","data":{"title":"Due"}}`)
	r.send("POST /api/content/notices/due/schedule", `{"scheduledAt":%q}`, due.UTC().Format(time.RFC3339Nano))
	r.send("POST /api/plugins/ledger/later", `{"delayMs":%d}`, delay.Milliseconds())
	return due
}
