package tokens_test

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func TestASecretIsShownOnceAndOnlyItsHashIsStored(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		issued := admin.OK("POST /api/tokens", `{"name":"CI","scopes":["admin"]}`)
		secret := issued.Text("token")
		if !regexp.MustCompile(`^ec_pat_[\w-]{43}$`).MatchString(secret) {
			t.Fatalf("the secret is %q", secret)
		}

		kept := s.Rows("_pilcrow_tokens") + admin.OK("GET /api/tokens").Body + admin.OK("GET /api/audit").Body
		if strings.Contains(kept, secret[12:]) || !strings.Contains(kept, fmt.Sprintf("%x", sha256.Sum256([]byte(secret)))) {
			t.Errorf("what is kept: %s", kept)
		}
	})
}

func TestATokenWorksUntilItExpiresOrIsRevoked(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.SetClock("2030-01-01T00:00:00Z")
		admin, other := s.Admin(), s.Node()
		holder := func(issued apitest.Reply) apitest.Client {
			return other.Anybody().With("Authorization", "bearer "+issued.Text("token"))
		}
		admin.Do("POST /api/tokens", `{"name":"","scopes":["everything"],"expiresAt":"2029-01-01T00:00Z"}`).Invalid("name", "scopes.0", "expiresAt")
		admin.Do("POST /api/tokens", `{"name":"x","scopes":[]}`).Invalid("scopes")

		brief := admin.OK("POST /api/tokens", `{"name":"Brief","scopes":["settings:read"],"expiresAt":"2030-01-01T01:00Z"}`).Has("info.lastUsedAt", "null")
		holder(brief).OK("GET /api/settings")
		if err := other.Tokens.SaveUses(t.Context()); err != nil {
			t.Fatal(err)
		}
		if used := admin.OK("GET /api/tokens").Text(`items.#(name=="Brief").lastUsedAt`); !strings.HasPrefix(used, "2030-01-01T00:0") {
			t.Errorf("lastUsedAt is %q", used)
		}
		s.Advance(time.Hour)
		holder(brief).Do("GET /api/settings").Refused(401, "INVALID_TOKEN")

		lasting := admin.OK("POST /api/tokens", `{"name":"Lasting","scopes":["admin"],"expiresAt":null}`)
		holder(lasting).OK("GET /api/auth/me").Has("id", `"`+admin.ID+`"`)
		admin.OK("DELETE /api/tokens/"+lasting.Text("info.id")).Has("revoked", "true")
		holder(lasting).Do("GET /api/auth/me").Refused(401, "INVALID_TOKEN")
	})
}
