package intake

import (
	"cmp"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"path"
	"strings"
	"sync"

	"golang.org/x/sync/singleflight"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/packages/portabletext/fromhtml"
	"github.com/pilcrow-cms/pilcrow/packages/safehttp"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// A host that could not be reached this many times running is not waited for again.
const patienceWithHost = 8

// Remote is a file that lives elsewhere.
type Remote struct {
	URL string
	media.Labels
}

func (f Remote) origin() string {
	_, anywhere, _ := strings.Cut(f.URL, ":")
	return Origin("file", anywhere)
}

// library is what a run knows of files beyond what the site remembers.
type library struct {
	flights singleflight.Group
	// settled holds the origins that were reported and are not in the site.
	settled     sync.Map
	mu          sync.Mutex
	unreachable map[string]int
}

// Fetch brings a file into the library, once for all imports. For one that is not there it returns
// no item, and tells the report why. fresh is set if this call counted it.
func (r *Run) Fetch(ctx context.Context, notes *contracts.Report, file Remote) (item contracts.Media, fresh bool, err error) {
	origin := file.origin()
	found, err, _ := r.library.flights.Do(origin, func() (any, error) {
		if _, settled := r.library.settled.Load(origin); settled {
			return item, nil
		}
		item, err := r.Fetched(ctx, file)
		if fresh = item.ID == ""; err != nil || !fresh {
			return item, err
		}
		if item, err = r.fetch(ctx, notes, file); err != nil || item.ID == "" {
			r.library.settled.Store(origin, true)
			return item, err
		}
		return item, r.Remember(ctx, origin, item.ID)
	})
	return found.(contracts.Media), fresh, err
}

// Fetched returns the item that an import has made of a file, if the library has one.
func (r *Run) Fetched(ctx context.Context, file Remote) (item contracts.Media, err error) {
	id, err := r.Origins.Target(ctx, r.Who.SiteID, file.origin())
	if err == nil && id != "" {
		item, _, err = r.Media.Library.Find(ctx, r.Who.SiteID, id)
	}
	return item, err
}

func (r *Run) fetch(ctx context.Context, notes *contracts.Report, file Remote) (contracts.Media, error) {
	if r.NoMedia {
		notes.Omit("media files", 1, "as asked; entries link to where the files are")
		return contracts.Media{}, nil
	}
	if r.DryRun {
		notes.Media.Created++
		return contracts.Media{}, nil
	}
	body, name, err := r.download(ctx, file.URL)
	var item contracts.Media
	if err == nil {
		defer body.Close()
		// The fault of the file or of its server is no failure of ours.
		if item, err = r.Keep(ctx, r.Who, media.Source{Filename: name, Body: body}, file.Labels); err != nil && !isOwnFault(err) {
			return item, err
		}
	}
	if err == nil {
		notes.Media.Created++
	} else {
		notes.Omit("files", 1, err.Error()+"; entries link to where they are", fmt.Sprintf("%.200s", file.URL))
	}
	return item, ctx.Err()
}

// download tries https for an old http address that the guarded client will not go to.
func (r *Run) download(ctx context.Context, address string) (body io.ReadCloser, name string, err error) {
	if _, encoded, inline := strings.Cut(address, ";base64,"); inline && strings.HasPrefix(address, "data:") {
		return io.NopCloser(base64.NewDecoder(base64.StdEncoding, strings.NewReader(encoded))), "", nil
	}
	if strings.HasPrefix(address, "/") {
		return nil, "", errors.New("the file does not say where the old site is; name that as the source URL")
	}
	host := strings.Split(address+"//", "/")[2]
	if r.library.failures(host, 0) >= patienceWithHost {
		return nil, "", errors.New(host + " cannot be reached")
	}
	body, name, err = r.Download(ctx, address)
	if rest, plain := strings.CutPrefix(address, "http://"); plain && errors.Is(err, safehttp.ErrRefused) {
		body, name, err = r.Download(ctx, "https://"+rest)
	}
	if errors.As(err, new(net.Error)) && !errors.Is(err, safehttp.ErrRefused) {
		r.library.failures(host, 1)
		return nil, "", errors.New(host + " cannot be reached")
	}
	r.library.failures(host, -patienceWithHost)
	return body, name, err
}

func (l *library) failures(host string, more int) int {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.unreachable == nil {
		l.unreachable = map[string]int{}
	}
	l.unreachable[host] = max(l.unreachable[host]+more, 0)
	return l.unreachable[host]
}

// Download opens an address through the guarded client, and returns the file's name with it.
func (s *Site) Download(ctx context.Context, address string) (body io.ReadCloser, name string, err error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, "", errors.New("the address is malformed")
	}
	response, err := s.Client.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return nil, "", failure.Err
	}
	if response.StatusCode != http.StatusOK {
		return nil, "", errors.Join(fmt.Errorf("its server answered %d", response.StatusCode), response.Body.Close())
	}
	_, name = path.Split(request.URL.Path)
	return response.Body, name, nil
}

