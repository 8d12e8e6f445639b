# sudo leaves Go's usual folder off the PATH.
GO ?= $(shell command -v go || { test -x /usr/local/go/bin/go && echo /usr/local/go/bin/go; } || echo go)
export GO
PREFIX ?= /usr/local
FUZZTIME ?= 30s
FUZZ = -fuzztime $(FUZZTIME) -fuzzminimizetime 2s
DIST = desc-$(shell $(GO) env GOOS)-$(shell $(GO) env GOARCH)
VERSION = $(shell sed -n 's/^const version = "\(.*\)"/\1/p' cmd/desc/version.go)
TAGS = -tags "$$(tools/build-tags)"
SOURCES = go.mod go.sum builtins cmd internal lang runtime stdlib
LINT_VERSION := v2.15.0
LINT := .tools/golangci-lint-$(LINT_VERSION)

.PHONY: build demo test test-race test-install test-jupyter test-slurm test-exports fuzz lint bench install dist deb wheel clean

build:
	@tools/require build
	$(GO) build $(TAGS) -o bin/desc ./cmd/desc
	@touch bin/desc

EROSHKIN = [1,0,0,-560715933702165990261993692150795879540,5299428030171662962897867758309003693598430128674403539600]

demo: build
	bin/desc scripts/eroshkin.desc
	bin/desc rank --brief --certificate bin/eroshkin.json '$(EROSHKIN)'
	bin/desc verify bin/eroshkin.json

test:
	@tools/require build tables gp python
	$(GO) test $(TAGS) ./...

test-race:
	@tools/require build tables gp python
	$(GO) test -race -timeout 60m ./...

test-install:
	@tools/require build venv lintian
	GO='$(GO)' tools/test-install

fuzz:
	@tools/require build
	$(GO) test ./lang -run '^$$' -fuzz FuzzParse $(FUZZ)
	$(GO) test ./lang -run '^$$' -fuzz FuzzFormat $(FUZZ)
	$(GO) test ./internal/curve/curvetext -run '^$$' -fuzz FuzzRead $(FUZZ)
	$(GO) test ./internal/curve/curvetext -run '^$$' -fuzz FuzzEntries $(FUZZ)
	$(GO) test ./internal/curve/curvetext -run '^$$' -fuzz FuzzPoints $(FUZZ)
	$(GO) test ./internal/rank/checker -run '^$$' -fuzz FuzzVerify $(FUZZ)

# Debian's Python, which need not be the first on the PATH, is the one that sees Debian's Jupyter.
test-jupyter: build
	@tools/require jupyter
	$${PYTHON:-/usr/bin/python3} tools/jupyter/test_kernel.py bin/desc

test-slurm: build
	@tools/require slurm
	tools/test-slurm bin/desc

test-exports: build
	@tools/require sage latex
	PATH="$(CURDIR)/bin:$$PATH" sage -python python/test_desc_ec.py
	$(GO) test -tags "$$(tools/build-tags) systems" ./builtins -run 'SageReads|Pdflatex'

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
	@tools/require tables gp
	$(GO) run ./bench -desc bin/desc -only '$(ONLY)'

# A binary that is newer than its sources is installed as it is, so root needs no Go.
install:
	@test -x bin/desc && test -z "$$(find $(SOURCES) -type f -newer bin/desc)" || $(MAKE) build
	install -d '$(DESTDIR)$(PREFIX)/bin'
	install -m 755 bin/desc '$(DESTDIR)$(PREFIX)/bin/desc'

# The linker warns of glibc's dlopen and getpwnam, which libpari needs only for GP's install() and ~user.
dist:
	@tools/require build
	rm -rf dist/$(DIST)
	$(GO) build -tags netgo -ldflags '-s -linkmode external -extldflags "-static -lgmp -lm"' -o dist/$(DIST)/desc ./cmd/desc
	cp -R LICENSE README.md CHANGELOG.md docs scripts dist/$(DIST)
	tar -C dist -czf dist/$(DIST).tar.gz $(DIST)

deb:
	@tools/require build deb
	$(GO) build $(TAGS) -trimpath -buildmode pie -ldflags '-s -extldflags -Wl,-z,relro,-z,now' -o dist/deb/desc ./cmd/desc
	packaging/deb $(VERSION) dist/deb/desc
	rm -r dist/deb

wheel: dist
	@tools/require wheel
	packaging/wheel $(VERSION) dist/$(DIST)/desc

clean:
	rm -rf bin dist .tools
