// Package certificates gets and renews TLS certificates by ACME. They and their challenges are kept in
// the database, so that any node can answer for one that another asked for.
package certificates

import (
	"context"
	"fmt"
	"net"
	"net/url"

	"golang.org/x/crypto/acme"
	"golang.org/x/crypto/acme/autocert"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/config"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
)

// Store keeps sealed values by name.
type Store interface {
	Get(ctx context.Context, name string) (sealed string, found bool, err error)
	Put(ctx context.Context, name, sealed string) error
	Delete(ctx context.Context, name string) error
}

// Hosts knows which names the sites claim.
type Hosts interface {
	HostOwner(ctx context.Context, host string) (siteID string, found bool, err error)
}

// New returns a manager that asks for no name but the server's own and those of its sites.
func New(settings config.Config, store Store, hosts Hosts, box *secrets.Box) *autocert.Manager {
	origin, _ := url.Parse(settings.PublicURL) // the configuration has checked it
	return &autocert.Manager{
		Prompt: autocert.AcceptTOS, Email: settings.HTTPS.Email, Client: &acme.Client{DirectoryURL: settings.HTTPS.Directory},
		Cache: cache{store: store, box: box, issuer: settings.HTTPS.Directory},
		HostPolicy: func(ctx context.Context, host string) error {
			if name, _, err := net.SplitHostPort(host); err == nil {
				host = name
			}
			if host == origin.Hostname() {
				return nil
			}
			if _, claimed, err := hosts.HostOwner(ctx, host); err != nil || claimed {
				return err
			}
			return fmt.Errorf("no site has the host %q", host)
		},
	}
}

// cache names everything by its issuer, so that certificates from a trial with another are not served.
type cache struct {
	store  Store
	box    *secrets.Box
	issuer string
}

func (c cache) Get(ctx context.Context, key string) (data []byte, _ error) {
	sealed, found, err := c.store.Get(ctx, c.nameOf(key))
	if err != nil {
		return nil, err
	}
	// One that was sealed with another key is issued again.
	if !found || c.box.Open(c.nameOf(key), sealed, &data) != nil {
		return nil, autocert.ErrCacheMiss
	}
	return data, nil
}

func (c cache) Put(ctx context.Context, key string, data []byte) error {
	sealed, err := c.box.Seal(c.nameOf(key), data)
	if err != nil {
		return err
	}
	return c.store.Put(ctx, c.nameOf(key), sealed)
}

func (c cache) Delete(ctx context.Context, key string) error {
	return c.store.Delete(ctx, c.nameOf(key))
}

// nameOf escapes the key, which a stranger's request can choose.
func (c cache) nameOf(key string) string { return c.issuer + " " + url.PathEscape(key) }
