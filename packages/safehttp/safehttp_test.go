package safehttp_test

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/safehttp"
)

func TestWhichAddressesArePublic(t *testing.T) {
	for want, addresses := range map[bool]string{
		true: "1.1.1.1 172.32.0.1 100.128.0.1 2606:4700::1 ::ffff:1.1.1.1 64:ff9b::101:101",
		false: "127.0.0.1 0.0.0.0 0.1.2.3 10.0.0.1 172.16.0.1 192.168.0.1 169.254.1.1 100.64.0.1 198.18.0.1 224.0.0.1 255.255.255.255 " +
			":: ::1 fe80::1%eth0 fd00::1 fec0::1 ff02::1 ::ffff:127.0.0.1 ::127.0.0.1 64:ff9b::a00:1 64:ff9b:1::1 2002:7f00:1:: 2001::1",
	} {
		for address := range strings.FieldsSeq(addresses) {
			if safehttp.IsPublic(netip.MustParseAddr(address)) != want {
				t.Errorf("%s: want %v", address, want)
			}
		}
	}
}

func TestOnlyAnAllowedPrivateServerIsReachedAlsoByARedirect(t *testing.T) {
	unreached := http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("a refused server was reached") })
	plain, secure := httptest.NewServer(unreached), httptest.NewTLSServer(unreached)
	defer plain.Close()
	defer secure.Close()
	allowed := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if to := r.URL.Query().Get("to"); to != "" {
			http.Redirect(w, r, to, http.StatusFound)
		} else if r.URL.Path == "/loop" {
			http.Redirect(w, r, "/loop", http.StatusFound)
		}
	}))
	defer allowed.Close()
	allow, _ := safehttp.ParseAllow(" " + allowed.Listener.Addr().String() + ",")
	get := func(url string) error {
		response, err := safehttp.NewClient(safehttp.Options{Allow: allow}).Get(url)
		if err != nil {
			return err
		}
		return response.Body.Close()
	}

	if err := get(allowed.URL + "?to=/here"); err != nil {
		t.Error(err)
	}
	if err := get(allowed.URL + "/loop"); err == nil || !strings.Contains(err.Error(), "redirects") {
		t.Errorf("a loop gave %v", err)
	}
	for _, url := range []string{plain.URL, secure.URL} {
		if direct, redirected := get(url), get(allowed.URL+"?to="+url); !errors.Is(direct, safehttp.ErrRefused) || !errors.Is(redirected, safehttp.ErrRefused) {
			t.Errorf("%s gave %v, and by a redirect %v", url, direct, redirected)
		}
	}
}

func TestAnAllowedHostNeedsItsPort(t *testing.T) {
	for _, list := range []string{"example.com", ":80", "example.com:http", "https://example.com:443"} {
		if _, err := safehttp.ParseAllow(list); err == nil {
			t.Errorf("%q was accepted", list)
		}
	}
}
