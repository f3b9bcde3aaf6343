package rest

import (
	"context"
	"reflect"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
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

// ByTerms documents the parameters that Terms reads.
func (r Route) ByTerms() Route {
	r.operation.Parameters = append(r.operation.Parameters, &huma.Param{
		Name: "term", In: "query", Style: "deepObject", Explode: new(true),
		Schema:      &huma.Schema{Type: huma.TypeObject, AdditionalProperties: &huma.Schema{Type: huma.TypeString}},
		Description: "term[taxonomy]=slug picks entries with that term or one under it. Commas offer a choice.",
	})
	return r
}

// Terms returns each term[taxonomy] of the request. One that is repeated is read as a list.
func Terms(ctx context.Context) map[string]string {
	terms := map[string]string{}
	for key, values := range CallOf(ctx).echo.QueryParams() {
		if name, is := strings.CutPrefix(key, "term["); is || key == "term" {
			terms[strings.TrimSuffix(name, "]")] = strings.Join(values, ",")
		}
	}
	return terms
}
