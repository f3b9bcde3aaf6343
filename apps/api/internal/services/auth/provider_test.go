package auth_test

import (
	"crypto/rand"
	"crypto/rsa"
	"encoding/json"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"sync"
	"testing"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"github.com/coreos/go-oidc/v3/oidc/oidctest"
	"golang.org/x/oauth2"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

type claims = map[string]any

// provider is a local OpenID Connect provider that insists on PKCE and on the client's secret.
type provider struct {
	*httptest.Server
	key    *rsa.PrivateKey
	grants sync.Map
}

type grant struct {
	request url.Values
	claims  claims
}

func startProvider(t *testing.T) *provider {
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		t.Fatal(err)
	}
	p, routes := &provider{key: key}, http.NewServeMux()
	discovery := &oidctest.Server{PublicKeys: []oidctest.PublicKey{{PublicKey: key.Public(), KeyID: "k", Algorithm: oidc.RS256}}}
	routes.Handle("/", discovery)
	routes.HandleFunc("POST /token", p.exchange)
	p.Server = httptest.NewServer(routes)
	t.Cleanup(p.Close)
	discovery.SetIssuer(p.URL)
	return p
}

func (p *provider) settings() apitest.Settings {
	return apitest.Settings{"oidc-issuer": p.URL, "oidc-client-id": "pilcrow", "oidc-client-secret": "shh", "oidc-name": "Acme ID"}
}

// approve is the person signing in at the provider. It returns the request that their browser then makes of us.
func (p *provider) approve(t *testing.T, location string, who claims) string {
	address, err := url.Parse(location)
	if err != nil || address.Query().Get("code_challenge_method") != "S256" || "http://"+address.Host != p.URL {
		t.Fatalf("the browser was sent to %q", location)
	}
	code, request := rand.Text(), address.Query()
	p.grants.Store(code, grant{request, who})
	return "GET " + request.Get("redirect_uri") + "?" + url.Values{"code": {code}, "state": {request.Get("state")}}.Encode()
}

func (p *provider) exchange(w http.ResponseWriter, r *http.Request) {
	stored, _ := p.grants.LoadAndDelete(r.FormValue("code"))
	g, known := stored.(grant)
	w.Header().Set("Content-Type", "application/json")
	if _, secret, _ := r.BasicAuth(); !known || secret != "shh" || r.FormValue("redirect_uri") != g.request.Get("redirect_uri") ||
		oauth2.S256ChallengeFromVerifier(r.FormValue("code_verifier")) != g.request.Get("code_challenge") {
		http.Error(w, `{"error":"invalid_grant"}`, http.StatusBadRequest)
		return
	}
	all := claims{"iss": p.URL, "aud": "pilcrow", "exp": time.Now().Add(time.Hour).Unix(), "nonce": g.request.Get("nonce"), "email_verified": true}
	maps.Copy(all, g.claims)
	payload, _ := json.Marshal(all)
	_ = json.NewEncoder(w).Encode(claims{"access_token": "a", "token_type": "Bearer", "id_token": oidctest.SignIDToken(p.key, "k", oidc.RS256, string(payload))})
}
