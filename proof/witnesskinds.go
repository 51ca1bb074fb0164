package proof

// witnessKinds lists the witnesses that proof files may hold.
var witnessKinds = []Witness{&Loop{}, &Transport{}, &ClosedLanguage{}, &PumpedLoop{}, &Undefined{}}
