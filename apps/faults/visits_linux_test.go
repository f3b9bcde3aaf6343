package faults

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"image"
	"image/png"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/coder/websocket"

	"github.com/pilcrow-cms/pilcrow/apps/internal/bintest"
)

// visits are the soak's load. Each is made over and over, with a number that no other has had.
var visits = []struct {
	name  string
	pause time.Duration
	make  func(c client, n int64) error
}{
	{"reading", 20 * time.Millisecond, func(c client, n int64) error {
		reader := c
		reader.token = ""
		return reader.each("GET /api/public/content/posts/kept", fmt.Sprintf("GET /api/public/content/posts?filter[slug][ne]=%d", n),
			fmt.Sprintf("GET /api/public/search?q=kept+%d", n), "GET /api/public/feeds/posts.rss")
	}},
	{"writing", 100 * time.Millisecond, func(c client, n int64) error {
		name := fmt.Sprint("post", n)
		path := "/api/content/posts/" + name
		created := c.send("POST /api/content/posts", fmt.Sprintf(`{"slug":%q,"data":{"title":%[1]q,"body":%q}}`, name, filler(name)))
		if !created.succeeded() {
			return fmt.Errorf("got %s", created)
		}
		return c.each("POST "+path+"/publish", "GET /api/content/posts", "PUT "+path+` {"data":{"title":"Edited"}}`, "DELETE "+path,
			"DELETE /api/content/posts/"+created.data().Get("item.id").Str+"/permanent")
	}},
	{"uploading", 200 * time.Millisecond, func(c client, n int64) error {
		uploaded := c.send("POST /api/media", form("picture.png", picture(n)))
		if !uploaded.succeeded() {
			return fmt.Errorf("got %s", uploaded)
		}
		item := uploaded.data().Get("item")
		return c.each("GET /api/media/file/"+item.Get("storageKey").Str+"?w=64", "DELETE /api/media/"+item.Get("id").Str)
	}},
	{"plugins", 100 * time.Millisecond, func(c client, n int64) error {
		return c.each("GET /api/plugins/counter/count", fmt.Sprintf(`POST /api/plugins/hearts/heart {"collection":"posts","id":"kept","hearted":%t}`, n%2 == 0))
	}},
	{"streaming", 50 * time.Millisecond, stream},
	{"co-editing", 100 * time.Millisecond, joinRoom},
}

// each sends "METHOD /path body" in turn, until one fails.
func (c client) each(requests ...string) error {
	for _, request := range requests {
		parts := append(strings.SplitN(request, " ", 3), "")
		if got := c.send(parts[0]+" "+parts[1], parts[2]); !got.succeeded() {
			return fmt.Errorf("%s: got %s", request, got)
		}
	}
	return nil
}

func picture(n int64) string {
	canvas := image.NewGray(image.Rect(0, 0, 200, 150))
	copy(canvas.Pix, filler(fmt.Sprint(n)))
	var file bytes.Buffer
	_ = png.Encode(&file, canvas) // a buffer takes anything
	return file.String()
}

// stream hangs up on the first line that it is sent.
func stream(c client, _ int64) error {
	response, err := c.http.Get(c.origin + "/api/public/changes")
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("got %s", response.Status)
	}
	_, err = bufio.NewReader(response.Body).ReadString('\n')
	return err
}

// joinRoom leaves without a goodbye.
func joinRoom(c client, _ int64) error {
	ctx, cancel := context.WithTimeout(context.Background(), bintest.Patience)
	defer cancel()
	token := c.send("POST /api/collaboration/posts/kept/token", "").data().Get("token").Str
	//nolint:bodyclose // the socket owns it
	socket, _, err := websocket.Dial(ctx, c.origin+"/api/collaboration", &websocket.DialOptions{Subprotocols: []string{"pilcrow.v1", token}})
	if err != nil {
		return err
	}
	defer func() { _ = socket.CloseNow() }()
	_, _, err = socket.Read(ctx)
	return err
}

func (in *installation) furnishForVisits() {
	folder := in.TempDir()
	must(in.T,
		os.WriteFile(filepath.Join(folder, "manifest.json"), []byte(`{"id":"counter","version":"1.0.0","capabilities":["content:read"]}`), 0o600),
		os.WriteFile(filepath.Join(folder, "backend.js"), []byte(`export default {
			hooks: { "content:afterSave": async (_, ctx) => { await ctx.kv.increment("saves"); } },
			routes: { count: { methods: ["GET"], handler: async (_, ctx) => ({ saves: (await ctx.kv.get("saves")) ?? 0 }) } },
		};`), 0o600))
	bundle := filepath.Join(folder, "counter.tgz")
	must(in.T, exec.Command("tar", "czf", bundle, "-C", folder, "manifest.json", "backend.js").Run())
	in.run("plugin", "install", bundle, "--yes")
	must(in.T, in.each("POST /api/admin/plugins/counter/enable", "POST /api/admin/plugins/hearts/enable",
		`PUT /api/schema/collections/posts {"supports":["drafts","revisions","search"]}`,
		`POST /api/content/posts {"slug":"kept","data":{"title":"Kept"}}`, "POST /api/content/posts/kept/publish", "GET /api/plugins/counter/count"))
}
