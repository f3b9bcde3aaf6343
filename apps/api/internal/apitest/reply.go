package apitest

import (
	"net/http"
	"slices"

	"github.com/tidwall/gjson"
)

// Reply is a server's answer. Its paths are gjson's, and start inside "data".
type Reply struct {
	Status  int
	Header  http.Header
	Body    string
	t       T
	request string
}

// OK ends the test unless the reply is a success.
func (r Reply) OK() Reply {
	r.t.Helper()
	if r.Status/100 != 2 || !gjson.Get(r.Body, "success").Bool() {
		r.t.Fatalf("%.200s: got %d %.1000s", r.request, r.Status, r.Body)
	}
	return r
}

// Refused checks the status and code of a refusal and, if any are given, the paths of its issues.
func (r Reply) Refused(status int, code string, paths ...string) Reply {
	r.t.Helper()
	named := texts(gjson.Get(r.Body, "error.details.issues.#.path"))
	if r.Status != status || r.Error("code") != code || gjson.Get(r.Body, "success").Raw != "false" || len(paths) > 0 && !slices.Equal(named, paths) {
		r.t.Errorf("%.200s: got %d %.1000s\nwant %d %s %q", r.request, r.Status, r.Body, status, code, paths)
	}
	return r
}

// Invalid checks for a VALIDATION_ERROR that names exactly these paths.
func (r Reply) Invalid(paths ...string) Reply {
	r.t.Helper()
	return r.Refused(http.StatusBadRequest, "VALIDATION_ERROR", paths...)
}

// Missing checks for a NOT_FOUND.
func (r Reply) Missing() {
	r.t.Helper()
	r.Refused(http.StatusNotFound, "NOT_FOUND")
}

// Forbidden checks for a FORBIDDEN.
func (r Reply) Forbidden() {
	r.t.Helper()
	r.Refused(http.StatusForbidden, "FORBIDDEN")
}

// Has checks the JSON at path, byte for byte. "" means that there is none.
func (r Reply) Has(path, want string) Reply {
	r.t.Helper()
	if got := r.JSON(path); got != want {
		r.t.Errorf("%.200s: %s is %.1000s\nwant %.1000s", r.request, path, got, want)
	}
	return r
}

// JSON is the JSON at path.
func (r Reply) JSON(path string) string { return gjson.Get(r.Body, "data."+path).Raw }

// Text is the value at path, as text.
func (r Reply) Text(path string) string { return gjson.Get(r.Body, "data."+path).String() }

// Texts is the array at path, as text.
func (r Reply) Texts(path string) []string { return texts(gjson.Get(r.Body, "data."+path)) }

// Error is the text at path inside "error".
func (r Reply) Error(path string) string { return gjson.Get(r.Body, "error."+path).String() }

func texts(array gjson.Result) (values []string) {
	for _, value := range array.Array() {
		values = append(values, value.String())
	}
	return values
}
