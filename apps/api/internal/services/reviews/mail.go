package reviews

import (
	"context"
	"net/url"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/mail"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// write mails some members, but not the actor, nor anybody who may not read what it tells of.
func (s *Service) write(ctx context.Context, m *matter, action contracts.Action, note string, about *contracts.Field, ids []string) error {
	sender := "Somebody"
	if actor, found := m.member(m.Who.AccountID); found {
		sender = string(personOf(actor).Name)
	}
	link := s.PublicURL + "/admin/content/" + url.PathEscape(m.Collection.Slug) + "/" + m.Entry.ID
	for _, member := range m.staff {
		reader := member.Actor(contracts.ViaSession)
		if !slices.Contains(ids, member.ID) || member.ID == m.Who.AccountID || !s.may(member, m, contracts.ContentReadDrafts) || about != nil && !reader.Sees(m.Collection, *about) {
			continue
		}
		title := contracts.Excerpt(m.Title)
		if field, _ := m.Collection.Title(); !reader.Sees(m.Collection, field) {
			title = m.Entry.ID
		}
		_, err := s.Mail.Send(ctx, m.Who.SiteID, member.Email, mail.AboutReview(action, sender, title, note, link))
		// A spent quota is no reason to hold up the work. The admin lists what waits.
		if _, refused := contracts.AsRefusal(err); err != nil && !refused {
			return err
		}
	}
	return nil
}
