package faults

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

func TestAFullDisk(t *testing.T) {
	t.Parallel()
	t.Run("sqlite", func(t *testing.T) {
		t.Parallel()
		disk := newDisk(t)
		in := install(t, "", disk.folder).open()
		w := in.write()
		for range byForm(1, 5) {
			in.exec("PRAGMA wal_checkpoint(TRUNCATE)") // or writes would go on in the room that the log has
			free := disk.fill(in)
			w.awaitRefusals(entries, collections, files, mails)
			in.ok("GET /api/content/posts", "")
			in.ok("GET /api/public/content/posts", "")
			free()
			w.awaitEveryKind()
		}
		w.verify()
	})
	t.Run("postgres", func(t *testing.T) {
		t.Parallel()
		disk := newDisk(t)
		postgres := pgtest.Own(t, disk.folder)
		in := install(t, postgres.URL, disk.folder).open()
		w := in.write()
		for range byForm(1, 5) {
			free := disk.fill(in)
			if w.awaitRefusals(files); disk.mounted {
				w.awaitRefusals(entries, collections)
			}
			free()
			postgres.Start() // it ends itself if its log cannot grow
			w.awaitEveryKind()
		}
		w.verify()
	})
}

// disk is a small file system in memory. Where none can be mounted, the server's files are kept from growing instead.
type disk struct {
	folder  string
	mounted bool
}

func newDisk(t *testing.T) disk {
	folder, err := os.MkdirTemp("", "faults-") // that of a test is closed to PostgreSQL's user
	must(t, err, os.Chmod(folder, os.ModeSticky|0o777))
	t.Cleanup(func() { must(t, os.RemoveAll(folder)) })
	if os.Getenv(inNamespace) == "" || unix.Mount("tmpfs", folder, "tmpfs", 0, "size=256m") != nil {
		t.Log("the disk is filled by RLIMIT_FSIZE, since a mount is not permitted here")
		return disk{folder: folder}
	}
	t.Cleanup(func() { must(t, unix.Unmount(folder, unix.MNT_DETACH)) })
	t.Log("the disk is a tmpfs")
	return disk{folder, true}
}

func (d disk) fill(in *installation) (free func()) {
	if !d.mounted {
		pid, before := in.server.Cmd.Process.Pid, unix.Rlimit{}
		must(in.T, unix.Prlimit(pid, unix.RLIMIT_FSIZE, nil, &before), unix.Prlimit(pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: 1, Max: before.Max}, nil))
		return func() { must(in.T, unix.Prlimit(pid, unix.RLIMIT_FSIZE, &before, nil)) }
	}
	ballast, err := os.Create(filepath.Join(d.folder, "ballast"))
	for block := bytes.Repeat([]byte{1}, 1<<20); err == nil; {
		_, err = ballast.Write(block)
	}
	if !errors.Is(err, unix.ENOSPC) {
		in.Fatal(err)
	}
	return func() { must(in.T, ballast.Close(), os.Remove(ballast.Name())) }
}
