package e2e

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/tidwall/gjson"
)

func (s *server) eventually(what string, happened func() bool) {
	s.t.Helper()
	for deadline := time.Now().Add(patience); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			s.t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func TestAScheduleOutlivesACrash(t *testing.T) {
	onBoth(t, func(t *testing.T, in *installation) {
		token, server := in.ownerToken(), in.start()
		server.call(token, "POST /api/schema/collections", `{"slug":"posts","label":"Posts"}`)
		server.call(token, "POST /api/content/posts", `{"slug":"later","data":{}}`)
		due := time.Now().Add(3 * time.Second).Truncate(time.Millisecond)
		server.call(token, "POST /api/content/posts/later/schedule", fmt.Sprintf(`{"scheduledAt":%q}`, due.Format(time.RFC3339Nano)))
		server.kill()

		server = in.start()
		server.eventually("it is published", func() bool { return server.call("", "GET /api/public/content/posts", "").Get("items.#").Int() == 1 })
		records := server.call(token, "GET /api/audit?action=content.published", "").Get("items").Array()
		if len(records) != 1 || records[0].Get("createdAt").Time().Before(due) {
			t.Errorf("due at %s, and published at %v", due, records)
		}
	})
}

func TestARequestUnderWayFinishesAfterSIGTERM(t *testing.T) {
	onBoth(t, func(t *testing.T, in *installation) {
		token, server := in.ownerToken(), in.start()
		address := strings.TrimPrefix(server.url, "http://")
		connection, err := net.Dial("tcp", address)
		if err != nil {
			t.Fatal(err)
		}
		defer connection.Close()
		replies := bufio.NewReader(connection)
		expect := func(status int) {
			response, err := http.ReadResponse(replies, nil)
			if err != nil {
				t.Fatal(err)
			}
			defer response.Body.Close()
			if response.StatusCode != status {
				t.Fatalf("got %s, want %d", response.Status, status)
			}
		}
		const body = `{"title":"Last words"}`
		fmt.Fprintf(connection, "POST /api/settings HTTP/1.1\r\nHost: %s\r\nAuthorization: Bearer %s\r\nExpect: 100-continue\r\nContent-Length: %d\r\n\r\n", address, token, len(body))
		expect(http.StatusContinue)

		if err := server.cmd.Process.Signal(syscall.SIGTERM); err != nil {
			t.Fatal(err)
		}
		server.eventually("it stops listening", func() bool {
			another, err := net.Dial("tcp", address)
			return err != nil || another.Close() != nil
		})
		fmt.Fprint(connection, body)
		expect(http.StatusOK)

		<-server.exited
		for line := range strings.Lines(server.log.String()) {
			if gjson.Get(line, "level").String() != "INFO" || strings.Contains(line, token) {
				t.Errorf("the log has %s", line)
			}
		}
		if title := in.start().call("", "GET /api/site", "").Get("item.title").String(); title != "Last words" || !server.cmd.ProcessState.Success() {
			t.Errorf("it ended with %v, and the title is %q", server.cmd.ProcessState, title)
		}
	})
}

func TestAServerFollowsACommandAndEndsItsStreamsAsItStops(t *testing.T) {
	onBoth(t, func(t *testing.T, in *installation) {
		token, server := in.ownerToken(), in.start()
		server.call(token, "POST /api/schema/collections", `{"slug":"posts","label":"Posts"}`)
		published := func() int64 { return server.call("", "GET /api/public/content/posts", "").Get("items.#").Int() }
		stream, err := http.Get(server.url + "/api/public/changes")
		if err != nil || published() != 0 {
			t.Fatal(err)
		}
		defer stream.Body.Close()
		seed := filepath.Join(in.dir, "seed.json")
		if err := os.WriteFile(seed, []byte(`{"version":"1","content":{"posts":[{"id":"a","slug":"imported","status":"published","data":{}}]}}`), 0o600); err != nil {
			t.Fatal(err)
		}
		in.run("import", seed)
		server.eventually("the cached list has the entry", func() bool { return published() == 1 })
		server.stop()
		if events, err := io.ReadAll(stream.Body); err != nil || !strings.Contains(string(events), `"slug":"imported"`) || strings.Contains(server.log.String(), "cutting off") {
			t.Errorf("the stream had %q, and ended with %v", events, err)
		}
	})
}
