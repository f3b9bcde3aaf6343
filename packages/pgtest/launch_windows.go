package pgtest

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"unsafe"

	"golang.org/x/sys/windows"
)

// launch goes through pg_ctl, which sheds the administrator's rights that the server refuses.
func launch(binaries, home, port string, log *os.File) (stop func() error, exited <-chan struct{}, err error) {
	if err := endChildrenOnExit(); err != nil {
		return nil, nil, err
	}
	control := func(args ...string) error {
		cmd, err := command(home, filepath.Join(binaries, "pg_ctl"), append([]string{"-D", "data", "-w"}, args...)...)
		if err != nil {
			return err
		}
		return cmd.Run()
	}
	if err := control("-l", filepath.Join("data", "log"), "-o", "-p "+port, "start"); err != nil {
		output, _ := os.ReadFile(filepath.Join(home, "data", "log"))
		return nil, nil, fmt.Errorf("%w: %w\n%s", errExited, err, output)
	}
	return func() error {
		_ = log.Close() // An open file cannot be removed.
		return errors.Join(control("-m", "immediate", "stop"), os.RemoveAll(home))
	}, nil, nil
}

// endChildrenOnExit joins a job object that ends its members when its one handle
// closes, which is when this process ends.
func endChildrenOnExit() error {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return err
	}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if err != nil {
		return err
	}
	return windows.AssignProcessToJobObject(job, windows.CurrentProcess())
}

func command(home, program string, args ...string) (*exec.Cmd, error) {
	cmd := exec.Command(program, args...)
	cmd.Dir = home
	return cmd, nil
}
