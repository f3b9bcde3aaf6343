package comments

import (
	"cmp"
	"context"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxNameLength = 100
	maxBodyLength = 5000
	// A comment with more links waits for a moderator, whatever the collection says.
	maxLinks = 2
	// historyRead is how many of an address's latest comments decide about its next.
	historyRead = 100
)

var link = regexp.MustCompile(`(?i)https?://|\bwww\.`)

// NewComment is what a reader sends. Somebody who is signed in comments under their account's name and address.
type NewComment struct {
	AuthorName  string `json:"authorName,omitempty"`
	AuthorEmail string `json:"authorEmail,omitempty"`
	Body        string `json:"body" doc:"Plain text."`
	ParentID    string `json:"parentId,omitempty" doc:"A reply to a reply joins the same thread."`
	Honeypot    string `json:"website_url,omitempty" doc:"Hide this field from people. A comment that has it is dropped."`
}

// CommentReceipt is what its sender learns of a comment. Spam is called pending.
type CommentReceipt struct {
	ID      string                  `json:"id,omitempty"`
	Status  contracts.CommentStatus `json:"status" enum:"pending,approved"`
	Message string                  `json:"message"`
}

// HTTPStatus is 200 when nothing was stored.
func (r CommentReceipt) HTTPStatus() int {
	if r.ID == "" {
		return http.StatusOK
	}
	return http.StatusCreated
}

func receipt(comment contracts.Comment) CommentReceipt {
	if comment.Status == contracts.CommentApproved {
		return CommentReceipt{comment.ID, comment.Status, "Your comment is published."}
	}
	return CommentReceipt{comment.ID, contracts.CommentPending, "Your comment is waiting for a moderator."}
}

// Hooks lets plugins change, veto and moderate a new comment. They give it a Status only if they decide it.
type Hooks interface {
	BeforeComment(ctx context.Context, event contracts.CommentChanged, approvedBefore int) (contracts.CommentChanged, error)
}

// Submit takes a comment from anybody who can read the entry. Sending the same one again stores nothing more.
func (s *Service) Submit(ctx context.Context, r Reader, ref contracts.EntryRef, input NewComment) (CommentReceipt, error) {
	var comment contracts.Comment
	var advice contracts.CommentChanged
	ask := func(c contracts.Collection, e contracts.Entry) error {
		draft, history, err := s.draft(ctx, r, c, e, input)
		if err != nil || input.Honeypot != "" {
			return err
		}
		advice = changed(r.Actor, contracts.CommentCreated, c, draft)
		advice.Entry = e
		advice, err = s.Hooks.BeforeComment(ctx, advice, len(contracts.Where(history, func(earlier contracts.Comment) bool {
			return earlier.Status == contracts.CommentApproved && earlier.AccountID == draft.AccountID
		})))
		// A change that would spoil the comment is ignored.
		amended := input
		amended.AuthorName, amended.AuthorEmail, amended.Body = advice.Comment.AuthorName, advice.Comment.AuthorEmail, advice.Comment.Body
		if _, spoilt := s.compose(ctx, r, c, e, amended); spoilt == nil {
			input = amended
		}
		return err
	}
	err := s.onSubject(ctx, r, ref, ask, func(ctx context.Context, c contracts.Collection, e contracts.Entry) error {
		draft, history, err := s.draft(ctx, r, c, e, input)
		if earlier, repeated := contracts.Find(history, func(earlier contracts.Comment) bool {
			return earlier.EntryID == e.ID && earlier.ParentID == draft.ParentID && earlier.Body == draft.Body && earlier.IPHash == draft.IPHash
		}); repeated || err != nil || input.Honeypot != "" {
			comment = earlier
			return err
		}
		comment = draft
		comment.Status = cmp.Or(advice.Comment.Status, verdict(c, comment, history))
		event := changed(r.Actor, contracts.CommentCreated, c, comment)
		event.Entry, event.Metadata = e, advice.Metadata
		return cmp.Or(s.Store.Save(ctx, comment), s.Emit(ctx, event))
	})
	return receipt(comment), err
}

// draft returns a comment as it would be stored, and those that its address sent before.
func (s *Service) draft(ctx context.Context, r Reader, c contracts.Collection, e contracts.Entry, input NewComment) (comment contracts.Comment, history []contracts.Comment, err error) {
	if input.Honeypot != "" {
		return comment, nil, nil
	}
	if days := c.CommentsClosedAfterDays; days > 0 && s.Clock().Sub(e.PublishedAt.Std())/(24*time.Hour) >= time.Duration(days) {
		return comment, nil, contracts.CommentsClosed.Errorf("Comments closed %d days after this entry was published.", days)
	}
	if comment, err = s.compose(ctx, r, c, e, input); err == nil {
		history, err = s.Store.List(ctx, r.SiteID, contracts.CommentQuery{Email: comment.AuthorEmail, NewestFirst: true, Limit: historyRead})
	}
	return comment, history, err
}

func (s *Service) compose(ctx context.Context, r Reader, c contracts.Collection, e contracts.Entry, input NewComment) (comment contracts.Comment, err error) {
	comment = contracts.Comment{Owned: s.Own(r.Actor), CollectionID: c.ID, EntryID: e.ID, Body: strings.TrimSpace(input.Body), IPHash: s.fingerprint(r)}
	if r.signedIn() {
		var member contracts.Member
		member, _, err = s.Members.Member(ctx, r.SiteID, r.AccountID)
		comment.AccountID, input.AuthorName, input.AuthorEmail = contracts.NullString(r.AccountID), cmp.Or(string(member.Name), input.AuthorName), member.Email
	}
	var issues, ofEmail contracts.Issues
	comment.AuthorName, comment.AuthorEmail = strings.TrimSpace(input.AuthorName), accounts.ParseEmail(input.AuthorEmail, &ofEmail)
	if issues.RequireText("authorName", comment.AuthorName, maxNameLength); len(ofEmail) > 0 {
		issues.Add("authorEmail", contracts.IssueInvalidFormat, "must be an email address")
	}
	issues.RequireText("body", comment.Body, maxBodyLength)
	if err = cmp.Or(err, issues.Err()); err != nil || input.ParentID == "" {
		return comment, err
	}
	parent, err := s.approved(ctx, r.SiteID, e, "parentId", input.ParentID)
	comment.ParentID = cmp.Or(parent.ParentID, contracts.NullString(parent.ID))
	return comment, err
}

// verdict decides where a new comment starts, given those that its address sent before.
func verdict(c contracts.Collection, comment contracts.Comment, history []contracts.Comment) contracts.CommentStatus {
	had := func(status contracts.CommentStatus) bool {
		// Anybody can type a member's address, so what that member said vouches for nobody else.
		return slices.ContainsFunc(history, func(earlier contracts.Comment) bool {
			return earlier.Status == status && earlier.AccountID == comment.AccountID
		})
	}
	switch {
	case comment.AccountID != "" && c.CommentsAutoApproveUsers:
		return contracts.CommentApproved
	case had(contracts.CommentSpam) && !had(contracts.CommentApproved):
		return contracts.CommentSpam
	case had(contracts.CommentSpam), len(link.FindAllString(strings.ReplaceAll(comment.Body, "//www.", "//"), maxLinks+1)) > maxLinks:
		return contracts.CommentPending
	case c.CommentsModeration == "none", c.CommentsModeration == "first_time" && had(contracts.CommentApproved):
		return contracts.CommentApproved
	default:
		return contracts.CommentPending
	}
}
