version: "2"

linters:
  default: standard
  enable: [errorlint, misspell, nolintlint, unconvert, unparam]
  settings:
    staticcheck:
      # Many errors are whole sentences for the user, which ST1005 would forbid.
      checks: [all, -ST1005, -ST1000]

formatters:
  enable: [gofmt]
