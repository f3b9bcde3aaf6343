package actions

import (
	"encoding/json"
	"errors"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
)

const intentsOnly = "No money passes through Pilcrow. Donation figures are what people meant to give when they left for your processor, and not what was paid."

func field(kind, name, label string, value any, hint string) blocks.Block {
	return blocks.Input(kind, name, label).With("initial_value", value).With("description", hint)
}

func line(name, label, value, hint string) blocks.Block {
	return field("text_input", name, label, value, hint)
}

func lines(name, label, value, hint string) blocks.Block {
	return line(name, label, value, hint).With("multiline", true)
}

func button(action, label, value string) blocks.Block {
	return blocks.Button(action, label).With("value", value)
}

func dangerous(action, label, value, consequence string) blocks.Block {
	return button(action, label, value).With("style", "danger").With("confirm", blocks.Block{"title": label + "?", "text": consequence, "confirm": label, "style": "danger"})
}

// row is an item of a list, which opens by its name.
func row(action, name, id, about string) blocks.Block {
	return blocks.Columns([]blocks.Block{blocks.Actions(button(action, name, id))}, []blocks.Block{blocks.Context(about)})
}

// editor is a form that remembers what it was opened on, and has a field for the id of what is new.
func editor(action, label string, of identity, idHint string, fields []blocks.Block, context ...string) blocks.Block {
	if of.Revision == "" {
		fields = append([]blocks.Block{fields[0], line("id", "Id", "", "Lower-case letters, digits and hyphens. "+idHint)}, fields[1:]...)
	}
	return blocks.Form(action, label, fields...).With("block_id", strings.Join(append([]string{of.ID, of.Revision}, context...), " "))
}

// readEditor reads an editor's values into a record, and returns the context that it was given.
func readEditor(in blocks.Interaction, record any) (context []string, _ error) {
	parts := strings.Split(in.BlockID, " ")
	if len(parts) < 2 {
		return nil, plugin.Invalid("The form does not say what it edits.")
	}
	values := in.Values.With("revision", parts[1])
	if parts[1] != "" {
		values = values.With("id", parts[0])
	}
	encoded, err := json.Marshal(values)
	if err == nil {
		err = json.Unmarshal(encoded, record)
	}
	if wrong, is := errors.AsType[*json.UnmarshalTypeError](err); is {
		name := wrong.Field[strings.LastIndexByte(wrong.Field, '.')+1:]
		if strings.HasPrefix(wrong.Value, "number") {
			return nil, plugin.Invalid("The %s must be a whole number.", name)
		}
		return nil, plugin.Invalid("The %s cannot be a %s.", name, wrong.Value)
	}
	return parts[2:], err
}

func valueOf(in blocks.Interaction) string { return plugin.Data{"value": in.Value}.Text("value") }

// after shows a screen with a message, unless what was done has failed. A failure leaves the form as it was typed.
func after(err error, message string, show func() (blocks.Reply, error)) (blocks.Reply, error) {
	if err != nil {
		return blocks.Reply{}, err
	}
	reply, err := show()
	return reply.Saying(message), err
}
