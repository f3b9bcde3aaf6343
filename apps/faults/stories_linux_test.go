package faults

import (
	"fmt"
	"strings"
)

// story is what one writer does to one thing, which has a name of its own. It ends at the first step that is not acknowledged.
type story struct {
	kind, name string
	steps      []step
	// The steps that took effect must number from acknowledged to sent.
	acknowledged, sent int
}

// step is a request, the audit record that goes with it, and how it leaves the thing.
type step struct {
	// request is empty for what a job owes once the step before has taken effect.
	request, body string
	action, state string
}

// The kinds of story.
const (
	entries     = "entries"
	collections = "collections"
	files       = "files"
	mails       = "mails"
)

// soon stands for a time that is set as its request is sent.
const soon = "{soon}"

// filler makes a write span pages, and shows one that is torn.
func filler(name string) string { return strings.Repeat(name+" ", 600) }

func entryState(status, title, body string) string {
	if body != filler(title) {
		return fmt.Sprintf("%s %s with the body %.30q", status, title, body)
	}
	return status + " " + title
}

func entryStory(name string, serial int) *story {
	path, first, second := "/api/content/posts/"+name, name+"-first", name+"-second"
	steps := []step{
		{"POST /api/content/posts", fmt.Sprintf(`{"slug":%q,"data":{"title":%q,"body":%q}}`, name, first, filler(first)), "content.created", "draft " + first},
		{"PUT " + path, fmt.Sprintf(`{"data":{"title":%q,"body":%q}}`, second, filler(second)), "content.updated", "draft " + second},
	}
	publish := step{"POST " + path + "/publish", "", "content.published", "published " + second + ", delivered, announced"}
	if serial%2 == 0 {
		steps = append(steps, step{"POST " + path + "/schedule", `{"scheduledAt":"` + soon + `"}`, "content.scheduled", "scheduled " + second})
		publish.request = ""
	}
	return &story{kind: entries, name: name, steps: append(steps, publish)}
}

func collectionStory(name string, serial int) *story {
	path := "/api/schema/collections/" + name
	steps := []step{
		{"POST /api/schema/collections", fmt.Sprintf(`{"slug":%q,"label":"Some"}`, name), "collection.created", "fields []"},
		{"POST " + path + "/fields", `{"slug":"a","label":"A","type":"integer","indexed":true}`, "field.created", "fields [a]"},
		{"POST " + path + "/fields", `{"slug":"b","label":"B","type":"text"}`, "field.created", "fields [a b]"},
		{"DELETE " + path + "/fields/a", "", "field.deleted", "fields [b]"},
	}
	if serial > 2 {
		steps = append(steps, step{"DELETE " + path, "", "collection.deleted", ""})
	}
	return &story{kind: collections, name: name, steps: steps}
}

func document(name string) string {
	return "%PDF-1.4\n%" + strings.Repeat(filler(name), 8) + "\n%%EOF\n"
}

func fileStory(name string, _ int) *story {
	return &story{kind: files, name: name, steps: []step{{"POST /api/media", form(name+".pdf", document(name)), "media.created", "whole"}}}
}

func mailStory(name string, _ int) *story {
	return &story{kind: mails, name: name, steps: []step{
		{"POST /api/email/test", `{"email":"` + name + `@example.com"}`, "email.queued", ""},
		{"", "", "email.sent", "received"},
	}}
}
