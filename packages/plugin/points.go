package plugin

// A plugin's life in one site. Install comes before the first Activate, and a failure of either leaves it disabled.
var (
	Install    = Signal[struct{}]{"plugin:install"}
	Activate   = Signal[struct{}]{"plugin:activate"}
	Deactivate = Signal[struct{}]{"plugin:deactivate"}
	Uninstall  = Signal[UninstallEvent]{"plugin:uninstall"}
)

// These run before a change, outside its transaction. To veto it, return Refuse.
var (
	// BeforeSave answers values that replace those of the same fields. Null clears one.
	BeforeSave = Point[SaveEvent, Data]{"content:beforeSave"}
	// BeforeDelete runs before an entry goes to the trash, and again before it goes for good.
	BeforeDelete = Signal[DeleteEvent]{"content:beforeDelete"}
	// BeforeUpload may answer another name. A file's type and size come from its bytes.
	BeforeUpload = Point[UploadEvent, *Upload]{"media:beforeUpload"}
	// BeforeComment may answer another name, address, body or metadata.
	BeforeComment = Point[CommentEvent, *CommentEvent]{"comment:beforeCreate"}
	// ModerateComment decides where a comment starts. The first plugin that answers has its way.
	ModerateComment = Point[ModerateEvent, *Verdict]{"comment:moderate"}
	// BeforeEmail answers the message to send instead. No hook hears of mail that can open an account.
	BeforeEmail = Point[EmailEvent, *Message]{"email:beforeSend"}
	// DeliverEmail sends a message in place of the server's driver. Only the first such plugin is asked.
	DeliverEmail = Signal[EmailEvent]{"email:deliver"}
)

// These run after a change has committed, in the order of the site's changes. After a crash one may run twice.
var (
	AfterSave       = Signal[EntryEvent]{"content:afterSave"}
	AfterDelete     = Signal[DeleteEvent]{"content:afterDelete"}
	AfterPublish    = Signal[EntryEvent]{"content:afterPublish"}
	AfterUnpublish  = Signal[EntryEvent]{"content:afterUnpublish"}
	AfterRestore    = Signal[EntryEvent]{"content:afterRestore"}
	AfterSchedule   = Signal[EntryEvent]{"content:afterSchedule"}
	AfterUnschedule = Signal[EntryEvent]{"content:afterUnschedule"}
	AfterUpload     = Signal[MediaEvent]{"media:afterUpload"}
	AfterComment    = Signal[CommentEvent]{"comment:afterCreate"}
	AfterModerate   = Signal[ModeratedEvent]{"comment:afterModerate"}
	AfterEmail      = Signal[EmailEvent]{"email:afterSend"}
)

// These run for what the plugin itself left with Jobs.
var (
	// Cron is for Jobs.Schedule.
	Cron = Signal[TaskEvent]{"cron"}
	// RunJob is for Jobs.Enqueue. A job that fails is tried again, unless it returns Refuse.
	RunJob = Signal[TaskEvent]{"job"}
)

// These shape what readers get. A reply is cached only if the hook used no more of its Context than the settings, cacheable storage and the log.
var (
	// FilterDelivery sees every entry on its way to somebody who may not read drafts, by whatever route.
	FilterDelivery = Point[DeliveryEvent, []Filtered]{"delivery:filter"}
	// PageMetadata answers tags for the head of a site's page.
	PageMetadata = Point[PageEvent, []Metadata]{"page:metadata"}
)

// HookNames lists those of every Point and Signal above.
func HookNames() []string {
	return []string{
		Install.Name, Activate.Name, Deactivate.Name, Uninstall.Name,
		BeforeSave.Name, BeforeDelete.Name, BeforeUpload.Name, BeforeComment.Name, ModerateComment.Name, BeforeEmail.Name, DeliverEmail.Name,
		AfterSave.Name, AfterDelete.Name, AfterPublish.Name, AfterUnpublish.Name, AfterRestore.Name, AfterSchedule.Name, AfterUnschedule.Name,
		AfterUpload.Name, AfterComment.Name, AfterModerate.Name, AfterEmail.Name, Cron.Name, RunJob.Name, FilterDelivery.Name, PageMetadata.Name,
	}
}
