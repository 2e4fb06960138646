package exact

import "github.com/relayplan/relayplan/internal/stage"

func requirementStages() []stage.Stage { return nil }
