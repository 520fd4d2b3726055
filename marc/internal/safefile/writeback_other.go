//go:build !linux

package safefile

import "os"

func startWriting(*os.File, int64, int64) {}
