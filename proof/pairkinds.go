package proof

var pairStepKinds []Step
