package e2e

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/internal/bintest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

// issuer is Pebble, Let's Encrypt's server for tests, with a name server that puts every host on loopback.
type issuer struct {
	*bintest.Process
	directory string
	// ownCertificate is the file by which a client trusts the issuer itself.
	ownCertificate string
	roots          *x509.CertPool
}

func portOf(address string) string { return address[strings.LastIndexByte(address, ':')+1:] }

// startIssuer has it check its challenges at two addresses.
func startIssuer(t *testing.T, plain, secure string) issuer {
	program, err := filepath.Abs("../../bin/pebble")
	if _, missing := os.Stat(program); err != nil || missing != nil || runtime.GOOS != "linux" {
		t.Skip("this needs Linux, and Pebble, which go tool task test builds into bin")
	}
	donor := httptest.NewTLSServer(nil)
	defer donor.Close()
	key, _ := x509.MarshalPKCS8PrivateKey(donor.TLS.Certificates[0].PrivateKey)
	folder, address, management, names := t.TempDir(), freeAddress(t), freeAddress(t), freeAddress(t)
	for name, content := range map[string][]byte{
		"cert.pem": pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: donor.Certificate().Raw}),
		"key.pem":  pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}),
		"config.json": fmt.Appendf(nil, `{"pebble":{"listenAddress":%q,"managementListenAddress":%q,"certificate":"cert.pem","privateKey":"key.pem",
			"httpPort":%s,"tlsPort":%s,"keyAlgorithm":"ecdsa","retryAfter":{"authz":1,"order":1}}}`, address, management, portOf(plain), portOf(secure)),
	} {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var log bintest.Log
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("log of the issuer:\n%s", &log)
		}
	})
	bintest.Start(t, exec.Command(program+"-challtestsrv", "-dnsserver", names, "-management", freeAddress(t), "-defaultIPv6=", "-doh=", "-http01=", "-https01=", "-tlsalpn01="), &log)
	pebble := exec.Command(program, "-config", "config.json", "-dnsserver", names)
	pebble.Dir, pebble.Env = folder, []string{"PEBBLE_VA_NOSLEEP=1", "PEBBLE_WFE_NONCEREJECT=0"}
	made := issuer{bintest.Start(t, pebble, &log), "https://" + address + "/dir", filepath.Join(folder, "cert.pem"), x509.NewCertPool()}
	(&server{t: t}).eventually("the issuer answers", func() bool {
		_, root := fetch(donor.Client(), "https://"+management+"/roots/0")
		return made.roots.AppendCertsFromPEM([]byte(root))
	})
	return made
}

// browserAt finds every host at one address.
func browserAt(address string, roots *x509.CertPool) *http.Client {
	return &http.Client{
		Timeout: patience, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}, ForceAttemptHTTP2: true, DialContext: func(ctx context.Context, network, _ string) (net.Conn, error) {
			return new(net.Dialer).DialContext(ctx, network, address)
		}},
	}
}

func TestSitesHostsGetCertificatesThatEveryNodeServes(t *testing.T) {
	t.Parallel()
	in := install(t, "PILCROW_DB="+pgtest.URL(t), "PILCROW_URL=https://cms.example.test", "PILCROW_SECRET=the same on every node")
	in.run("site", "create", "acme", "--host", "acme.example.test", "--name", "Acme")
	// The issuer's checks reach another node than the one that asks.
	checked, asking, third := freeAddress(t), freeAddress(t), freeAddress(t)
	ca := startIssuer(t, freeAddress(t), checked)
	in.env = append(in.env, "PILCROW_HTTPS_DIRECTORY="+ca.directory, "SSL_CERT_FILE="+ca.ownCertificate)
	plain := strings.TrimPrefix(in.node().start("--https-addr", checked).url, "http://")
	in.node().start("--https-addr", asking)

	browser := browserAt(asking, ca.roots)
	for host, want := range map[string]string{"acme": `"slug":"acme"`, "cms": `"slug":"default"`, "stranger": "tls: internal error"} {
		if _, body := fetch(browser, "https://"+host+".example.test/api/site"); !strings.Contains(body, want) {
			t.Errorf("%s gives %s", host, body)
		}
	}
	ca.Kill()
	in.node().start("--https-addr", third)
	if status, body := fetch(browserAt(third, ca.roots), "https://acme.example.test/api/public/robots.txt"); status != http.StatusOK {
		t.Errorf("a later node gives %d %s", status, body)
	}

	response, err := browserAt(plain, nil).Get("http://acme.example.test/api/site?a=b")
	if err != nil {
		t.Fatal(err)
	}
	if response.Body.Close(); response.Header.Get("Location") != "https://acme.example.test/api/site?a=b" {
		t.Errorf("plain HTTP gives %s to %s", response.Status, response.Header.Get("Location"))
	}
}
