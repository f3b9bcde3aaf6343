version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - gochecknoinits
    - misspell # With no locale, it takes both British and American spelling.
    - nolintlint
    - rowserrcheck
    - sqlclosecheck
    - unconvert
  exclusions:
    presets:
      - std-error-handling # Close, Flush, printing and the like.
  settings:
    nolintlint:
      require-explanation: true
      require-specific: true
    # The layer rules. A package named here includes those below it.
    depguard:
      rules:
        contracts:
          list-mode: lax
          files: ["${base-path}/shared/contracts/**"]
          allow: [github.com/pilcrow-cms/pilcrow/shared/contracts]
          deny:
            - { pkg: github.com/pilcrow-cms/pilcrow/, desc: contracts import nothing else of ours }
        shared:
          files: ["${base-path}/shared/**"]
          deny:
            - { pkg: github.com/pilcrow-cms/pilcrow/apps/, desc: shared code knows no application }
        reusable:
          # The example's main package is an application: a custom binary.
          files: ["${base-path}/packages/**", "${base-path}/drivers/**", "!${base-path}/drivers/email-example/cmd/**"]
          deny:
            - { pkg: github.com/pilcrow-cms/pilcrow/apps/, desc: &reusable packages and drivers must work in another application }
            - { pkg: github.com/pilcrow-cms/pilcrow/shared/, desc: *reusable }
        first-party-plugins:
          list-mode: lax
          files: ["${base-path}/packages/plugins/**", "!$test"]
          allow: [github.com/pilcrow-cms/pilcrow/packages/plugin$, github.com/pilcrow-cms/pilcrow/packages/plugin/, github.com/pilcrow-cms/pilcrow/packages/plugins/]
          deny:
            - { pkg: github.com/pilcrow-cms/pilcrow/, desc: they are written on the public SDK alone }
        services:
          files: ["${base-path}/apps/api/internal/services/**"]
          deny:
            - { pkg: github.com/labstack/echo, desc: &http HTTP belongs to controllers }
            - { pkg: github.com/danielgtaylor/huma, desc: *http }
            - { pkg: github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers, desc: *http }
            - { pkg: github.com/uptrace/bun, desc: &storage a service declares an interface for a repository to implement }
            - { pkg: database/sql, desc: *storage }
            - { pkg: github.com/pilcrow-cms/pilcrow/shared/db, desc: *storage }
            - { pkg: github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories, desc: *storage }
        entry-points:
          files: ["${base-path}/apps/api/internal/controllers/**", "${base-path}/apps/api/internal/cli/**"]
          deny:
            - { pkg: github.com/uptrace/bun, desc: &skipping controllers and commands reach storage through a service }
            - { pkg: github.com/pilcrow-cms/pilcrow/shared/db, desc: *skipping }
            - { pkg: github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories, desc: *skipping }
        repositories:
          files: ["${base-path}/apps/api/internal/repositories/**"]
          deny:
            - { pkg: github.com/labstack/echo, desc: *http }
            - { pkg: github.com/danielgtaylor/huma, desc: *http }
            - { pkg: github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers, desc: *http }
            - { pkg: github.com/pilcrow-cms/pilcrow/apps/api/internal/services, desc: repositories do not know their callers }
        test-support:
          files: ["!$test", "!${base-path}/apps/api/internal/apitest/**"]
          deny:
            - { pkg: github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest, desc: it is for tests alone }

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes: [github.com/pilcrow-cms/pilcrow]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
