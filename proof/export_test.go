package proof

// Kinds names every step and witness that a proof file may hold.
func Kinds() (kinds []string) {
	for _, step := range stepKinds {
		kinds = append(kinds, step.Kind())
	}
	for _, witness := range witnessKinds {
		kinds = append(kinds, witness.Kind())
	}
	return kinds
}
