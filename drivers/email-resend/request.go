package emailresend

import "github.com/pilcrow-cms/pilcrow/packages/drivers/email"

type request struct {
	From        string            `json:"from"`
	To          []string          `json:"to"`
	Cc          []string          `json:"cc,omitempty"`
	Bcc         []string          `json:"bcc,omitempty"`
	ReplyTo     []string          `json:"reply_to,omitempty"`
	Subject     string            `json:"subject"`
	Text        string            `json:"text"`
	HTML        string            `json:"html,omitempty"`
	Headers     map[string]string `json:"headers"`
	Attachments []attachment      `json:"attachments,omitempty"`
}

type attachment struct {
	Filename    string `json:"filename"`
	ContentType string `json:"content_type"`
	Data        []byte `json:"content"`
	ContentID   string `json:"content_id,omitempty"`
}

func requestFor(m email.Message) request {
	r := request{
		From: m.From.String(), To: texts(m.To), Cc: texts(m.Cc), Bcc: texts(m.Bcc), ReplyTo: texts(m.ReplyTo),
		Subject: m.Subject, Text: m.Text, HTML: m.HTML, Headers: m.Headers(),
	}
	for _, file := range m.Files() {
		r.Attachments = append(r.Attachments, attachment{file.Filename, file.ContentType, file.Data, file.ContentID})
	}
	return r
}

func texts(addresses []email.Address) (list []string) {
	for _, address := range addresses {
		list = append(list, address.String())
	}
	return list
}
