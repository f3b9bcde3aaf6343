package e2e

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/packages/s3test"
)

// balance sends each request to the next node that is ready.
func balance(nodes *[]*server) http.Handler {
	var turn atomic.Int64
	return &httputil.ReverseProxy{Rewrite: func(r *httputil.ProxyRequest) {
		for range *nodes {
			if node := (*nodes)[int(turn.Add(1))%len(*nodes)]; statusOf(node.url+"/readyz") == http.StatusOK {
				target, _ := url.Parse(node.url)
				r.SetURL(target)
				return
			}
		}
	}}
}

func statusOf(address string) int {
	status, _ := fetch(http.DefaultClient, address)
	return status
}

// fetch gives an error as the body of a status 0.
func fetch(client *http.Client, address string) (status int, body string) {
	response, err := client.Get(address)
	if err != nil {
		return 0, err.Error()
	}
	defer response.Body.Close()
	read, _ := io.ReadAll(response.Body)
	return response.StatusCode, string(read)
}

// node is the installation on another machine, which shares no disk with it.
func (in *installation) node() *installation {
	other := *in
	other.env = append(slices.Clone(in.env), "PILCROW_DATA="+filepath.Join(in.t.TempDir(), "data"))
	return &other
}

func TestThreeNodesBehindABalancerActAsOne(t *testing.T) {
	t.Parallel()
	nodes := make([]*server, 3)
	balancer := httptest.NewServer(balance(&nodes))
	defer balancer.Close()
	in := install(t, "PILCROW_DB="+pgtest.URL(t), "PILCROW_STORAGE="+s3test.URL(t), "PILCROW_URL="+balancer.URL, "PILCROW_SECRET=the same on every node")
	// Together, on an empty database.
	var starting sync.WaitGroup
	for i := range nodes {
		starting.Go(func() { nodes[i] = in.node().start("--drain-seconds", "3") })
	}
	if starting.Wait(); t.Failed() {
		return
	}
	token, cluster := in.ownerToken(), &server{t: t, url: balancer.URL}
	nodes[0].eventually("all three are listed", func() bool { return strings.Contains(in.try("doctor").stdout, "3 running") })

	stream, err := http.Get(nodes[2].url + "/api/public/changes")
	if err != nil {
		t.Fatal(err)
	}
	defer stream.Body.Close()
	cluster.call(token, "POST /api/schema/collections", `{"slug":"posts","label":"Posts"}`)
	cluster.call(token, "POST /api/schema/collections/posts/fields", `{"slug":"title","label":"Title","type":"string"}`)
	cluster.call(token, "POST /api/content/posts", `{"slug":"a","data":{"title":"Hello"}}`)
	preview := cluster.call(token, "POST /api/content/posts/a/preview-url", `{}`).Get("token").Str
	for _, node := range nodes {
		if title := node.call("", "GET /api/public/preview?token="+preview, "").Get("item.data.title").Str; title != "Hello" {
			t.Errorf("a link from another node previews %q", title)
		}
	}
	nodes[0].call(token, "POST /api/content/posts/a/publish", "")
	for lines := bufio.NewScanner(stream.Body); !strings.Contains(lines.Text(), `"slug":"a"`); {
		if !lines.Scan() {
			t.Fatal("another node's stream ended without the publication")
		}
	}

	const text = "%PDF-1.4\n%%EOF\n"
	announced := nodes[0].call(token, "POST /api/uploads", fmt.Sprintf(`{"filename":"a.pdf","contentType":"application/pdf","size":%d}`, len(text)))
	nodes[1].call(token, "PUT /api/media/"+announced.Get("mediaId").Str+"/upload", text)
	file := nodes[2].call(token, "POST /api/media/"+announced.Get("mediaId").Str+"/confirm", `{}`).Get("item.storageKey").Str
	if _, body := fetch(http.DefaultClient, nodes[0].url+"/api/media/file/"+file); body != text {
		t.Errorf("a file that passed through three nodes reads %q", body)
	}

	// One leaves while writes go on, and none of them fails.
	var stopping sync.WaitGroup
	stopping.Go(nodes[1].stop)
	servedWhileUnready := false
	for gone := false; !gone; {
		cluster.call(token, "POST /api/content/posts", `{"data":{}}`)
		readiness := statusOf(nodes[1].url + "/readyz")
		servedWhileUnready = servedWhileUnready || readiness == http.StatusServiceUnavailable && statusOf(nodes[1].url+"/api/site") == http.StatusOK
		gone = readiness == 0
	}
	if stopping.Wait(); !servedWhileUnready {
		t.Error("the node stopped listening without first saying that it was not ready")
	}
	if report := in.try("doctor"); report.code > 1 || !strings.Contains(report.stdout, "2 running") {
		t.Errorf("doctor says %+v", report)
	}

	stranger := in.node().start("--secret", "another key than the others have")
	stranger.eventually("it warns of its key", func() bool { return strings.Contains(stranger.log.String(), `["PILCROW_SECRET"]`) })
	if report := in.try("doctor"); report.code != 1 || !strings.Contains(report.stdout, "has another PILCROW_SECRET") {
		t.Errorf("doctor says %+v", report)
	}
}
