package report

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/report/internal/cpf"
)

// CPFVersion is a version of the certification problem format.
type CPFVersion int

const (
	// CPF2 is what CeTA 2 reads.
	CPF2 CPFVersion = 2
	// CPF3 is what CeTA 3 reads.
	CPF3 CPFVersion = 3
)

// ErrNotInCPF says that a proof has a step which CPF cannot express.
// A search with the option Certified takes no such step.
var ErrNotInCPF = cpf.ErrInexpressible

// CPF writes a proof for an independent certifier. It writes nothing if the proof cannot be expressed.
//
// CPF has no start languages, so the certificate for such a problem is about the system on all terms
// that the proof reduces it to. The note then says which part only locterm's checker covers.
// It is empty if the certificate states the problem itself.
func CPF(ctx context.Context, w io.Writer, checked *proof.Checked, version CPFVersion) (note string, err error) {
	if version != CPF2 && version != CPF3 {
		return "", fmt.Errorf("the CPF version must be 2 or 3, not %d", version)
	}
	if checked == nil {
		return "", errors.New("there is no proof to certify")
	}
	return cpf.Write(ctx, w, checked, version == CPF2)
}
