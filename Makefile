GO ?= go
PREFIX ?= /usr/local
LINT_VERSION := v2.15.0
LINT := .tools/golangci-lint-$(LINT_VERSION)

.PHONY: build demo test test-slurm lint bench install clean

build:
	@tools/require build
	$(GO) build -o bin/desc ./cmd/desc

demo: build
	bin/desc scripts/eroshkin.desc

test:
	@tools/require build tables gp
	$(GO) test ./...

test-slurm: build
	@tools/require slurm
	tools/test-slurm bin/desc

lint: build $(LINT)
	@unformatted=$$(gofmt -l $$(git ls-files '*.go')); test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	$(GO) vet ./...
	$(LINT) run ./...
	bin/desc fmt --check scripts stdlib

$(LINT):
	@echo "Installing golangci-lint $(LINT_VERSION) in .tools"
	GOBIN=$(CURDIR)/.tools $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv .tools/golangci-lint $@

# ONLY is a regular expression for the names of the benchmarks to run.
bench: build
	@tools/require tables gp mwrank
	$(GO) run ./bench -desc bin/desc -only '$(ONLY)'

install: build
	install -d '$(DESTDIR)$(PREFIX)/bin'
	install -m 755 bin/desc '$(DESTDIR)$(PREFIX)/bin/desc'

clean:
	rm -rf bin dist .tools
