//go:build !linux

package journal

func processor() string { return unknownProcessor }
