version: "2"

run:
  # So that the tests on third-party files compile, though CI cannot run them.
  build-tags:
    - thirdparty

linters:
  default: standard
  enable:
    - copyloopvar
    - durationcheck
    - errorlint
    - nolintlint
    - unconvert
    - usetesting
    - wastedassign
  exclusions:
    presets:
      # Unchecked Close, Flush, Remove and printing.
      - std-error-handling

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
