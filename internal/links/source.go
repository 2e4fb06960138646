package links

import "context"

// Source decides which pairs link, where that takes more than a distance.
type Source interface {
	// Links lists the links among nodes, exactly as the checker would judge them, ranges
	// aside. It may leave out a pair that is out of range and not measured.
	Links(ctx context.Context, nodes Nodes) (*Table, error)
}

// Table has a row of links for each relay and each sender, in ascending order of Edge.To.
// No relay lists itself.
type Table struct {
	Relays, Senders [][]Edge
}

// Edge is one direction of a link.
type Edge struct {
	// To is a relay, or a base numbered on from the last relay.
	To int32
	// Margin is what the link has to spare, in hundredths of a decibel. It is zero if unknown.
	Margin int16
	// Measured says that it holds whatever the sender's range.
	Measured bool
}
