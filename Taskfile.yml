version: "3"

silent: true

env:
  # As in a release. One setting for every task also lets them share the build cache.
  CGO_ENABLED: "0"

vars:
  BINARY: bin/pilcrow{{exeExt}}
  # Without it the WebP library looks for the system's libwebp, which links the binary dynamically.
  TAGS: -tags=nodynamic
  VERSITYGW: v1.8.0
  STRIPE_MOCK: v0.203.0
  PEBBLE: v2.10.3
  OASDIFF: v1.39.0
  # Run by version, to keep their dependencies out of the workspace.
  GOLANGCI_LINT: go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
  GOTESTSUM: go run gotest.tools/gotestsum@v1.13.0 --format pkgname --format-hide-empty-pkg --
  # No cached results: Go cannot see that apps/e2e depends on the binary it builds.
  # On two cores its browser tests can pass Go's limit of ten minutes.
  TEST_FLAGS: -tags=nodynamic -count=1 -parallel=4 -timeout=45m

tasks:
  default:
    cmd: go tool task --list

  build:
    desc: Build bin/pilcrow, with the admin in it
    deps: [admin]
    cmd: go build {{.TAGS}} -o {{.BINARY}} ./apps/pilcrow

  admin:
    desc: Build the admin, for the binary to embed
    dir: apps/admin
    deps:
      - { task: npm-install, vars: { DIR: apps/admin } }
    sources: ["src/**/*", "public/*", index.html, package.json, "*.config.ts"]
    generates: [dist/app/index.html]
    cmd: |
      if command -v npm >/dev/null; then
        echo "Building the admin"
        npm run --silent build
      else
        echo "SKIPPED: building the admin needs Node and npm"
      fi

  release:
    desc: Build the archives, Debian packages and checksums into dist; its flags go after --
    deps: [admin]
    cmd: go run ./packages/tools/release {{.CLI_ARGS}}

  serve:
    desc: Build and run the server; its flags go after --
    deps: [build]
    cmd: ./{{.BINARY}} serve {{.CLI_ARGS}}

  bench:
    desc: Measure speed and memory beside a floor and any peers; its flags go after --
    deps: [build]
    cmd: go run ./apps/bench -pilcrow ./{{.BINARY}} {{.CLI_ARGS}}

  test:
    desc: Run every test; flags for go test go after --
    deps:
      - { task: npm-install, vars: { DIR: apps/e2e } }
      - { task: npm-install, vars: { DIR: apps/example-site } }
      - versitygw
      - stripe-mock
      - pebble
      - oasdiff
      - admin
    cmd: |
      if [ -z "${PILCROW_TEST_DATA:-}" ] && [ -d ../shared/data ]; then
        export PILCROW_TEST_DATA="$(cd ../shared/data && pwd)"
      fi
      {{.GOTESTSUM}} {{.TEST_FLAGS}} work {{.CLI_ARGS}}

  test:race:
    desc: Run the concurrency tests under the race detector
    deps: [versitygw]
    cmd: CGO_ENABLED=1 {{.GOTESTSUM}} {{.TEST_FLAGS}} -race -run Concurrent ./... {{.CLI_ARGS}}

  compat:
    desc: Run the compatibility guards alone
    deps: [oasdiff]
    cmd: '{{.GOTESTSUM}} {{.TEST_FLAGS}} -run ^TestCompat ./apps/e2e ./packages/tools/goapi'

  compat:renew:
    desc: Make today's OpenAPI document and public Go API the baselines
    deps: [oasdiff]
    cmds:
      - go test {{.TEST_FLAGS}} ./apps/e2e -run ^TestCompatTheOpenAPI -renew
      - lines=$(go run ./packages/tools/goapi) && echo "$lines" >compat/go-api.txt

  compat:record:
    desc: Keep the stored data of a release, whose tag or commit goes after --
    cmd: go test {{.TEST_FLAGS}} ./apps/e2e -run ^TestCompatStoredData -record {{.CLI_ARGS}}

  faults:
    desc: Run the fault tests in full, with the ten-minute soak; flags for go test go after --
    deps: [versitygw]
    cmd: go test {{.TEST_FLAGS}} -parallel=6 -v ./apps/faults -full {{.CLI_ARGS}}

  lint:
    desc: Lint the Go and the TypeScript
    cmds:
      - task: lint:go
      - task: lint:js

  lint:go:
    desc: Run go vet and golangci-lint, with the layer rules
    vars:
      MODULES:
        sh: go list -m -f '{{"{{.Dir}}"}}'
    cmds:
      - go vet work
      - '{{.GOLANGCI_LINT}} run {{range splitLines .MODULES}}{{shellQuote (print . "/...")}} {{end}}'

  lint:js:
    desc: Run oxlint, and check the types of the admin, the client, the sandbox's and the plugins' JavaScript, and the example site
    deps:
      - { task: npm-install, vars: { DIR: packages/tools } }
      - example:types # and with them the admin's
    cmd: |
      if command -v npm >/dev/null; then
        npm --prefix packages/tools run --silent lint
        npm --prefix apps/admin run --silent check
        npm --prefix apps/admin exec --no -- tsc --project packages/jsbox/guest
        npm --prefix apps/admin exec --no -- tsc --project packages/plugins
        npm --prefix apps/example-site run --silent check
      else
        echo "SKIPPED: linting the JavaScript needs Node and npm"
      fi

  admin:types:
    desc: Generate the admin's API types from the OpenAPI document
    deps:
      - { task: npm-install, vars: { DIR: apps/admin } }
    cmd: |
      if command -v npm >/dev/null; then
        mkdir -p apps/admin/generated
        go run {{.TAGS}} ./apps/pilcrow openapi >apps/admin/generated/openapi.json
        npm --prefix apps/admin run --silent types
      fi

  example:types:
    desc: Generate the example site's types from the sample content
    deps:
      - { task: npm-install, vars: { DIR: apps/example-site } }
      - admin:types # builds the same binary, which is then in Go's cache
    vars:
      PILCROW: go run {{.TAGS}} ./apps/pilcrow --data apps/example-site/generated/data --db "" --storage "local:"
    cmd: |
      rm -rf apps/example-site/generated
      {{.PILCROW}} import apps/api/internal/services/seeds/sample/seed.json >/dev/null
      {{.PILCROW}} types >apps/example-site/generated/pilcrow.ts
      rm -rf apps/example-site/generated/data

  versitygw:
    desc: Build the tests' S3 server into bin
    status:
      - '[[ "$(go version -m bin/versitygw{{exeExt}})" == *mod?github.com/versity/versitygw?{{.VERSITYGW}}* ]]'
    # Unoptimised, it builds faster. The standard library keeps its flags, and so its cache.
    cmd: |
      echo "Building the S3 server for the tests, once"
      GOBIN="{{.ROOT_DIR}}/bin" go install -gcflags='all=-N -l -dwarf=false' -gcflags=std= -ldflags='-s -w' \
        github.com/versity/versitygw/cmd/versitygw@{{.VERSITYGW}}

  stripe-mock:
    desc: Build Stripe's stand-in for the tests into bin
    status:
      - '[[ "$(go version -m bin/stripe-mock{{exeExt}})" == *mod?github.com/stripe/stripe-mock?{{.STRIPE_MOCK}}* ]]'
    cmd: |
      echo "Building stripe-mock for the tests, once"
      GOBIN="{{.ROOT_DIR}}/bin" go install -ldflags='-s -w' github.com/stripe/stripe-mock@{{.STRIPE_MOCK}}

  oasdiff:
    desc: Build the tool that compares OpenAPI documents into bin
    status:
      - '[[ "$(go version -m bin/oasdiff{{exeExt}})" == *mod?github.com/oasdiff/oasdiff?{{.OASDIFF}}* ]]'
    cmd: |
      echo "Building oasdiff for the tests, once"
      GOBIN="{{.ROOT_DIR}}/bin" go install -ldflags='-s -w' github.com/oasdiff/oasdiff@{{.OASDIFF}}

  pebble:
    desc: Build the tests' certificate issuer into bin
    status:
      - '[[ "$(go version -m bin/pebble{{exeExt}})" == *mod?github.com/letsencrypt/pebble/v2?{{.PEBBLE}}* ]]'
    cmd: |
      echo "Building Pebble for the tests, once"
      GOBIN="{{.ROOT_DIR}}/bin" go install -ldflags='-s -w' github.com/letsencrypt/pebble/v2/cmd/...@{{.PEBBLE}}

  npm-install:
    internal: true
    dir: "{{.DIR}}"
    status:
      - test node_modules/.installed -nt package.json
    cmd: |
      if command -v npm >/dev/null; then
        echo "Installing the npm packages of {{.DIR}}"
        npm install --loglevel=error && echo >node_modules/.installed
      else
        echo "SKIPPED: installing the packages of {{.DIR}} needs Node and npm"
      fi
