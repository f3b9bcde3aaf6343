package contracts

// Channel is the way a change came in.
type Channel string

// The channels.
const (
	ViaSession   Channel = "session"
	ViaToken     Channel = "token"
	ViaCommand   Channel = "command"
	ViaScheduler Channel = "scheduler"
	ViaPublic    Channel = "public"
	ViaPlugin    Channel = "plugin"
	// ViaAgent is what the audit log says of a token that called a tool. The actor stays ViaToken, and so within its scopes.
	ViaAgent Channel = "agent"
)

// Actor is whoever asks, and the one site they ask in. The zero value may do nothing.
type Actor struct {
	SiteID    string
	AccountID string
	Role      Role
	// Rights is how a custom role differs from Role.
	Rights  []CollectionRights
	IsOwner bool
	// SiteSuspended is of the site that their session or token belongs to.
	SiteSuspended bool
	Via           Channel
	// TokenID and Scopes are set when Via is ViaToken.
	TokenID string
	Scopes  []Scope
	// Tool is the MCP tool through which an agent uses the token.
	Tool string
	// Unlocked is the ids of the collections that a stranger's delivery token opens.
	Unlocked []string
	// SessionID and SignedInAt are set for somebody who signed in.
	SessionID  string
	SignedInAt Time
	// Plugins is set when Via is ViaPlugin: those whose hooks led to this, and last the one that acts.
	Plugins []string
	// visiting is set by In: the session or token belongs to another site than SiteID.
	visiting bool
}

// Operator is someone at the command line. They can read the database anyway,
// so they hold every permission.
func Operator(siteID string) Actor {
	return Actor{SiteID: siteID, Role: Admin, IsOwner: true, Via: ViaCommand}
}

// In returns the same actor, acting on another site, or with "" on the instance.
func (a Actor) In(siteID string) Actor {
	a.SiteID, a.visiting = siteID, a.visiting || siteID != a.SiteID
	return a
}

// Scheduler is Operator for what happens by the clock.
func Scheduler(siteID string) Actor {
	who := Operator(siteID)
	who.Via = ViaScheduler
	return who
}
