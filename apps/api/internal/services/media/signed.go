package media

import (
	"cmp"
	"context"
	"errors"
	"io"
	"mime"
	"net/http"
	"path"
	"regexp"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// UploadsPath begins the address of a signed upload, where storage signs none of its own.
const UploadsPath = "/api/uploads/"

const uploadLifetime = time.Hour

var extensionPattern = regexp.MustCompile(`^\.[a-z0-9]{1,8}$`)

// Reservation announces a file.
type Reservation struct {
	Filename    string `json:"filename"`
	ContentType string `json:"contentType"`
	Size        int64  `json:"size" doc:"In bytes. The upload must have exactly so many."`
	FolderID    string `json:"folderId,omitempty"`
}

// UploadTicket says where to send a file. The address needs no token.
type UploadTicket struct {
	UploadURL  string            `json:"uploadUrl" doc:"At the storage provider, or else relative to the server."`
	Method     string            `json:"method"`
	Headers    map[string]string `json:"headers"`
	MediaID    string            `json:"mediaId"`
	StorageKey string            `json:"storageKey"`
	ExpiresAt  contracts.Time    `json:"expiresAt"`
}

func signatureLabel(mediaID string) string { return "upload " + mediaID }

// Reserve begins a two-step upload. Nothing is served until it is confirmed.
func (s *Service) Reserve(ctx context.Context, who contracts.Actor, input Reservation) (UploadTicket, error) {
	if err := s.Require(who, contracts.MediaUpload); err != nil {
		return UploadTicket{}, err
	}
	item, err := s.announced(ctx, who, input)
	if err != nil {
		return UploadTicket{}, err
	}
	signed, err := s.Storage.SignedUploadURL(ctx, arrivalPath(item.SiteID, item.ID), storage.SignOptions{Size: item.Size, ContentType: item.MimeType, Lifetime: uploadLifetime})
	if errors.Is(err, errors.ErrUnsupported) {
		var signature string
		signature, err = s.Box.Seal(signatureLabel(item.ID), item.SiteID)
		signed = storage.SignedUpload{URL: UploadsPath + item.ID + "?signature=" + signature, Method: http.MethodPut, Headers: map[string]string{"Content-Type": item.MimeType}}
	}
	if err != nil {
		return UploadTicket{}, err
	}
	ticket := UploadTicket{signed.URL, signed.Method, signed.Headers, item.ID, item.StorageKey, item.CreatedAt.Add(uploadLifetime)}
	return ticket, s.InSite(ctx, who.SiteID, func(ctx context.Context) error {
		if err := s.apply(ctx, &item, MediaPatch{FolderID: contracts.Some(input.FolderID)}); err != nil {
			return err
		}
		if _, err := s.save(ctx, who, contracts.MediaReserved, item); err != nil {
			return err
		}
		return s.Jobs.Enqueue(ctx, contracts.Job{Kind: AbandonJob, Payload: Abandoned{item.SiteID, item.ID}, RunAt: s.Now().Add(abandonedAfter)})
	})
}

func (s *Service) announced(ctx context.Context, who contracts.Actor, input Reservation) (item contracts.Media, err error) {
	item = contracts.Media{ID: contracts.NewID(), SiteID: who.SiteID, Status: contracts.MediaPending, AuthorID: contracts.NullString(who.AccountID), CreatedAt: s.Now()}
	if item.Size = input.Size; input.Size > s.MaxBytes {
		return item, s.ErrTooLarge()
	}
	if input.Size < 1 {
		return item, contracts.Invalid("size", "must be at least 1")
	}
	if item.MimeType, _, err = mime.ParseMediaType(input.ContentType); err != nil || len(item.MimeType) > maxFilenameLength {
		return item, contracts.Invalid("contentType", "must be a media type, such as image/png")
	}
	if item.Filename, err = parseFilename(input.Filename); err != nil {
		return item, err
	}
	item.StorageKey = newKey(extensionPattern.FindString(strings.ToLower(path.Ext(item.Filename))))
	return item, s.checkType(ctx, who.SiteID, "contentType", item.MimeType)
}

// Send stores the bytes of an upload that the actor reserved.
func (s *Service) Send(ctx context.Context, who contracts.Actor, id string, body io.Reader) (int64, error) {
	item, err := s.reserved(ctx, who, id)
	if err != nil {
		return 0, err
	}
	return s.arrive(ctx, item, body)
}

// SendSigned is Send for whoever holds the ticket.
func (s *Service) SendSigned(ctx context.Context, id, signature string, body io.Reader) (int64, error) {
	var siteID string
	_ = s.Box.Open(signatureLabel(id), signature, &siteID) // a bad one names no site
	item, err := s.find(ctx, siteID, id, contracts.MediaPending)
	if err != nil {
		return 0, err
	}
	return s.arrive(ctx, item, body)
}

func (s *Service) reserved(ctx context.Context, who contracts.Actor, id string) (contracts.Media, error) {
	if err := s.Require(who, contracts.MediaUpload); err != nil {
		return contracts.Media{}, err
	}
	item, found, err := s.Library.Find(ctx, who.SiteID, id)
	if !found {
		return item, cmp.Or(err, errNoMedia())
	}
	if string(item.AuthorID) != who.AccountID {
		err = s.Require(who, contracts.MediaEditAny)
	}
	return item, err
}

func (s *Service) arrive(ctx context.Context, item contracts.Media, body io.Reader) (int64, error) {
	if item.Status != contracts.MediaPending || s.Now().After(item.CreatedAt.Add(uploadLifetime)) {
		return 0, contracts.Conflict.Errorf("This upload has been confirmed, or has expired. Reserve another.")
	}
	spooled, err := s.Spool.Copy(&boundedReader{body, item.Size, errWrongSize(item)})
	if err != nil {
		return 0, err
	}
	defer spooled.Close()
	if spooled.Size != item.Size {
		return 0, errWrongSize(item)
	}
	return item.Size, s.Storage.Upload(ctx, arrivalPath(item.SiteID, item.ID), spooled.Reader(), storage.UploadOptions{Size: item.Size, ContentType: item.MimeType})
}

func errWrongSize(item contracts.Media) error {
	return contracts.InvalidFile.At("file", contracts.IssueInvalidValue, "must have the %d bytes that were announced", item.Size)
}
