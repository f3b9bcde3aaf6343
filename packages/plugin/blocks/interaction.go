// Package blocks describes a plugin's places in the admin as data, in the form of EmDash's Block Kit.
// The admin draws it with its own components, and runs no code of the plugin's.
package blocks

import (
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// The types of interaction.
const (
	PageLoad    = "page_load"
	BlockAction = "block_action"
	FormSubmit  = "form_submit"
)

// Interaction is what the admin sends to a view's route.
type Interaction struct {
	Type string `json:"type"`
	// Page is a page's path, or widget:ID, or panel:ID.
	Page     string          `json:"page,omitempty"`
	ActionID string          `json:"action_id,omitempty"`
	BlockID  string          `json:"block_id,omitempty"`
	Value    json.RawMessage `json:"value,omitempty"`
	// Values is a form's, by the action id of each field.
	Values plugin.Data `json:"values,omitempty"`
	// Entry is the one that a panel is beside. It is the caller's word, as is the rest.
	Entry *Entry `json:"entry,omitempty"`
}

// Cursor is that of the page of a table that was asked for, and empty for the first.
func (i Interaction) Cursor() string {
	var asked struct{ Cursor string }
	_ = json.Unmarshal(i.Value, &asked) // any other value asks for none
	return asked.Cursor
}

// Entry names the one that is open in the editor.
type Entry struct {
	Collection string `json:"collection"`
	ID         string `json:"id"`
	Locale     string `json:"locale,omitempty"`
}

// Reply takes the place of all that the view showed.
type Reply struct {
	Blocks []Block `json:"blocks"`
	Toast  *Toast  `json:"toast,omitempty"`
}

// Toast is a short message. Its type is success, error or info.
type Toast struct {
	Message string `json:"message"`
	Type    string `json:"type"`
}

// Show makes a reply.
func Show(all ...Block) Reply { return Reply{Blocks: append([]Block{}, all...)} }

// Saying returns the reply with a toast of success.
func (r Reply) Saying(message string) Reply {
	r.Toast = &Toast{message, "success"}
	return r
}

// Warning returns the reply with a toast of an error.
func (r Reply) Warning(message string) Reply {
	r.Toast = &Toast{message, "error"}
	return r
}

// Route makes the route admin, which fills every view that names no other.
func Route(handler func(*plugin.Context, plugin.Request, Interaction) (Reply, error)) plugin.Route {
	return plugin.Post("admin", handler)
}
