package jsbox

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"

	seccomp "github.com/elastic/go-seccomp-bpf"
	"github.com/elastic/go-seccomp-bpf/arch"
	"github.com/landlock-lsm/go-landlock/landlock"
	llsyscall "github.com/landlock-lsm/go-landlock/landlock/syscall"
	"golang.org/x/sys/unix"
)

// runtimeBytes is what Go may map beside the engine's heap: its stack, and the messages on their way.
const runtimeBytes = 448 << 20

// ownExecutable is the running program, even once an upgrade has replaced its file.
func ownExecutable() (string, error) { return "/proc/self/exe", nil }

// confine does all that the kernel can, and returns what it cannot.
func confine(g gauge, memoryBytes int) error {
	return errors.Join(limitMemory(g, memoryBytes), denyAccess(), filterSyscalls())
}

func limitMemory(g gauge, memoryBytes int) error {
	// The allocator wastes up to as much as the engine counts.
	limit := uint64(g.bytes("VmData")) + 2*uint64(memoryBytes) + runtimeBytes
	return errors.Join(unix.Setrlimit(unix.RLIMIT_DATA, &unix.Rlimit{Cur: limit, Max: limit}), unix.Setrlimit(unix.RLIMIT_CORE, &unix.Rlimit{}))
}

// denyAccess takes away every file, TCP, and signals to other processes.
func denyAccess() error {
	if _, err := llsyscall.LandlockGetABIVersion(); err != nil {
		return fmt.Errorf("no Landlock: %w", err)
	}
	return landlock.V6.BestEffort().Restrict()
}

// filterSyscalls allows what Go's runtime needs, with or without cgo. Sockets, files, exec, ptrace and all else get EPERM.
func filterSyscalls() error {
	known, err := arch.GetInfo("")
	if err != nil {
		return fmt.Errorf("no seccomp: %w", err)
	}
	allowed := slices.DeleteFunc([]string{
		"read", "pread64", "write", "close", "exit", "exit_group", "restart_syscall", "getpid", "gettid", "getrandom",
		"brk", "mmap", "mmap2", "mremap", "munmap", "mprotect", "madvise",
		"futex", "futex_time64", "sched_yield", "sched_getaffinity", "set_robust_list", "rseq",
		"nanosleep", "clock_nanosleep", "clock_gettime", "clock_gettime64", "gettimeofday",
		"rt_sigaction", "rt_sigprocmask", "rt_sigreturn", "sigreturn", "sigaltstack",
		"epoll_create1", "epoll_ctl", "epoll_wait", "epoll_pwait", "eventfd2",
	}, func(name string) bool {
		_, exists := known.SyscallNames[name]
		return !exists
	})
	policy := seccomp.Policy{DefaultAction: seccomp.ActionErrno, Syscalls: []seccomp.SyscallGroup{
		{Action: seccomp.ActionAllow, Names: allowed},
		// A filter cannot read its flags. Told that there is none, the C library uses clone.
		{Action: seccomp.ActionErrno | seccomp.Action(unix.ENOSYS), Names: []string{"clone3"}},
		// Threads, and signals to them, but no other process.
		{Action: seccomp.ActionAllow, NamesWithCondtions: []seccomp.NameWithConditions{
			{Name: "clone", Conditions: seccomp.ArgumentConditions{{Operation: seccomp.BitsSet, Value: unix.CLONE_THREAD}}},
			{Name: "tgkill", Conditions: seccomp.ArgumentConditions{{Operation: seccomp.Equal, Value: uint64(os.Getpid())}}},
		}},
	}}
	// The thread that gives up new privileges must be the one that loads the filter.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if err := seccomp.LoadFilter(seccomp.Filter{NoNewPrivs: true, Flag: seccomp.FilterFlagTSync, Policy: policy}); err != nil {
		return fmt.Errorf("no seccomp: %w", err)
	}
	return nil
}
