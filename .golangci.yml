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
    - forbidigo
    - nolintlint
    - unconvert
    - usetesting
    - wastedassign
  settings:
    forbidigo:
      forbid:
        - pattern: ^(t|b|f|tb)\.Skip(f|Now)?$
          msg: No test skips. Generate its input, or see testkit.ThirdParty.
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
