// Package pluginaccess gives plugins a site's content, files, people and mail, in the SDK's terms.
// It goes through the same services as a request does, so the same rules hold.
package pluginaccess

import (
	"context"
	"log/slog"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/assist"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/delivery"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/mail"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/pluginrun"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/taxonomies"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Services implements pluginrun.Site.
type Services struct {
	contracts.Kernel
	Content    *content.Service
	Delivery   *delivery.Service
	Taxonomies *taxonomies.Service
	Media      *media.Service
	Accounts   *accounts.Service
	Mail       *mail.Service
	Assist     *assist.Service
	Logger     *slog.Logger
}

// call is one of a plugin's.
type call struct {
	*Services
	ctx context.Context
	who contracts.Actor
}

// Open implements pluginrun.Site.
func (s *Services) Open(ctx context.Context, who contracts.Actor) pluginhost.Access {
	c := &call{s, ctx, who}
	return pluginhost.Access{Content: contentAccess{c}, Taxonomies: taxonomyAccess{c}, Media: mediaAccess{c}, Users: userAccess{c}, Email: emailAccess{c}, AI: aiAccess{c}}
}

func (c *call) outward(err error) error { return pluginrun.Outward(c.Logger, err) }

// existed turns NOT_FOUND into an answer.
func (c *call) existed(err error) (bool, error) {
	if contracts.NotFound.Matches(err) {
		return false, nil
	}
	return err == nil, c.outward(err)
}

func orNil[T any](c *call, thing T, err error) (*T, error) {
	if found, err := c.existed(err); !found {
		return nil, err
	}
	return &thing, nil
}

// checkText refuses what the HTTP layer would have, since a database cannot hold it.
func checkText(texts ...string) error {
	var issues contracts.Issues
	for _, text := range texts {
		issues.CheckText("an argument", text, 16<<10)
	}
	return pluginrun.Outward(nil, issues.Err())
}

func limitOf(limit int) *int {
	if limit <= 0 {
		return nil
	}
	return new(min(limit, contracts.MaxPageSize))
}
