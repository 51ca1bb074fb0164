package proof

var localStepKinds []Step
