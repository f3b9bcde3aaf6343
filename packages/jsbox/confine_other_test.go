//go:build !linux

package jsbox

func probeIfAsked() {}
