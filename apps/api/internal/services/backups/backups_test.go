package backups_test

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/config"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/packages/s3test"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func settled(s *apitest.Server, owner apitest.Client) (reply apitest.Reply) {
	s.Eventually("the backup is over", func() bool {
		reply = owner.OK("GET /api/backups")
		return reply.Text("latest.status") != "running" && len(reply.Texts("items")) <= 2
	})
	return reply
}

func TestABackupGoesToAFolderOrABucketOfItsOwn(t *testing.T) {
	for name, place := range map[string]func(testing.TB) string{"folder": func(testing.TB) string { return "" }, "bucket": s3test.URL} {
		t.Run(name, func(t *testing.T) {
			s := apitest.OnSQLite(t).With(apitest.Settings{"backup-storage": place(t)})
			owner := s.Owner()
			owner.Image()
			path := "/api/backups/" + owner.OK("POST /api/backups").Text("item.name")
			settled(s, owner).Has("[latest.status,items.#]", `["done",1]`)
			if file := owner.Do("GET " + path).Body; !strings.HasPrefix(file, "PK") || !strings.Contains(file, "IHDR") || len(s.Stored()) != 1 {
				t.Errorf("the backup has %d bytes, and the media store %v", len(file), s.Stored())
			}
			s.Admin().Do("GET " + path).Forbidden()
			owner.Do("GET /api/backups/..%2Fsecret.key").Missing()
			owner.OK("DELETE " + path)
			owner.OK("GET /api/backups").Has("items", "[]")
		})
	}
}

func TestOneProcessFollowsTheScheduleAndTheOldestGo(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s = s.With(apitest.Settings{"backup-schedule": "0 3 * * *", "backup-keep": "2"})
		s.SetClock("2030-03-01T12:00:00Z")
		owner, nodes := s.Owner(), []*apitest.Server{s, s.Node()}
		for range 8 {
			for _, node := range nodes {
				if err := node.Backups.StartIfDue(t.Context()); err != nil {
					t.Fatal(err)
				}
			}
			settled(s, owner)
			s.Advance(8 * time.Hour)
		}
		all := owner.OK("GET /api/backups").Has("nextAt", `"2030-03-04T03:00:00.000Z"`)
		if kept := contracts.Map(all.Texts("items.#.createdAt"), func(at string) string { return at[:13] }); strings.Join(kept, " ") != "2030-03-03T04 2030-03-02T04" {
			t.Errorf("kept %v", kept)
		}
	})
}

func TestBackupsAreNeverKeptInTheMediaStore(t *testing.T) {
	data := t.TempDir()
	for media, backups := range map[string]string{
		"": "local:" + filepath.ToSlash(data) + "/uploads/backups", "s3://files/site": "s3://files/backups", "local:" + filepath.ToSlash(data): "",
	} {
		settings := map[string]string{"data": data, "storage": media, "backup-storage": backups}
		loaded, err := config.Load(func(setting config.Setting) string { return settings[setting.Flag] })
		if err == nil {
			_, err = loaded.BackupURL()
		}
		apitest.Says(t, err, "apart from PILCROW_STORAGE")
	}
}
