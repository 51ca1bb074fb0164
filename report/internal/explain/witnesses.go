package explain

import (
	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/rewrite"
)

// witness describes why the problem does not terminate, and returns a title.
func (w *writer) witness(_ *rewrite.Problem, witness proof.Witness) string {
	return w.undescribed(witness)
}
