// Package contracts holds the domain's types, error codes, permissions and
// events. Every layer may import it; it imports nothing of ours.
//
// The JSON names here are the public wire format, and are never renamed.
package contracts
