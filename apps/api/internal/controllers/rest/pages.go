package rest

import (
	"net/http"
	"strconv"

	"github.com/danielgtaylor/huma/v2"
	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxFormBytes = 64 << 10

// Page adds a route for a browser itself: it takes a form, and answers HTML or a
// redirect. It needs no sign-in. What goes wrong is handed to fail, to show.
func Page(g Group, route Route, handle func(echo.Context, *Call) error, fail func(echo.Context, *Failure) error) {
	operation := route.operation
	operation.Tags = []string{g.tag}
	operation.Responses = map[string]*huma.Response{
		strconv.Itoa(http.StatusOK):       {Description: "A page.", Content: map[string]*huma.MediaType{echo.MIMETextHTML: {}}},
		strconv.Itoa(http.StatusSeeOther): {Description: "On to the next page."},
	}
	g.api.huma.OpenAPI().AddOperation(&operation)
	g.api.echo.Add(operation.Method, operation.Path, func(c echo.Context) error {
		call := CallOf(c.Request().Context())
		err := g.api.admit(c, route, g.api.publicGate)
		if err == nil && operation.Method == http.MethodPost {
			err = checkForm(c, call)
		}
		if err == nil {
			err = handle(c, call)
		}
		if err != nil {
			return fail(c, call.Fail(err))
		}
		return nil
	})
}

func checkForm(c echo.Context, call *Call) error {
	request := c.Request()
	// A form cannot send our CSRF header. With a session, the browser must say where it came from, which publicGate has checked.
	if call.Actor != nil && request.Header.Get(echo.HeaderOrigin) == "" && request.Header.Get("Sec-Fetch-Site") == "" {
		return contracts.CSRFRejected.Errorf("Your browser did not say which page sent this form.")
	}
	request.Body = http.MaxBytesReader(c.Response(), request.Body, maxFormBytes)
	if request.ParseForm() != nil {
		return contracts.ValidationError.Errorf("The form could not be read.")
	}
	var issues contracts.Issues
	for name := range request.PostForm {
		issues.CheckText(contracts.Excerpt(name), request.PostForm.Get(name), maxParameterLength)
	}
	return issues.Err()
}
