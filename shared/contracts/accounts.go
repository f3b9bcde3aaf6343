package contracts

import (
	"slices"
	"strconv"
	"strings"
)

// Role is a member's standing in one site. Each includes those below it.
type Role int

// The roles, numbered as on the wire.
const (
	Subscriber  Role = 10
	Contributor Role = 20
	Author      Role = 30
	Editor      Role = 40
	Admin       Role = 50
)

// Roles lists the roles, lowest first.
func Roles() []Role { return []Role{Subscriber, Contributor, Author, Editor, Admin} }

func (r Role) String() string {
	switch r {
	case Subscriber:
		return "subscriber"
	case Contributor:
		return "contributor"
	case Author:
		return "author"
	case Editor:
		return "editor"
	case Admin:
		return "admin"
	default:
		return strconv.Itoa(int(r))
	}
}

// ParseRole reads a role's name or number.
func ParseRole(text string) (Role, error) {
	for _, role := range Roles() {
		if strings.EqualFold(text, role.String()) || text == strconv.Itoa(int(role)) {
			return role, nil
		}
	}
	return 0, Invalid("role", "must be subscriber, contributor, author, editor or admin")
}

// Check refuses a number that is no role.
func (r Role) Check(path string) error {
	if !slices.Contains(Roles(), r) {
		return Invalid(path, "must be 10 (subscriber), 20 (contributor), 30 (author), 40 (editor) or 50 (admin)")
	}
	return nil
}

// Account is a person. It is instance-wide, and joins sites through memberships.
type Account struct {
	ID        string     `json:"id"`
	Email     string     `json:"email"`
	Name      NullString `json:"name"`
	IsOwner   bool       `json:"isOwner" doc:"An instance owner, who manages sites."`
	CreatedAt Time       `json:"createdAt"`
}

// Member is an account as one site knows it. Its CreatedAt is when it joined.
type Member struct {
	Account
	Role          Role                   `json:"role" doc:"10 subscriber, 20 contributor, 30 author, 40 editor, 50 admin."`
	SiteID        string                 `json:"siteId"`
	CustomRoleID  NullString             `json:"customRoleId" doc:"If set, role is that custom role's base."`
	Rights        List[CollectionRights] `json:"-"`
	Disabled      bool                   `json:"disabled" doc:"Shut out of this site."`
	SiteSuspended bool                   `json:"-"`
}

// Actor is the member, asking.
func (m Member) Actor(via Channel) Actor {
	return Actor{SiteID: m.SiteID, AccountID: m.ID, Role: m.Role, Rights: m.Rights, IsOwner: m.IsOwner, SiteSuspended: m.SiteSuspended, Via: via}
}

// Membership is a site as one account knows it.
type Membership struct {
	ID        string `json:"id"`
	Slug      string `json:"slug"`
	Name      string `json:"name"`
	Role      Role   `json:"role"`
	Suspended bool   `json:"suspended"`
}

// Person is what fellow members see of an account.
type Person struct {
	ID   string     `json:"id"`
	Name NullString `json:"name"`
}

// Token is an API token, without its secret.
type Token struct {
	ID         string  `json:"id"`
	SiteID     string  `json:"siteId"`
	AccountID  string  `json:"userId"`
	Name       string  `json:"name"`
	Prefix     string  `json:"prefix" doc:"The first characters of the secret, to recognise it by."`
	Scopes     []Scope `json:"scopes"`
	ExpiresAt  Time    `json:"expiresAt"`
	LastUsedAt Time    `json:"lastUsedAt"`
	CreatedAt  Time    `json:"createdAt"`
}
