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
	_, body, err := readJSON(request, contracts.MaxBodyBytes)
	if err != nil {
		return err
	}
	if gjson.GetBytes(body, "dryRun").Bool() {
		return contracts.Invalid("dryRun", "goes in the query, on the routes that offer it")
	}
	request.Body, request.ContentLength = io.NopCloser(bytes.NewReader(body)), int64(len(body))
	request.Header.Set(echo.HeaderContentType, echo.MIMEApplicationJSON)
	return nil
}

// JSON reads a body of up to some whole megabytes, and returns it as it came and as clean JSON. That is nil for none.
func (c *Call) JSON(maxBytes int64) (raw, clean []byte, _ error) {
	return readJSON(c.Request(), maxBytes)
}

func readJSON(request *http.Request, maxBytes int64) (raw, clean []byte, err error) {
	tooLarge := contracts.PayloadTooLarge.At("body", contracts.IssueTooBig, "must be at most %d MB", maxBytes>>20)
	if request.ContentLength > maxBytes {
		return nil, nil, tooLarge
	}
	switch raw, err = io.ReadAll(io.LimitReader(request.Body, maxBytes+1)); {
	case err != nil:
		return nil, nil, contracts.InvalidJSON.Errorf("The body did not arrive whole.")
	case int64(len(raw)) > maxBytes:
		return nil, nil, tooLarge
	case len(bytes.TrimSpace(raw)) == 0:
		return raw, nil, nil
	}
	if clean, err = jsonguard.Clean(raw, contracts.MaxJSONDepth); err != nil {
		return nil, nil, refusalOfJSON(err)
	}
	return raw, clean, nil
}
