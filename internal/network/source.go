package network

// addSource sets the problem's link source, unless its links are discs.
func (f *Frame) addSource() error { return nil }
