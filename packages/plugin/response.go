package plugin

import (
	"fmt"
	"iter"
	"net/http"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/csvcell"
)

// Response is an answer outside the JSON envelope, of up to 64 MB. A handler that returns one has it sent as it is.
type Response struct {
	// Status is 200 unless given.
	Status      int
	ContentType string
	Body        []byte
	// Location is where a redirect leads.
	Location string
	// Filename has a browser save it.
	Filename string
	// Policy is its Content-Security-Policy. Unless given, it may have inline styles and images, and no script or frame around it.
	// A page shares its origin with the admin, so allow no script but your own.
	Policy string
	// PassTo is a site's id, for a public route at which a provider calls for all sites. That site's same route then answers
	// instead, as if the request had named it. This answer stands if the site has no such public route, or if it was passed here.
	PassTo string
}

// JSON is data in the usual envelope, for a route that answers other things too.
func JSON(data any) (Response, error) {
	encoded, err := Encode(data)
	return Response{ContentType: "application/json", Body: fmt.Appendf(nil, "{\"success\":true,\"data\":%s}\n", encoded)}, err
}

// HTML is a page. Make it with html/template.
func HTML(page []byte) Response { return Response{ContentType: "text/html; charset=utf-8", Body: page} }

// Script is JavaScript for a site's pages to load.
func Script(source string) Response {
	return Response{ContentType: "text/javascript; charset=utf-8", Body: []byte(source)}
}

// Redirect sends a browser on, with GET.
func Redirect(location string) Response {
	return Response{Status: http.StatusSeeOther, Location: location}
}

// CSV is a file that a spreadsheet opens as UTF-8, and in which no cell runs as a formula.
func CSV(filename string, header []string, rows iter.Seq2[[]string, error]) (Response, error) {
	body := []byte("\ufeff")
	line := func(cells []string) {
		written := make([]string, len(cells))
		for i, cell := range cells {
			written[i] = csvcell.Text(cell)
		}
		body = append(append(body, strings.Join(written, ",")...), '\n')
	}
	line(header)
	for cells, err := range rows {
		if err != nil {
			return Response{}, err
		}
		line(cells)
	}
	return Response{ContentType: "text/csv; charset=utf-8", Body: body, Filename: filename}, nil
}
