//go:build unix

package diskroom

import "golang.org/x/sys/unix"

func free(folder string) (uint64, error) {
	var volume unix.Statfs_t
	err := unix.Statfs(folder, &volume)
	return uint64(volume.Bavail) * uint64(volume.Bsize), err //nolint:unconvert // their types differ by system
}
