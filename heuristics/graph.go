package heuristics

import "github.com/relayplan/relayplan/internal/stage"

func graphStages() []stage.Stage { return nil }
