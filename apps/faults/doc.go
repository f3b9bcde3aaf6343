// Package faults holds the tests that kill the built binary, and take away what it depends on, while it is being written to.
// They run on Linux. With -full they take as long as docs/faults.md says.
package faults