// Keep puts a file in the library.
func (s *Site) Keep(ctx context.Context, who contracts.Actor, source media.Source, labels media.Labels) (contracts.Media, error) {
	file, err := s.Media.Receive(ctx, who, source)
	if err != nil {
		return contracts.Media{}, err
	}
	defer file.Close()
	added, err := s.Media.Add(ctx, who, file, labels)
	return added.Item.Media, err
}

// AssetOf is how rich text names an item.
func AssetOf(item contracts.Media) fromhtml.Asset {
	return fromhtml.Asset{Ref: item.ID, URL: contracts.MediaFilePath + item.StorageKey}
}

// FileValue is what an image or a file field holds: an item if there is one, else where the file is.
func FileValue(item contracts.Media, file Remote) json.RawMessage {
	value := struct {
		Provider string `json:"provider,omitempty"`
		ID       string `json:"id,omitempty"`
		Src      string `json:"src,omitempty"`
		Alt      string `json:"alt,omitempty"`
		Caption  string `json:"caption,omitempty"`
	}{ID: item.ID, Alt: file.Alt, Caption: file.Caption}
	if item.ID == "" {
		value.Provider, value.Src = fieldtypes.External, file.URL
	}
	text, _ := contracts.EncodeJSON(value) // strings always encode
	return text
}

// RichText converts HTML, and tells the report what that changed in the entry called name.
func RichText(notes *contracts.Report, name, markup string, options fromhtml.Options) (json.RawMessage, error) {
	converted := fromhtml.Convert(markup, options)
	notes.Omit("markup with no counterpart", converted.Changes[fromhtml.KeptAsHTML], "it is kept as HTML blocks", name)
	notes.Omit("layout and styling", converted.Changes[fromhtml.Unstyled], "columns, galleries, buttons, colours and the like are plain text and images, in their order", name)
	notes.Omit("links that run a script", converted.Changes[fromhtml.UnsafeLink], "only their text is kept", name)
	notes.Omit("the targets of links within a page", converted.Changes[fromhtml.Anchor], "rich text has no anchors, so these links lead nowhere", name)
	notes.Omit("HTML comments", converted.Changes[fromhtml.Remark], "readers never saw them", name)
	notes.Omit("hidden markup", converted.Changes[fromhtml.Hidden], "it is kept as HTML blocks, and stays hidden", name)
	noteTooltips(notes, name, converted.Tooltips)
	return contracts.EncodeJSON(converted.Blocks)
}

// NoteUnseen tells the report what readers did not see of some HTML, which is lost when that is read as plain text.
func NoteUnseen(notes *contracts.Report, name string, markups ...string) {
	for _, markup := range markups {
		tooltips, hides := fromhtml.Unseen(markup)
		if noteTooltips(notes, name, tooltips); hides {
			notes.Omit("hidden text in titles, excerpts and comments", 1, "plain text cannot hide it, so it is left out", name)
		}
	}
}

func noteTooltips(notes *contracts.Report, name string, tooltips []string) {
	for _, tooltip := range tooltips {
		notes.Omit("tooltips", 1, "the titles of abbreviations, links and images have no counterpart", name+": "+contracts.Excerpt(tooltip))
	}
}

// Clip shortens text to a number of characters, and tells the report if it had to.
func Clip(notes *contracts.Report, what, text string, most int) string {
	clipped := fmt.Sprintf("%.*s", most, text)
	if len(clipped) < len(text) {
		notes.Omit(what, 1, fmt.Sprintf("they are cut to %d characters", most), contracts.Excerpt(text))
	}
	return clipped
}

// Named is the first name that is not empty, short enough for a report.
func Named(names ...string) string { return contracts.Excerpt(cmp.Or(names...)) }
