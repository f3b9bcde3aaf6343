package media

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/imaging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// A stranger can ask for any size, so what one file can cost is bounded. It may
// have each standard width, and maxCustomSizes others. A custom size gives up its
// place only after customSizeTenure, so the CPU spent on a file is bounded too.
const (
	maxCustomSizes   = 32
	customSizeTenure = 24 * time.Hour
	resizeTimeout    = 90 * time.Second

	customPrefix = "custom-"
)

// StandardWidths lists the widths that are always available.
func StandardWidths() []int {
	return []int{64, 128, 256, 320, 480, 640, 800, 1024, 1280, 1600, 1920, 2560, 3840, MaxSide}
}

func nearestStandardWidth(width int) int {
	at, _ := slices.BinarySearch(StandardWidths(), min(width, MaxSide))
	return StandardWidths()[at]
}

// variant is one rendering of a file. Requests that would give the same pixels have the same name.
type variant struct {
	item    contracts.Media
	options imaging.Options
	name    string
}

func plan(item contracts.Media, wanted imaging.Options) variant {
	info := imaging.Info{Width: *item.Width, Height: *item.Height}
	v := variant{item: item, options: imaging.Plan(info, wanted)}
	o := v.options
	v.name = fmt.Sprintf("%dx%d-%v-%.4f-%.4f.%s", o.Width, o.Height, o.Fit, o.FocalX, o.FocalY, strings.TrimPrefix(o.Format.MIME(), "image/"))

	standard, _ := Resize{Width: new(nearestStandardWidth(o.Width))}.options(item)
	if standard.Format = o.Format; imaging.Plan(info, standard) != o {
		v.name = customPrefix + v.name
	}
	return v
}

func (v variant) folder() string { return variantsPath(v.item.SiteID, v.item.Object) }

// variant returns a stored rendering, made now if need be. It returns none when the file has no room for it.
func (s *Service) variant(ctx context.Context, v variant) (storage.Object, error) {
	if stored, found, err := s.Storage.Exists(ctx, v.folder()+v.name); found || err != nil {
		return stored, err
	}
	made := s.Workshop.shared.DoChan(v.folder()+v.name, func() (any, error) {
		// Others may be waiting for it, so it outlives the request that began it.
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), resizeTimeout)
		defer cancel()
		return s.render(ctx, v)
	})
	select {
	case outcome := <-made:
		return outcome.Val.(storage.Object), outcome.Err
	case <-ctx.Done():
		return storage.Object{}, ctx.Err()
	}
}

func (s *Service) render(ctx context.Context, v variant) (stored storage.Object, err error) {
	if room, err := s.makeRoom(ctx, v); !room {
		return stored, err
	}
	err = s.Workshop.run(ctx, v.item.SiteID, func() error {
		// Both may have changed during the wait.
		existing, found, err := s.Storage.Exists(ctx, v.folder()+v.name)
		if found || err != nil {
			stored = existing
			return err
		}
		if room, err := s.makeRoom(ctx, v); !room {
			return err
		}
		var output bytes.Buffer
		if err := s.transform(ctx, v, &output); err != nil {
			return err
		}
		stored = storage.Object{Key: v.folder() + v.name, Size: int64(output.Len())}
		return s.Storage.Upload(ctx, stored.Key, &output, storage.UploadOptions{Size: stored.Size, ContentType: v.options.Format.MIME()})
	})
	return stored, err
}

func (s *Service) transform(ctx context.Context, v variant, output *bytes.Buffer) error {
	body, err := s.Storage.Download(ctx, filePath(v.item.SiteID, v.item.Object), storage.Range{})
	if err != nil {
		return err
	}
	defer body.Close()
	original, err := s.Spool.Copy(body)
	if err != nil {
		return err
	}
	defer original.Close()
	// Only the file itself says what decoding it will take.
	info, err := imaging.Inspect(original, original.Size)
	if err == nil {
		err = s.Workshop.decode(ctx, info, func() error { return imaging.Transform(output, original, original.Size, v.options) })
	}
	if errors.Is(err, imaging.ErrCorrupt) || errors.Is(err, imaging.ErrUnsupported) {
		return contracts.InvalidFile.Errorf("This image cannot be decoded, so it cannot be resized.")
	}
	return err
}

func (s *Service) makeRoom(ctx context.Context, v variant) (bool, error) {
	if !strings.HasPrefix(v.name, customPrefix) {
		return true, nil
	}
	var custom []storage.Object
	for object, err := range s.Storage.List(ctx, v.folder()) {
		if err != nil {
			return false, err
		}
		if strings.HasPrefix(path.Base(object.Key), customPrefix) {
			custom = append(custom, object)
		}
	}
	if len(custom) < maxCustomSizes {
		return true, nil
	}
	oldest := slices.MinFunc(custom, func(a, b storage.Object) int { return a.ModifiedAt.Compare(b.ModifiedAt) })
	if s.Clock().Sub(oldest.ModifiedAt) < customSizeTenure {
		return false, nil
	}
	err := s.Storage.Delete(ctx, oldest.Key)
	return err == nil, err
}
