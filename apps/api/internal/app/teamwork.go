package app

import (
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/accountrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/releaserepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/reviewrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/releases"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reviews"
	"github.com/pilcrow-cms/pilcrow/packages/eventbus"
)

func (b *builder) buildTeamwork() {
	b.Reviews = &reviews.Service{
		Kernel: b.kernel, Content: b.Content, Store: reviewrepo.NewReviews(b.db), Notes: reviewrepo.NewNotes(b.db),
		Members: accountrepo.Accounts{DB: b.db}, Mail: b.Mail, PublicURL: b.options.Config.PublicURL,
	}
	stored := releaserepo.New(b.db)
	b.Releases = &releases.Service{Kernel: b.kernel, Content: b.Content, Store: stored, Jobs: b.jobs, Curtain: b.Readings.Curtain}
	b.Previews.Releases = b.Releases

	eventbus.InTransaction(b.bus, b.Reviews.Follow)
	eventbus.InTransaction(b.bus, b.Reviews.FollowSchema)
	eventbus.InTransaction(b.bus, stored.Follow)
}
