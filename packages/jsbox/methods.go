package jsbox

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/jsonguard"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
)

const maxDelay = 10 * 365 * 24 * time.Hour

// arguments is those of every method, as guest/context.js names them.
type arguments struct {
	Collection   string          `json:"collection"`
	ID           string          `json:"id"`
	IDs          []string        `json:"ids"`
	Key          string          `json:"key"`
	Name         string          `json:"name"`
	Value        json.RawMessage `json:"value"`
	By           int64           `json:"by"`
	Records      []plugin.Record `json:"records"`
	Where        plugin.Where    `json:"where"`
	OrderBy      []string        `json:"orderBy"`
	Limit        int             `json:"limit"`
	Cursor       string          `json:"cursor"`
	Schedule     string          `json:"schedule"`
	DelayMs      float64         `json:"delayMs"`
	Status       string          `json:"status"`
	Locale       string          `json:"locale"`
	FieldFilters json.RawMessage `json:"fieldFilters"`
	Data         plugin.Data     `json:"data"`
	SEO          json.RawMessage `json:"seo"`
	MimeType     string          `json:"mimeType"`
	Role         int             `json:"role"`
	Message      plugin.Message  `json:"message"`
	Question     plugin.Question `json:"question"`
	URL          string          `json:"url"`
	Method       string          `json:"method"`
	Headers      [][2]string     `json:"headers"`
	Redirect     string          `json:"redirect"`
	Body         body            `json:"body"`
}

// value is nil if none was given.
func (a arguments) value() any {
	if a.Value == nil {
		return nil
	}
	return a.Value
}

// attempt turns a panic into an error, since the child waits for an answer whatever happens.
func attempt(encoded json.RawMessage, do func(arguments) (any, error)) (_ any, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", pluginhost.ErrPanicked, cause)
		}
	}()
	var a arguments
	if err := jsonguard.Unmarshal(encoded, &a); err != nil {
		return nil, fmt.Errorf("%w: %w", plugin.ErrInvalid, err)
	}
	return do(a)
}

// perform checks nothing: the Context does.
func perform(ctx *plugin.Context, method string, a arguments) (any, error) {
	switch area, _, _ := strings.Cut(method, "."); area {
	case "kv", "settings", "storage":
		return performOnData(ctx, method, a)
	case "content", "taxonomies", "media", "users", "email", "ai":
		return performOnSite(ctx, method, a)
	}
	switch method {
	case "cron.schedule":
		return nil, ctx.Jobs.Schedule(a.Name, a.Schedule, a.value())
	case "cron.cancel":
		return nil, ctx.Jobs.Cancel(a.Name)
	case "cron.list":
		return ctx.Jobs.Schedules()
	case "jobs.enqueue":
		return nil, ctx.Jobs.Enqueue(plugin.Job{Name: a.Name, Data: a.value(), Key: a.Key, Delay: Milliseconds(a.DelayMs, maxDelay)})
	case "events.emit":
		return nil, ctx.Events.Emit(a.Name, a.value())
	case "reader":
		reader := ctx.Reader()
		return map[string]any{"ip": reader.IP, "headers": flatten(reader.Header)}, nil
	default:
		return nil, unknownMethod(method)
	}
}

func performOnData(ctx *plugin.Context, method string, a arguments) (any, error) {
	switch method {
	case "kv.get":
		var value json.RawMessage
		_, err := ctx.KV.Get(a.Key, &value)
		return value, err
	case "kv.set":
		return nil, ctx.KV.Set(a.Key, a.value())
	case "kv.delete":
		return ctx.KV.Delete(a.Key)
	case "kv.list":
		return ctx.KV.List(a.Key)
	case "kv.increment":
		return ctx.KV.Increment(a.Key, a.By)
	case "settings.all":
		return ctx.Settings.All()
	case "settings.set":
		return nil, ctx.Settings.Set(a.Key, a.value())
	case "storage.get":
		return ctx.Storage(a.Collection).GetMany(a.IDs...)
	case "storage.put":
		return nil, ctx.Storage(a.Collection).PutMany(a.Records...)
	case "storage.delete":
		return ctx.Storage(a.Collection).Delete(a.IDs...)
	case "storage.query":
		return ctx.Storage(a.Collection).Query(plugin.Query{Where: a.Where, OrderBy: a.OrderBy, Limit: a.Limit, Cursor: a.Cursor})
	case "storage.count":
		return ctx.Storage(a.Collection).Count(a.Where)
	default:
		return nil, unknownMethod(method)
	}
}

func performOnSite(ctx *plugin.Context, method string, a arguments) (any, error) {
	input := plugin.EntryInput{Data: a.Data, SEO: a.SEO, Locale: a.Locale}
	switch method {
	case "content.get":
		return ctx.Content.Get(a.Collection, a.ID)
	case "content.list":
		query := plugin.EntryQuery{Status: a.Status, Locale: a.Locale, FieldFilters: a.FieldFilters, Limit: a.Limit, Cursor: a.Cursor}
		if len(a.OrderBy) > 0 {
			query.OrderBy = a.OrderBy[0]
		}
		return ctx.Content.List(a.Collection, query)
	case "content.create":
		return ctx.Content.Create(a.Collection, input)
	case "content.update":
		return ctx.Content.Update(a.Collection, a.ID, input)
	case "content.delete":
		return ctx.Content.Delete(a.Collection, a.ID)
	case "taxonomies.getAll":
		return ctx.Taxonomies.All(a.Locale)
	case "taxonomies.getTerms":
		return ctx.Taxonomies.Terms(a.Name, a.Locale)
	case "taxonomies.getEntryTerms":
		return ctx.Taxonomies.EntryTerms(a.Collection, a.ID)
	case "media.get":
		return ctx.Media.Get(a.ID)
	case "media.list":
		return ctx.Media.List(plugin.MediaQuery{MimeType: a.MimeType, Limit: a.Limit, Cursor: a.Cursor})
	case "media.upload":
		return ctx.Media.Upload(a.Name, a.MimeType, bytes.NewReader(a.Body.bytes()))
	case "media.delete":
		return ctx.Media.Delete(a.ID)
	case "users.get":
		return ctx.Users.Get(a.ID)
	case "users.getByEmail":
		return ctx.Users.ByEmail(a.Name)
	case "users.list":
		return ctx.Users.List(plugin.UserQuery{Role: a.Role, Limit: a.Limit, Cursor: a.Cursor})
	case "email.send":
		return nil, ctx.Email.Send(a.Message)
	case "ai.available":
		return ctx.AI.Available()
	case "ai.generate":
		return ctx.AI.Generate(a.Question)
	default:
		return nil, unknownMethod(method)
	}
}

func unknownMethod(name string) error {
	return fmt.Errorf("%w: ctx has no method %.80q", plugin.ErrInvalid, name)
}

// Milliseconds turns a JavaScript duration into one from zero to a limit.
func Milliseconds(count float64, limit time.Duration) time.Duration {
	return time.Duration(min(max(count, 0), float64(limit.Milliseconds())) * float64(time.Millisecond))
}
