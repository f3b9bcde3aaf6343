package reading

import (
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/tagcache"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// The memory is on even when the response cache is off.
const (
	memoryBytes    = 16 << 20
	directoryBytes = 4 << 20
)

// Sites finds a site in the database.
type Sites interface {
	Resolve(ctx context.Context, name, host string) (contracts.SiteRef, error)
}

// Catalog knows each site's collections.
type Catalog interface {
	Schema(ctx context.Context, site contracts.SiteRef) (contracts.Schema, error)
}

// Tokens recognises API tokens.
type Tokens interface {
	Authenticate(ctx context.Context, secret string) (contracts.Actor, error)
}

// Service begins readings.
type Service struct {
	Ledger  *tagcache.Ledger
	Sites   Sites
	Catalog Catalog
	Tokens  Tokens
	Policy  contracts.Policy
	// Track is told of each site that comes into memory.
	Track func(siteID string)

	Curtain   *Curtain
	directory *tagcache.Cache[contracts.SiteRef]
	memory    *tagcache.Cache[any]
}

// New gives a service its memory.
func New(s Service) *Service {
	s.Curtain = &Curtain{Ledger: s.Ledger}
	s.directory, s.memory = tagcache.New[contracts.SiteRef](s.Ledger, directoryBytes), tagcache.New[any](s.Ledger, memoryBytes)
	return &s
}

// Begin starts the reading of a request that names a site, or else comes to a host.
func (s *Service) Begin(ctx context.Context, name, host string) (r Reading, err error) {
	r.Since, r.memory = s.Ledger.Now(), s.memory
	r.Site, err = s.Site(ctx, name, host)
	return r, err
}

// Site is Sites.Resolve from memory.
func (s *Service) Site(ctx context.Context, name, host string) (contracts.SiteRef, error) {
	key := "name " + name
	if name == "" {
		key = "host " + host
	}
	if known, found := s.directory.Get(key); found {
		return known.Value, nil
	}
	since := s.Ledger.Now()
	site, err := s.Sites.Resolve(ctx, name, host)
	if err == nil {
		s.Track(site.ID)
		// The schema's version follows the settings too, since it holds the locales.
		tags := []string{contracts.HostsTag, contracts.SchemaTag.Of(site.ID), contracts.SettingsTag.Of(site.ID)}
		s.directory.Put(key, since, tagcache.Tagged[contracts.SiteRef]{Value: site, Tags: tags})
	}
	return site, err
}

// Unlock opens the collections that are delivered by token to a token's holder. A site that has none
// never looks at the token. After a refusal the reading is still good, as a stranger's.
func (s *Service) Unlock(ctx context.Context, r *Reading, secret string) error {
	ctx, cancel := context.WithTimeout(ctx, contracts.LookupTimeout)
	defer cancel()
	schema, err := s.Catalog.Schema(ctx, r.Site)
	locked := contracts.Where(schema.Collections, func(c contracts.Collection) bool { return c.Delivery == contracts.DeliverByToken })
	if err != nil || len(locked) == 0 {
		return err
	}
	who, err := s.Tokens.Authenticate(ctx, secret)
	if err != nil {
		return err
	}
	if who.SiteID != r.Site.ID {
		return contracts.InvalidToken.Errorf("This token is another site's. Name its site with ?site= or X-Pilcrow-Site.")
	}
	if err := s.Policy.Require(who.AtBest(), contracts.DeliveryRead); err != nil {
		return err
	}
	r.Sharing, r.Site.Pass = Personal, &contracts.Pass{Rights: who.Rights}
	for _, c := range locked {
		if s.Policy.Grants(who.For(c), contracts.DeliveryRead) {
			r.Site.Pass.CollectionIDs = append(r.Site.Pass.CollectionIDs, c.ID)
		}
	}
	return nil
}

// StillOpens reports whether a token opens just what it did when a site was unlocked with it, if it was.
func (s *Service) StillOpens(ctx context.Context, site contracts.SiteRef, secret string) bool {
	if site.Pass == nil {
		return true
	}
	r, err := s.Begin(ctx, site.ID, "")
	return err == nil && s.Unlock(ctx, &r, secret) == nil && r.Site.Pass != nil && slices.Equal(r.Site.Pass.CollectionIDs, site.Pass.CollectionIDs)
}
