//go:build !linux

package jsbox

import (
	"errors"
	"os"
)

func ownExecutable() (string, error) { return os.Executable() }

func confine(gauge, int) error { return errors.New("only Linux can") }

type gauge struct{}

func newGauge() gauge { return gauge{} }

func (gauge) alarmAt(int) func() bool { return func() bool { return false } }
