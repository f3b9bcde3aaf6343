package media

import (
	"bufio"
	"cmp"
	"context"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/pilcrow-cms/pilcrow/packages/filetype"
	"github.com/pilcrow-cms/pilcrow/packages/imaging"
	"github.com/pilcrow-cms/pilcrow/packages/spool"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxFilenameLength = 255
	svg               = "image/svg+xml"
)

// Source is a file on its way in. Its name and stated type are only claims.
type Source struct {
	Filename, StatedType string
	Body                 io.Reader
}

// Received is a file that has been read and found sound. Close it.
type Received struct {
	contracts.MediaFile
	filename, extension string
	spooled             *spool.File
}

// Close removes the copy on disk.
func (r *Received) Close() error { return r.spooled.Close() }

// Hooks lets plugins veto a file, or rename it.
type Hooks interface {
	BeforeUpload(ctx context.Context, who contracts.Actor, filename string, file contracts.MediaFile, rename func(string) error) error
}

func (r *Received) rename(name string, detected filetype.Type) error {
	name, err := parseFilename(name)
	if err != nil || filetype.Conflicts(detected, name, "") {
		return cmp.Or(err, contracts.Invalid("filename", "does not suit %s", detected.MIME))
	}
	r.filename = name
	return nil
}

// Receive reads a file to disk and checks it, by its bytes. A type that is refused is refused before the rest is read.
func (s *Service) Receive(ctx context.Context, who contracts.Actor, source Source) (*Received, error) {
	if err := s.Require(who, contracts.MediaUpload); err != nil {
		return nil, err
	}
	body := bufio.NewReaderSize(s.bounded(source.Body), filetype.HeadSize)
	head, err := body.Peek(filetype.HeadSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if len(head) == 0 {
		return nil, contracts.NoFile.At("file", contracts.IssueRequired, "is empty")
	}
	detected := filetype.Detect(head)
	received := &Received{extension: "." + strings.TrimPrefix(detected.Extension, ".")}
	if received.filename, err = parseFilename(cmp.Or(source.Filename, "file"+received.extension)); err != nil {
		return nil, err
	}
	if filetype.Conflicts(detected, received.filename, source.StatedType) {
		return nil, contracts.InvalidType.At("file", contracts.IssueInvalidType, "holds %s, which is not what its name or its stated type says", detected.MIME)
	}
	if err := s.checkType(ctx, who.SiteID, "file", detected.MIME); err != nil {
		return nil, err
	}

	legacy, digest := sha1.New(), sha256.New()
	if received.spooled, err = s.Spool.Copy(io.TeeReader(body, io.MultiWriter(legacy, digest))); err != nil {
		return nil, err
	}
	received.MediaFile = contracts.MediaFile{
		MimeType: detected.MIME, Size: received.spooled.Size,
		ContentHash: contracts.NullString(fmt.Sprintf("sha1:%x", legacy.Sum(nil))), Digest: hex.EncodeToString(digest.Sum(nil)),
	}
	if err = s.examine(ctx, received, detected); err == nil {
		err = s.Hooks.BeforeUpload(ctx, who, received.filename, received.MediaFile, func(name string) error { return received.rename(name, detected) })
	}
	if err != nil {
		return nil, errors.Join(err, received.Close())
	}
	return received, nil
}

func (s *Service) checkType(ctx context.Context, siteID, path, mimeType string) error {
	if kind := kindOf(mimeType); kind != "image" && kind != "audio" && kind != "video" && mimeType != "application/pdf" {
		return contracts.InvalidType.At(path, contracts.IssueInvalidType, "is %s; the library takes images, audio, video and PDF", contracts.Excerpt(mimeType))
	}
	if mimeType != svg {
		return nil
	}
	settings, err := s.Settings.All(ctx, siteID)
	if err != nil || string(settings["allowSvg"]) == "true" {
		return err
	}
	return contracts.InvalidType.At(path, contracts.IssueInvalidType, "is SVG, which can hold script; an admin can allow it with the setting allowSvg")
}

func (s *Service) examine(ctx context.Context, r *Received, detected filetype.Type) error {
	info, err := imaging.Inspect(r.spooled, r.Size)
	switch whole := filetype.CheckWhole(r.spooled, r.Size, detected); {
	case errors.Is(err, imaging.ErrTooLarge):
		return contracts.PayloadTooLarge.At("file", contracts.IssueTooBig, "must be at most %d megapixels", imaging.MaxPixels/1_000_000)
	case errors.Is(whole, filetype.ErrTruncated), errors.Is(err, imaging.ErrCorrupt) && imaging.CanDecode(r.MimeType):
		return contracts.InvalidFile.At("file", contracts.IssueInvalidFormat, "is cut short or damaged: it is not a whole %s", r.MimeType)
	case whole != nil:
		return whole
	case err == nil:
		r.Width, r.Height = &info.Width, &info.Height
		s.Workshop.describe(ctx, r, info)
	}
	return nil
}

// parseFilename keeps a name in any script, without the folders that some clients put before it.
func parseFilename(name string) (string, error) {
	var issues contracts.Issues
	name = strings.TrimSpace(name[strings.LastIndexAny(name, `/\`)+1:])
	if issues.RequireText("filename", name, maxFilenameLength); len(issues) > 0 {
		return "", issues.Err()
	}
	// A right-to-left override can disguise an extension.
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return -1
		}
		return r
	}, norm.NFC.String(name)), nil
}

// ErrTooLarge refuses a file past the limit.
func (s *Service) ErrTooLarge() error {
	return contracts.PayloadTooLarge.At("file", contracts.IssueTooBig, "must be at most %d MB", s.MaxBytes>>20)
}

func (s *Service) bounded(body io.Reader) io.Reader {
	return &boundedReader{body, s.MaxBytes, s.ErrTooLarge()}
}

// boundedReader turns what can go wrong with a client's stream into refusals.
type boundedReader struct {
	body    io.Reader
	left    int64
	tooLong error
}

func (b *boundedReader) Read(p []byte) (int, error) {
	n, err := b.body.Read(p)
	if b.left -= int64(n); b.left < 0 {
		return 0, b.tooLong
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = contracts.InvalidFile.At("file", contracts.IssueInvalidFormat, "did not arrive whole")
	}
	return n, err
}
