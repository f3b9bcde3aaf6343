package emailsendgrid

import (
	"mime"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
)

type request struct {
	Personalizations []personalization `json:"personalizations"`
	From             address           `json:"from"`
	ReplyToList      []address         `json:"reply_to_list,omitempty"`
	Subject          string            `json:"subject"`
	Content          []content         `json:"content"`
	Attachments      []attachment      `json:"attachments,omitempty"`
	Headers          map[string]string `json:"headers"`
	// Click tracking stays off: it would send sign-in links by way of SendGrid's redirects.
	TrackingSettings struct {
		ClickTracking struct {
			Enable     bool `json:"enable"`
			EnableText bool `json:"enable_text"`
		} `json:"click_tracking"`
	} `json:"tracking_settings"`
}

type personalization struct {
	To  []address `json:"to"`
	Cc  []address `json:"cc,omitempty"`
	Bcc []address `json:"bcc,omitempty"`
}

type address struct {
	Email string `json:"email"`
	Name  string `json:"name,omitempty"`
}

type content struct {
	Type  string `json:"type"`
	Value string `json:"value"`
}

type attachment struct {
	Content     []byte `json:"content"`
	Type        string `json:"type"`
	Filename    string `json:"filename"`
	Disposition string `json:"disposition"`
	ContentID   string `json:"content_id,omitempty"`
}

func requestFor(m email.Message) request {
	r := request{
		Personalizations: []personalization{{To: recipients(m.To), Cc: recipients(m.Cc), Bcc: recipients(m.Bcc)}},
		From:             address{m.From.Email, m.From.Name},
		Subject:          m.Subject,
		Content:          []content{{"text/plain", m.Text}},
		Headers:          m.Headers(),
	}
	for _, replyTo := range m.ReplyTo {
		r.ReplyToList = append(r.ReplyToList, address{replyTo.Email, replyTo.Name})
	}
	if m.HTML != "" {
		r.Content = append(r.Content, content{"text/html", m.HTML})
	}
	for _, file := range m.Files() {
		disposition := "attachment"
		if file.ContentID != "" {
			disposition = "inline"
		}
		r.Attachments = append(r.Attachments, attachment{file.Data, bareType(file.ContentType), file.Filename, disposition, file.ContentID})
	}
	return r
}

// recipients quotes a name with signs such as a comma. SendGrid would accept it bare, then drop the message.
func recipients(addresses []email.Address) (list []address) {
	for _, a := range addresses {
		if strings.ContainsAny(a.Name, `(),:;<>@[]"\`) {
			a.Name = `"` + strings.NewReplacer(`"`, `\"`, `\`, `\\`).Replace(a.Name) + `"`
		}
		list = append(list, address{a.Email, a.Name})
	}
	return list
}

// bareType drops a content type's parameters, which SendGrid refuses but for a calendar's method.
func bareType(contentType string) string {
	mediaType, params, _ := mime.ParseMediaType(contentType)
	if mediaType == "text/calendar" && params["method"] != "" {
		return mime.FormatMediaType(mediaType, map[string]string{"method": params["method"]})
	}
	return mediaType
}
