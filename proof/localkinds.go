package proof

var localStepKinds = []Step{&Exhaust{}}
