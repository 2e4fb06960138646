package heuristics

import "github.com/relayplan/relayplan/internal/stage"

func candidateStages() []stage.Stage { return nil }
