// Package plugin is the SDK for Pilcrow's plugins. A plugin is a value: a manifest, hooks and routes.
// Each site enables it for itself, and every call gets a Context that reaches that site alone.
//
// Structs here gain fields and interfaces gain methods. So name the fields that you set,
// and test with plugintest rather than with an implementation of your own.
package plugin

// Plugin is what a binary is built with, and what a JavaScript bundle is turned into.
type Plugin struct {
	Manifest Manifest `json:"manifest"`
	Hooks    []Hook   `json:"hooks,omitempty"`
	Routes   []Route  `json:"routes,omitempty"`
	// Flags and Commands are for the instance's operator, and so for Go plugins alone.
	Flags    []Flag    `json:"-"`
	Commands []Command `json:"-"`
}
