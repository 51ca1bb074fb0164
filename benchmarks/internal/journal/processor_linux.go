package journal

import "github.com/prometheus/procfs"

func processor() string {
	if proc, err := procfs.NewDefaultFS(); err == nil {
		if cores, err := proc.CPUInfo(); err == nil && len(cores) > 0 && cores[0].ModelName != "" {
			return cores[0].ModelName
		}
	}
	return unknownProcessor
}
