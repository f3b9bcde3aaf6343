package pluginaccess

import (
	"context"
	"strconv"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/mail"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// UserOf is a member as plugins know one.
func UserOf(m contracts.Member) plugin.User {
	return plugin.User{ID: m.ID, Email: m.Email, Name: string(m.Name), Role: int(m.Role), CreatedAt: m.CreatedAt.Std()}
}

type userAccess struct{ *call }

func (u userAccess) Get(id string) (*plugin.User, error) {
	if !contracts.IsID(id) {
		return nil, nil
	}
	member, err := u.Accounts.Member(u.ctx, u.who, id)
	return orNil(u.call, UserOf(member), err)
}

func (u userAccess) ByEmail(address string) (*plugin.User, error) {
	if err := checkText(address); err != nil {
		return nil, err
	}
	member, err := u.Accounts.MemberByEmail(u.ctx, u.who, address)
	return orNil(u.call, UserOf(member), err)
}

func (u userAccess) List(query plugin.UserQuery) (plugin.List[plugin.User], error) {
	filter := accounts.MemberFilter{Cursor: query.Cursor, Limit: limitOf(query.Limit)}
	if query.Role != 0 {
		filter.Role = strconv.Itoa(query.Role)
	}
	page, err := u.Accounts.Members(u.ctx, u.who, filter)
	return plugin.List[plugin.User]{Items: contracts.Map(page.Items, UserOf), Cursor: page.NextCursor}, u.outward(err)
}

type emailAccess struct{ *call }

func (e emailAccess) Send(message plugin.Message) error {
	var issues contracts.Issues
	to := accounts.ParseEmail(message.To, &issues)
	if issues.RequireText("subject", message.Subject, 500); len(issues) > 0 {
		return e.outward(issues.Err())
	}
	return e.outward(e.Write(e.ctx, e.who, contracts.EmailManage, func(ctx context.Context) error {
		letter := mail.Letter{
			Template: "plugin:" + e.who.Plugins[len(e.who.Plugins)-1], Subject: message.Subject, Body: message.Text, HTML: message.HTML,
			Plugins: e.who.Plugins, Secret: message.Secret, ByStranger: message.ByStranger,
		}
		record, err := e.Mail.Send(ctx, e.who.SiteID, to, letter)
		if err != nil {
			return err
		}
		return e.Emit(ctx, contracts.Change{Action: contracts.EmailQueued, By: e.who, TargetID: record.ID, Details: contracts.Details{"to": to}})
	}))
}
