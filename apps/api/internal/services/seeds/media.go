package seeds

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"path"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/packages/jsonedit"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const parallelFetches = 4

// mediaSource is the inside of a {"$media": …}.
type mediaSource struct {
	URL      string `json:"url"`
	File     string `json:"file"`
	Alt      string `json:"alt"`
	Filename string `json:"filename"`
	Caption  string `json:"caption"`
}

// fetched is what became of a source: its id in the library, or why it has none.
type fetched struct {
	id     string
	failed error
}

// externalImage is a file that lives elsewhere, in the shape EmDash gives one.
type externalImage struct {
	Provider string `json:"provider"`
	Src      string `json:"src"`
	Alt      string `json:"alt,omitempty"`
	Filename string `json:"filename,omitempty"`
	Caption  string `json:"caption,omitempty"`
}

// placeMedia replaces each {"$media": …} in value, at any depth. All else stays byte for byte.
func (r run) placeMedia(value json.RawMessage) json.RawMessage {
	if !bytes.Contains(value, []byte(`"$media"`)) {
		return value
	}
	var wrapper struct {
		Media *mediaSource `json:"$media"`
	}
	if json.Unmarshal(value, &wrapper) != nil || wrapper.Media == nil {
		return jsonedit.Each(value, func(_ string, part json.RawMessage) json.RawMessage { return r.placeMedia(part) })
	}
	source := *wrapper.Media
	outcome, tried := r.files[source]
	switch r.files[source] = outcome; {
	case outcome.id != "":
		r.report.Media.Created++
		return json.RawMessage(`{"id":"` + outcome.id + `"}`)
	case tried && outcome.failed != nil:
		r.report.Omit("the file "+cmp.Or(source.URL, source.File), 1, outcome.failed.Error()+"; entries link to where it is")
	case r.NoMedia:
		r.report.Omit("media files", 1, "as asked; entries link to where the files are")
	default:
		r.report.Media.Created++ // a rehearsal fetches nothing
	}
	link, _ := contracts.EncodeJSON(externalImage{fieldtypes.External, cmp.Or(source.URL, path.Join("/", source.File)), source.Alt, source.Filename, source.Caption})
	return link
}

// fetchAll brings files into the library. One that cannot be had is reported, and stops nothing.
func (s *Service) fetchAll(ctx context.Context, who contracts.Actor, folder fs.FS, sources []mediaSource) map[mediaSource]fetched {
	var mu sync.Mutex
	var running errgroup.Group
	running.SetLimit(parallelFetches)
	files := map[mediaSource]fetched{}
	for _, source := range sources {
		running.Go(func() error {
			id, err := s.fetch(ctx, who, folder, source)
			mu.Lock()
			defer mu.Unlock()
			files[source] = fetched{id, err}
			return nil
		})
	}
	_ = running.Wait() // none fails
	return files
}

func (s *Service) fetch(ctx context.Context, who contracts.Actor, folder fs.FS, source mediaSource) (id string, err error) {
	body, name, err := s.open(ctx, folder, source)
	if err != nil {
		return "", err
	}
	defer body.Close()
	item, err := s.Keep(ctx, who, media.Source{Filename: cmp.Or(source.Filename, name), Body: body}, media.Labels{Alt: source.Alt, Caption: source.Caption})
	return item.ID, err
}

func (s *Service) open(ctx context.Context, folder fs.FS, source mediaSource) (body io.ReadCloser, name string, err error) {
	if source.URL == "" && folder != nil {
		if body, err = folder.Open(path.Clean(source.File)); errors.Is(err, fs.ErrNotExist) {
			body, err = folder.Open("uploads/" + path.Clean(source.File))
		}
		return body, source.File, err
	}
	return s.Download(ctx, source.URL)
}
