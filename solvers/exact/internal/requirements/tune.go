package requirements

var (
	stepLength     = 2.5
	trust          = 0.3
	steps          = 20
	passes         = 2
	nearlyPays     = 0.15
	mostIdle       = 5
	leastViolation = 0.01
	mostNested     = 8
)

const mostTerms = 20_000_000
const mostNewTerms = 3_000_000
