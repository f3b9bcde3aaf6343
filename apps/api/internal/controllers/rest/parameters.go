package rest

import (
	"context"
	"net/http"
	"net/url"
	"reflect"
	"slices"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Optional is a query parameter that tells its zero value from absent.
type Optional[T any] struct {
	value T
	given bool
}

// The kinds of Optional that the document can describe.
type (
	OptionalInt  = Optional[int]
	OptionalBool = Optional[bool]
)

// Receiver implements huma.ParamWrapper.
func (o *Optional[T]) Receiver() reflect.Value { return reflect.ValueOf(&o.value).Elem() }

// OnParamSet implements huma.ParamReactor.
func (o *Optional[T]) OnParamSet(given bool, _ any) { o.given = given }

// Ptr is nil when the parameter is absent.
func (o Optional[T]) Ptr() *T {
	if !o.given {
		return nil
	}
	return &o.value
}

// Paged is the parameters of a list that has pages.
type Paged struct {
	Cursor string      `query:"cursor"`
	Limit  OptionalInt `query:"limit" doc:"1 to 100; 50 unless given."`
}

// Page is what they ask for.
func (p Paged) Page() paging.Request { return paging.Request{Cursor: p.Cursor, Limit: p.Limit.Ptr()} }

// InLocale is the parameter that picks a translation.
type InLocale struct {
	Locale string `query:"locale"`
}

// Brackets documents the parameters that Bracketed reads.
func (r Route) Brackets(name, description string) Route {
	r.operation.Parameters = append(r.operation.Parameters, &huma.Param{
		Name: name, In: "query", Style: "deepObject", Explode: new(true), Description: description,
		Schema: &huma.Schema{Type: huma.TypeObject, AdditionalProperties: true},
	})
	return r
}

// Query returns all of the request's parameters.
func Query(ctx context.Context) url.Values { return CallOf(ctx).echo.QueryParams() }

// Bracketed returns the values of each name[key] of the request, by key.
func Bracketed(ctx context.Context, name string) map[string][]string {
	found := map[string][]string{}
	for parameter, values := range Query(ctx) {
		if key, is := strings.CutPrefix(parameter, name+"["); is || parameter == name {
			found[strings.TrimSuffix(key, "]")] = values
		}
	}
	return found
}

// ByTerms documents the parameters that Terms reads.
func (r Route) ByTerms() Route {
	return r.Brackets("term", "term[taxonomy]=slug picks entries with that term or one under it. Commas offer a choice.")
}

// Terms returns each term[taxonomy] of the request. One that is repeated is read as a list.
func Terms(ctx context.Context) map[string]string {
	terms := map[string]string{}
	for name, values := range Bracketed(ctx, "term") {
		terms[name] = strings.Join(values, ",")
	}
	return terms
}

// checkDryRun refuses a dryRun that would be ignored, as other unknown parameters are, since that would do the very thing that was only to be tried.
func checkDryRun(c echo.Context, route Route) error {
	values := c.QueryParams()["dryRun"]
	switch {
	case len(values) == 0 || c.Request().Method == http.MethodGet || slices.Equal(values, []string{"false"}):
		return nil
	case !route.rehearses:
		return contracts.Invalid("dryRun", "is not offered by this route")
	case !slices.Equal(values, []string{"true"}):
		return contracts.Invalid("dryRun", "must be true or false")
	default:
		return nil
	}
}
