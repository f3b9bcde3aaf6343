package media_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/s3test"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// onEveryStorage runs test with each driver, on both databases.
func onEveryStorage(t *testing.T, test func(*testing.T, *apitest.Server)) {
	t.Parallel()
	t.Run("local", func(t *testing.T) { apitest.OnBoth(t, test) })
	t.Run("s3", func(t *testing.T) {
		apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) { test(t, s.With(apitest.Settings{"storage": s3test.URL(t)})) })
	})
}

func reserve(client apitest.Client, content string) apitest.Reply {
	return client.OK("POST /_emdash/api/media/upload-url", `{"filename":"写真.png","contentType":"image/png","size":%d}`, len(content))
}

// send follows a ticket with no token, as a browser would, and returns the status.
func send(t *testing.T, s *apitest.Server, ticket apitest.Reply, content string) int {
	address := ticket.Text("uploadUrl")
	if strings.HasPrefix(address, "/") {
		return s.Anybody().Do(ticket.Text("method")+" "+address, content).Status
	}
	request, err := http.NewRequestWithContext(t.Context(), ticket.Text("method"), address, strings.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	for name, value := range gjson.Parse(ticket.JSON("headers")).Map() {
		request.Header.Set(name, value.Str)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	return response.StatusCode
}

func objects(t *testing.T, s *apitest.Server, siteID string) (keys []string) {
	for object, err := range s.Media.Storage.List(t.Context(), siteID+"/") {
		if err != nil {
			t.Fatal(err)
		}
		keys = append(keys, object.Key)
	}
	return keys
}

func TestATwoStepUploadIsServedOnlyOnceConfirmedAndCannotBeSwappedAfter(t *testing.T) {
	onEveryStorage(t, func(t *testing.T, s *apitest.Server) {
		member, picture := s.As(contracts.Contributor), apitest.PNG(30, 20)
		ticket := reserve(member, picture)
		item, file := "/api/media/"+ticket.Text("mediaId"), "GET /api/media/file/"+ticket.Text("storageKey")
		member.Do("POST "+item+"/confirm", `{}`).Refused(400, "NO_FILE")
		if wrongSize, right := send(t, s, ticket, picture+"x"), send(t, s, ticket, picture); wrongSize/100 != 4 || right != 200 {
			t.Fatalf("a wrong size got %d, and the right one %d", wrongSize, right)
		}
		s.Anybody().Do(file).Missing()
		member.OK("GET /api/media").Has("items", "[]")

		for range 2 {
			member.OK("POST "+item+"/confirm", `{}`).Has("item.[filename,status,width]", `["写真.png","ready",30]`)
		}
		send(t, s, ticket, strings.Repeat("x", len(picture)))
		if s.Anybody().Do(file).Body != picture || s.Anybody().With("Range", "bytes=-4").Do(file).Body != picture[len(picture)-4:] {
			t.Error("the file is not the one that was confirmed")
		}
		if width, _ := sizeOf(t, s.Anybody().Do(file+"?w=15")); width != 15 {
			t.Errorf("a resize is %d wide", width)
		}
		s.Admin().OK("DELETE "+item).Has("storageDeleted", "true")
		s.Advance(4 * time.Hour)
		s.StartJobs()
		if s.AwaitJobs(); len(objects(t, s, member.SiteID)) > 0 {
			t.Errorf("left behind: %v", objects(t, s, member.SiteID))
		}
	})
}

func TestConfirmingChecksTheBytesAndAbandonedUploadsAreSwept(t *testing.T) {
	onEveryStorage(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Do("POST /api/uploads", `{"filename":"a.svg","contentType":"image/svg+xml","size":9}`).Refused(400, "INVALID_TYPE", "contentType")
		admin.Do("POST /api/uploads", `{"filename":"a.png","contentType":"image/png","size":209715201}`).Refused(413, "PAYLOAD_TOO_LARGE")

		disguised := reserve(admin, drawing)
		send(t, s, disguised, drawing)
		admin.Do("POST /api/media/"+disguised.Text("mediaId")+"/confirm").Refused(400, "INVALID_TYPE")
		if left := s.Rows("_pilcrow_media") + strings.Join(objects(t, s, admin.SiteID), " "); left != "" {
			t.Errorf("a refused upload left %s", left)
		}

		kept, picture := admin.Upload("kept.png", apitest.PNG(3, 3)).OK(), apitest.PNG(3, 3)
		abandoned := "/api/media/" + reserve(admin, picture).Text("mediaId")
		admin.OK("PUT "+abandoned+"/upload", picture).Has("uploaded", "true")
		s.Advance(2 * time.Hour)
		admin.Do("PUT "+abandoned+"/upload", picture).Refused(409, "CONFLICT")
		s.Advance(2 * time.Hour)
		s.StartJobs()
		s.AwaitJobs()
		admin.Do("POST " + abandoned + "/confirm").Missing()
		if left := objects(t, s, admin.SiteID); len(left) != 1 || s.Anybody().Do("GET "+kept.Text("item.url")).Status != 200 {
			t.Errorf("storage has %v, want the kept file alone", left)
		}
	})
}
