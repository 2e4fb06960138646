package propagation

// Evenly serves the external tests, which testkit's imports keep out of this package.
var Evenly = evenly
