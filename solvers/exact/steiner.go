package exact

import "github.com/relayplan/relayplan/internal/stage"

func steinerStages() []stage.Stage { return nil }
