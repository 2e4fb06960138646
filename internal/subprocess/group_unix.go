//go:build unix

package subprocess

import (
	"errors"
	"os"
	"syscall"
)

// backslashEscapes is false where paths hold backslashes.
const backslashEscapes = true

func ownGroup() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

func killGroup(p *os.Process) error {
	err := syscall.Kill(-p.Pid, syscall.SIGKILL)
	if errors.Is(err, syscall.ESRCH) { // it has moved to another group
		return p.Kill()
	}
	return err
}

// killOrphans ends what is left of the group of a process that has ended. Mostly nothing is.
func killOrphans(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGKILL) }
