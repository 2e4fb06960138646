//go:build !linux

package study

func preferForOOMKill() {}
