package apitest

import (
	"context"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sites"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/tokens"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// AddSite creates a site.
func (s *Server) AddSite(slug string, hosts ...string) {
	s.t.Helper()
	_, err := s.Sites.Create(s.t.Context(), contracts.Operator(""), sites.NewSite{Slug: slug, Hosts: hosts})
	s.must(err)
}

// Operator acts on a site as a command does.
func (s *Server) Operator(site string) contracts.Actor {
	s.t.Helper()
	ref, err := s.Sites.Resolve(s.t.Context(), site, "")
	s.must(err)
	return contracts.Operator(ref.ID)
}

// Admin is a new admin of the default site.
func (s *Server) Admin() Client { return s.As(contracts.Admin) }

// As is a new member of the default site.
func (s *Server) As(role contracts.Role) Client { return s.Member(contracts.DefaultSite, role) }

// Owner is a new instance owner, signed in to the default site.
func (s *Server) Owner() Client {
	return s.join(contracts.DefaultSite, accounts.NewMember{Role: contracts.Admin, Owner: true}, nil)
}

// Member is a new member of a site, with a token of the given scopes, or else of all.
func (s *Server) Member(site string, role contracts.Role, scopes ...contracts.Scope) Client {
	return s.join(site, accounts.NewMember{Role: role}, scopes)
}

// Also makes somebody a member of another site, with a token for that one.
func (s *Server) Also(person Client, site string, role contracts.Role) Client {
	return s.join(site, accounts.NewMember{Email: person.Email, Role: role}, nil)
}

func (s *Server) join(site string, member accounts.NewMember, scopes []contracts.Scope) Client {
	s.t.Helper()
	if member.Name = member.Role.String(); member.Email == "" {
		member.Email = strings.ToLower(contracts.NewID()) + "@example.com"
	}
	operator := s.Operator(site)
	added, err := s.Accounts.Add(s.t.Context(), operator, member)
	s.must(err)
	return s.withToken(operator, added.ID, added.Email, scopes)
}

// Known is somebody of another installation, who has come here with an archive.
func (s *Server) Known(person Client) Client {
	return s.withToken(s.Operator(contracts.DefaultSite), person.ID, person.Email, nil)
}

func (s *Server) withToken(operator contracts.Actor, id, email string, scopes []contracts.Scope) Client {
	s.t.Helper()
	if len(scopes) == 0 {
		scopes = []contracts.Scope{contracts.ScopeAdmin}
	}
	issued, err := s.Tokens.Issue(s.t.Context(), operator, id, tokens.NewToken{Name: "test", Scopes: scopes})
	s.must(err)
	client := s.Anybody().With("Authorization", "Bearer "+issued.Secret)
	client.ID, client.Email, client.SiteID = id, email, operator.SiteID
	return client
}

// Anybody is a client with no credentials, and no cookies.
func (s *Server) Anybody() Client { return Client{t: s.t, handler: s.Handler} }

// Browser is a client that keeps cookies and sends the CSRF header, as a page of ours would.
func (s *Server) Browser() Client {
	browser := s.Anybody().With("X-Pilcrow-Request", "1")
	browser.cookies = map[string]string{}
	return browser
}

// Session is a browser in which a member has just signed in.
func (s *Server) Session(member Client) Client {
	s.t.Helper()
	browser := s.Browser()
	browser.ID, browser.Email, browser.SiteID = member.ID, member.Email, member.SiteID
	name := "pilcrow_session"
	if strings.HasPrefix(s.settings["url"], "https:") {
		name = "__Host-" + name
	}
	s.must(s.Sessions.InInstance(s.t.Context(), func(ctx context.Context) (err error) {
		browser.cookies[name], err = s.Sessions.Open(ctx, contracts.Session{AccountID: member.ID, SiteID: member.SiteID, Kind: contracts.InBrowser}, "test")
		return err
	}))
	return browser
}

// Password is the one that WithPassword gives.
const Password = "correct horse"

// WithPassword gives a member a password, and returns the body that signs them in.
func (s *Server) WithPassword(member Client) string {
	s.t.Helper()
	s.must(s.Auth.SetPassword(s.t.Context(), contracts.Operator(""), member.ID, Password))
	return `{"email":"` + member.Email + `","password":"` + Password + `"}`
}
