package rest

import (
	"bytes"
	"io"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"
	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/packages/jsonguard"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Above any real filter or cursor.
const maxParameterLength = 16 << 10

// checkParameters decodes path parameters exactly once, and refuses text that a database cannot hold.
func checkParameters(c echo.Context) error {
	var issues contracts.Issues
	request, values := c.Request(), c.ParamValues()
	for i, name := range c.ParamNames() {
		// echo routes on the raw path only when Go has kept one.
		if request.URL.RawPath != "" {
			values[i], _ = url.PathUnescape(values[i]) // net/http has refused a bad escape
		}
		issues.CheckText(name, values[i], maxParameterLength)
	}
	if request.URL.RawQuery == "" {
		return issues.Err()
	}
	// Go drops a parameter that it cannot decode, which would turn a filter off in silence.
	for pair := range strings.SplitSeq(request.URL.RawQuery, "&") {
		name, encoded, _ := strings.Cut(pair, "=")
		name = contracts.Excerpt(name)
		value, err := url.QueryUnescape(encoded)
		faults := len(issues)
		if err != nil || strings.Contains(pair, ";") {
			issues.Add(name, contracts.IssueInvalidFormat, "has a %% or ; that is not percent-encoded")
		}
		if issues.CheckText(name, value, maxParameterLength); name == "cursor" && len(issues) > faults {
			return contracts.ErrInvalidCursor()
		}
	}
	return issues.Err()
}

// checkBody reads a JSON body within our limits, and leaves a clean copy for huma.
// Content-Type is not consulted, so that a plain curl -d works.
func checkBody(request *http.Request) error {
	tooLarge := contracts.PayloadTooLarge.At("body", contracts.IssueTooBig, "must be at most %d MB", contracts.MaxBodyBytes>>20)
	if request.ContentLength > contracts.MaxBodyBytes {
		return tooLarge
	}
	body, err := io.ReadAll(io.LimitReader(request.Body, contracts.MaxBodyBytes+1))
	if err != nil {
		return contracts.InvalidJSON.Errorf("The body did not arrive whole.")
	}
	if len(body) > contracts.MaxBodyBytes {
		return tooLarge
	}
	if len(bytes.TrimSpace(body)) == 0 {
		body = nil
	} else if body, err = jsonguard.Clean(body, contracts.MaxJSONDepth); err != nil {
		return refusalOfJSON(err)
	}
	if gjson.GetBytes(body, "dryRun").Bool() {
		return contracts.Invalid("dryRun", "goes in the query, on the routes that offer it")
	}
	request.Body, request.ContentLength = io.NopCloser(bytes.NewReader(body)), int64(len(body))
	request.Header.Set(echo.HeaderContentType, echo.MIMEApplicationJSON)
	return nil
}
