package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// writeWXR writes an export of about some megabytes: posts in blocks, each with a category and three tags, and a comment on every fifth.
func writeWXR(path string, megabytes int) (posts int, err error) {
	file, err := os.Create(path)
	if err != nil {
		return 0, err
	}
	out := bufio.NewWriter(file)
	_, _ = out.WriteString(`<?xml version="1.0" encoding="UTF-8"?><rss xmlns:wp="http://wordpress.org/export/1.2/"><channel><link>https://old.example</link><wp:wxr_version>1.2</wp:wxr_version>` + "\n")
	for size := 0; size < megabytes<<20; posts++ {
		values, n := post(posts), posts+1
		var item strings.Builder
		fmt.Fprintf(&item, `<item><title>%s</title><link>https://old.example/2020/%s/</link><dc:creator>author%d</dc:creator><content:encoded><![CDATA[`, values["title"], key(n), n%5)
		for _, block := range values["content"].([]object) {
			first, rest, _ := strings.Cut(block["children"].([]object)[0]["text"].(string), " ")
			fmt.Fprintf(&item, "<!-- wp:paragraph -->\n<p><strong>%s</strong> %s</p>\n<!-- /wp:paragraph -->\n\n", first, rest)
		}
		fmt.Fprintf(&item, `]]></content:encoded><excerpt:encoded><![CDATA[%s]]></excerpt:encoded><wp:post_id>%d</wp:post_id><wp:post_date_gmt>%s</wp:post_date_gmt>`+
			`<wp:post_name>%s</wp:post_name><wp:status>publish</wp:status><wp:post_type>post</wp:post_type><category domain="category" nicename="c%d">C</category>`,
			values["excerpt"], n, time.Unix(1.5e9+int64(n)*600, 0).UTC().Format(time.DateTime), key(n), n%20)
		for _, tag := range []int{n % 50, 50 + n%71, 121 + n%79} {
			fmt.Fprintf(&item, `<category domain="post_tag" nicename="t%d">T</category>`, tag)
		}
		if n%5 == 0 {
			fmt.Fprintf(&item, `<wp:comment><wp:comment_id>%d</wp:comment_id><wp:comment_author>Reader</wp:comment_author><wp:comment_content>%s</wp:comment_content><wp:comment_approved>1</wp:comment_approved></wp:comment>`, n, values["excerpt"])
		}
		written, _ := out.WriteString(item.String() + "</item>\n") // Flush has the error
		size += written
	}
	_, _ = out.WriteString("</channel></rss>\n")
	return posts, errors.Join(out.Flush(), file.Close())
}

// measureImports imports a tenth of some megabytes and then all, by the command and as the server's job, while a reader asks for the newest posts.
func measureImports(ctx context.Context, o options, scratch string) error {
	address, err := freeAddress(ctx)
	fmt.Println("| By | MB | Posts | Seconds | Posts/s | Peak MB | Time, to a tenth's | Reads | Median ms | p99 ms | Slowest ms |\n|---|---|---|---|---|---|---|---|---|---|---|")
	for _, way := range []string{"command", "job"} {
		var tenth float64
		for _, megabytes := range []int{o.importMB / 10, o.importMB} {
			if err != nil || !o.only.MatchString(way) {
				continue
			}
			in := install{binary: o.binary, data: filepath.Join(scratch, "imported"), posts: 1, sites: 1, searchable: true}
			var m imported
			m, err = in.importing(ctx, way, address, filepath.Join(scratch, "export.xml"), megabytes)
			if tenth = cmp.Or(tenth, m.seconds); err == nil {
				at := func(share int) float64 { return m.reads[(len(m.reads)-1)*share/100].Seconds() * 1000 }
				fmt.Printf("| %s | %d | %d | %.1f | %.0f | %.0f | %.1f | %d | %.1f | %.1f | %.0f |\n",
					way, megabytes, m.posts, m.seconds, float64(m.posts)/m.seconds, m.peakMB, m.seconds/tenth, len(m.reads), at(50), at(99), at(100))
			}
			err = errors.Join(err, os.RemoveAll(in.data))
		}
	}
	return err
}

type imported struct {
	posts           int
	seconds, peakMB float64
	reads           []time.Duration
}

func (in install) importing(ctx context.Context, way, address, file string, megabytes int) (m imported, err error) {
	if m.posts, err = writeWXR(file, megabytes); err != nil {
		return m, err
	}
	if err := in.stock(ctx); err != nil {
		return m, err
	}
	reader := in.reading(way, address, true, 1)
	server, err := reader.launch(ctx)
	if err != nil {
		return m, err
	}
	defer server.stop()
	worker, finished, began := server, make(chan error, 1), time.Now()
	if way == "job" {
		go func() { finished <- in.importAsJob(ctx, "http://"+address+"/api/imports", file, m.posts) }()
	} else {
		var report strings.Builder
		worker = &process{cmd: in.command(ctx, "import", file, "--json")}
		if worker.cmd.Stdout, worker.cmd.Stderr = &report, os.Stderr; worker.cmd.Start() != nil {
			return m, fmt.Errorf("cannot run %s", in.binary)
		}
		go func() { finished <- cmp.Or(worker.cmd.Wait(), checkCount([]byte(report.String()), m.posts)) }()
	}
	for ticks := time.Tick(20 * time.Millisecond); ; {
		sent := time.Now()
		if _, err := fetch(reader.lists[0]); err != nil {
			return m, err
		}
		m.reads, m.peakMB = append(m.reads, time.Since(sent)), max(m.peakMB, worker.megabytes("VmHWM"))
		select {
		case err := <-finished:
			m.seconds = time.Since(began).Seconds()
			slices.Sort(m.reads)
			return m, err
		case <-ticks:
		}
	}
}

func checkCount(report []byte, posts int) error {
	var counts struct{ Entries struct{ Created int } }
	if err := json.Unmarshal(report, &counts); err != nil || counts.Entries.Created != posts {
		return fmt.Errorf("%d posts gave the report %.500s", posts, report)
	}
	return nil
}

func (in install) importAsJob(ctx context.Context, url, path string, posts int) error {
	token, err := in.run(ctx, "token", "create", email)
	var reply struct {
		Data struct {
			Item struct {
				ID, Status string
				Report     json.RawMessage
			}
		}
	}
	call := func(method, url, contentType string, body io.Reader) error {
		request, err := http.NewRequestWithContext(ctx, method, url, body)
		if err != nil {
			return err
		}
		request.Header = http.Header{"Authorization": {"Bearer " + token}, "Content-Type": {contentType}}
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			return err
		}
		defer response.Body.Close()
		if response.StatusCode >= http.StatusBadRequest {
			return fmt.Errorf("%s %s answered %s", method, url, response.Status)
		}
		return json.NewDecoder(response.Body).Decode(&reply)
	}
	file, openErr := os.Open(path)
	if err := cmp.Or(err, openErr); err != nil {
		return err
	}
	defer file.Close()
	var head strings.Builder
	form := multipart.NewWriter(&head)
	_, _ = form.CreateFormFile("file", "export.xml") // a builder takes anything
	err = call("POST", url, form.FormDataContentType(), io.MultiReader(strings.NewReader(head.String()), file, strings.NewReader("\r\n--"+form.Boundary()+"--\r\n")))
	if url += "/" + reply.Data.Item.ID; err == nil {
		err = call("POST", url+"/start", "application/json", nil)
	}
	for err == nil && reply.Data.Item.Status == "running" {
		time.Sleep(200 * time.Millisecond)
		err = call("GET", url, "", nil)
	}
	return cmp.Or(err, checkCount(reply.Data.Item.Report, posts))
}
