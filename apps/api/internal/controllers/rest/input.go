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
		key, keyErr := url.QueryUnescape(name)
		name = contracts.Excerpt(name)
		value, err := url.QueryUnescape(encoded)
		faults := len(issues)
		issues.CheckText(name, key, maxParameterLength) // that of term[taxonomy] is looked up
		if err != nil || keyErr != nil || strings.Contains(pair, ";") {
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
	body, err := readBody(request, contracts.MaxBodyBytes)
	if err == nil {
		body, err = cleanJSON(body)
	}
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

// JSONOrForm reads a body of up to some whole megabytes, and returns it as it came, and as either clean JSON or a form.
func (c *Call) JSONOrForm(maxBytes int64) (raw, clean []byte, form url.Values, err error) {
	if raw, err = readBody(c.Request(), maxBytes); err != nil {
		return nil, nil, nil, err
	}
	// A plain curl -d calls its JSON a form too.
	start := bytes.TrimLeft(raw, " \t\r\n\ufeff")
	if !strings.HasPrefix(c.Request().Header.Get(echo.HeaderContentType), echo.MIMEApplicationForm) || len(start) == 0 || bytes.ContainsAny(start[:1], `{["`) {
		clean, err = cleanJSON(raw)
		return raw, clean, nil, err
	}
	var issues contracts.Issues
	if form, err = url.ParseQuery(string(raw)); err != nil {
		return nil, nil, nil, contracts.Invalid("body", "is neither JSON nor a form whose %% and ; are percent-encoded")
	}
	for name, values := range form {
		issues.CheckText(contracts.Excerpt(name), name+strings.Join(values, " "), int(maxBytes))
	}
	return raw, nil, form, issues.Err()
}

func readBody(request *http.Request, maxBytes int64) ([]byte, error) {
	tooLarge := func() error {
		return contracts.PayloadTooLarge.At("body", contracts.IssueTooBig, "must be at most %d MB", maxBytes>>20)
	}
	if request.ContentLength > maxBytes {
		return nil, tooLarge()
	}
	switch raw, err := io.ReadAll(io.LimitReader(request.Body, maxBytes+1)); {
	case err != nil:
		return nil, contracts.InvalidJSON.Errorf("The body did not arrive whole.")
	case int64(len(raw)) > maxBytes:
		return nil, tooLarge()
	default:
		return raw, nil
	}
}

// cleanJSON is nil for an empty body.
func cleanJSON(raw []byte) ([]byte, error) {
	if len(bytes.TrimSpace(raw)) == 0 {
		return nil, nil
	}
	clean, err := jsonguard.Clean(raw, contracts.MaxJSONDepth)
	if err != nil {
		return nil, refusalOfJSON(err)
	}
	return clean, nil
}
