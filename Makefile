# Go fetches this release by itself, so every build uses the same compiler.
export GOTOOLCHAIN := go1.27.3
# Turns the vector kernels on. Without it, all works with their scalar twins.
export GOEXPERIMENT := simd
# Builds, tests and the linter then share compiled packages.
export GOFLAGS += -trimpath
# Property tests draw the same cases every time. Set another seed to explore.
export RAPID_SEED ?= 1

ADDR ?= 127.0.0.1:8080
GOROOT_WASM = $(shell GOTOOLCHAIN=$(GOTOOLCHAIN) go env GOROOT)/lib/wasm
WASM := GOOS=js GOARCH=wasm
IN_NODE = -exec "env -i BRAINSTATES_DATA=$(BRAINSTATES_DATA) $$(command -v node) $(GOROOT_WASM)/wasm_exec_node.js"
BUILD := go build -trimpath -ldflags='-s -w'
# Inlining adds an eighth to the page's download, so only the packages with inner loops have it there.
NOT_INLINED := brainstates/... github.com/... maragu.dev/... golang.org/x/text/... encoding/xml archive/zip regexp/... time fmt reflect \
	encoding/json/... image/... os io/... syscall path/... net/... context log sort internal/poll $(addprefix gonum.org/v1/gonum/,mat stat/... mathext/...)
INLINED := $(addprefix brainstates/core/internal/,model/... step/internal/... format/delimited format/nifti format/npy \
	input/clean input/imaging input/orient input/region input/timeseries)
SMALL := $(NOT_INLINED:%=-gcflags=%=-l) $(INLINED:%=-gcflags=%=)
LINT_VERSION := v2.15.0
LINT := .tools/$(LINT_VERSION)/golangci-lint
ACTIONLINT_VERSION := v1.7.12
ACTIONLINT := .tools/$(ACTIONLINT_VERSION)/actionlint
ESBUILD := web/node_modules/.bin/esbuild --log-level=warning
PARTS := dist/parts
NODE_MODULES := web/node_modules/.package-lock.json

.PHONY: run build site wasm-cli test quick pictures lint typecheck bench validate validate-workflow tools browser clean

run: build
	bin/brainstates-server --addr $(ADDR)

build: site
	$(BUILD) -o bin/brainstates ./cli
	rm -rf server/site/*
	cp -R dist/site/. server/site
	$(BUILD) -o bin/brainstates-server ./server

# Our scripts are not minified, so that whoever audits the page can read them. The libraries are, and stand before them.
site: $(NODE_MODULES)
	$(WASM) $(BUILD) $(SMALL) -buildvcs=false -o $(PARTS)/program.wasm ./wasm
	go run ./web/manual docs $(PARTS)/program.wasm $(PARTS)/brainstates.wasm
	node web/build/pack.js $(PARTS)/brainstates.wasm $(PARTS)/brainstates.wasm.br
	$(ESBUILD) --minify < "$(GOROOT_WASM)/wasm_exec.js" > $(PARTS)/wasm_exec.js
	$(ESBUILD) web/build/libraries.js --bundle --minify --global-name=libraries --outdir=$(PARTS)
	$(ESBUILD) web/src/style.css --bundle --minify --outdir=$(PARTS)
	$(ESBUILD) web/src/boot.js web/src/worker.js --bundle --format=iife --outdir=$(PARTS)/own \
		$(foreach name,wasm_exec idiomorph brotli/decompress,--alias:$(name)=./web/build/borrowed.js)
	cat $(PARTS)/wasm_exec.js $(PARTS)/libraries.js $(PARTS)/own/boot.js > $(PARTS)/boot.js
	cat $(PARTS)/wasm_exec.js $(PARTS)/own/worker.js > $(PARTS)/worker.js
	rm -rf dist/site
	go run ./web/build web/src $(PARTS) dist

wasm-cli:
	$(WASM) $(BUILD) -o bin/brainstates.wasm ./cli
	install -m 644 "$(GOROOT_WASM)/wasm_exec.js" "$(GOROOT_WASM)/wasm_exec_node.js" bin

# The browser's tests take longest, so they start first.
test: build wasm-cli browser
	go test -count=1 -tags browser -timeout 30m ./web/browser ./...
	go test -count=1 -tags example -run ExampleStep ./cli ./app/...
	$(WASM) go test -count=1 $(IN_NODE) ./core/internal/model/vector

# For daily work: all tests but those of the browser, the command, the release and whole studies.
quick:
	go test $$(go list ./... | grep -Ev '^brainstates/(cli|internal/release|core/(study|sites|report|activation))$$')

# Remakes the manual's pictures from its own examples.
pictures: build browser
	go test -count=1 -run ManualsExamples ./cli -pictures
	SCREENSHOTS="$(CURDIR)/docs" go test -count=1 -tags browser -run READMEsPicture ./web/browser

lint: $(LINT) $(ACTIONLINT) $(NODE_MODULES)
	$(ACTIONLINT) .github/workflows/*.yml
	$(LINT) run --build-tags browser,validate,example ./...
	$(WASM) $(LINT) run ./wasm/... ./core/internal/model/vector
	cd web && npx eslint .

typecheck: $(NODE_MODULES)
	go build ./...
	GOEXPERIMENT= go vet ./core/internal/model/vector
	$(WASM) go build ./...
	cd web && npx tsc && npx tsc -p tsconfig.service-worker.json

bench: build browser
	@core/study/testdata/ensure-peers .tools/peers
	go test -run '^$$' -bench . -benchtime 3x -cpu 1 ./core/study
	go test -run '^$$' -bench Workers -benchtime 10x ./core/study
	$(WASM) go test $(IN_NODE) -run '^$$' -bench . -benchtime 3x ./core/study
	go test -run '^$$' -bench . -benchtime 3x -cpu 1 ./core/cohort
	go test -run '^$$' -bench . -benchtime 1x -cpu 1 ./core/activation
	go test -run '^$$' -bench . -benchtime 3x ./core/report
	go test -run '^$$' -bench 'Command|OneLargeRun' -benchtime 1x -cpu 1 -timeout 1h ./cli
	$(WASM) go test $(SMALL) $(IN_NODE) -run '^$$' -bench Command -benchtime 1x -timeout 1h ./cli
	go test -run '^$$' -bench Cohort -benchtime 1x -timeout 2h ./cli
	go test -tags browser -run '^$$' -bench . -benchtime 1x -timeout 1h ./web/browser

validate: build browser validate-workflow
	@core/study/testdata/ensure-peers .tools/peers
	go test -count=1 -tags validate -timeout 4h -v -run 'Authors|Cover|Trials' ./core/internal/model/engine ./core/study ./core/sites ./core/activation ./cli
	go test -count=1 -tags browser,validate -timeout 1h -v -run Trials ./web/browser

# Installing Snakemake takes minutes, which is why "make test" leaves this out.
validate-workflow:
	@workflow/ensure-snakemake
	go test -count=1 -tags validate -v ./workflow

tools: $(LINT) $(ACTIONLINT) browser

browser:
	@web/browser/ensure-browsers

clean:
	rm -rf bin dist server/site/*

include internal/release/release.mk

$(NODE_MODULES): web/package-lock.json
	cd web && npm ci --no-audit --no-fund

$(LINT):
	GOEXPERIMENT= GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

$(ACTIONLINT):
	GOEXPERIMENT= GOBIN="$(CURDIR)/$(@D)" go install github.com/rhysd/actionlint/cmd/actionlint@$(ACTIONLINT_VERSION)
