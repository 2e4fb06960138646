package subprocess

import (
	"os"
	"os/exec"
	"strconv"
	"syscall"
)

// backslashEscapes is false where paths hold backslashes.
const backslashEscapes = false

func ownGroup() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

func killGroup(p *os.Process) error {
	if err := exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(p.Pid)).Run(); err != nil {
		return p.Kill()
	}
	return nil
}

// killOrphans does nothing: Windows finds children only through a parent that still runs.
func killOrphans(*os.Process) {}
