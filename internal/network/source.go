package network

// addSource sets the problem's link source, unless its links are discs.
func (f *Frame) addSource() error { return nil }

// Warnings lists the doubts that the link source has met.
func (f *Frame) Warnings() []string { return nil }
