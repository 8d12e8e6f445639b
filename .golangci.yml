version: "2"
linters:
  default: standard
  enable: [errorlint, unconvert]
  settings:
    staticcheck:
      dot-import-whitelist: [desc/internal/curve/fixture]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
