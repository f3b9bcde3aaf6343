package diskroom

import "golang.org/x/sys/windows"

func free(folder string) (bytes uint64, _ error) {
	name, err := windows.UTF16PtrFromString(folder)
	if err == nil {
		err = windows.GetDiskFreeSpaceEx(name, &bytes, nil, nil)
	}
	return bytes, err
}
