package journal

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"runtime"
	"time"
)

// digestBytes is plenty to tell builds and lists apart, and short enough to read out.
const digestBytes = 8

const unknownProcessor = "unknown processor"

// Origin says by what, where and when results were measured.
type Origin struct {
	// Build is a digest of the executable.
	Build   string    `json:"build"`
	Machine string    `json:"machine"`
	Started time.Time `json:"started"`
}

// Here describes a measurement that begins now, with this executable.
func Here(executable string) (Origin, error) {
	file, err := os.Open(executable)
	if err != nil {
		return Origin{}, err
	}
	defer file.Close()
	build, err := Digest(file)
	machine := fmt.Sprintf("%s, %d cores, %s/%s", processor(), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH)
	return Origin{Build: build, Machine: machine, Started: time.Now().UTC().Truncate(time.Second)}, err
}

// Digest returns a short fingerprint.
func Digest(content io.Reader) (string, error) {
	hash := sha256.New()
	_, err := io.Copy(hash, content)
	return fmt.Sprintf("%x", hash.Sum(nil)[:digestBytes]), err
}
