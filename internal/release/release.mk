# Hands the product out. See docs/install.md.

PREFIX ?= $(HOME)/.local
# Such as "linux/amd64 windows/arm64". Empty means all.
PLATFORMS ?=

# Keeps the state of git and the builder's own settings out of what is built.
PINNED := GOFLAGS=-buildvcs=false CGO_ENABLED=0 GOAMD64=v1 GOARM64=v8.0 GOWASM= GOFIPS140=off LC_ALL=C

.PHONY: dist install validate-release

dist:
	$(PINNED) $(MAKE) build
	$(PINNED) go run ./internal/release dist/release $(PLATFORMS)

# The paths reach the shell as variables, so that they may hold any character.
install: export PREFIX := $(PREFIX)
install: export DESTDIR := $(DESTDIR)
install: build
	@set -e; \
	case "$$PREFIX" in "~" | "~/"*) PREFIX="$$HOME$${PREFIX#"~"}" ;; esac; \
	to="$$DESTDIR$$PREFIX"; \
	(umask 022 && mkdir -p -- "$$to/bin" "$$to/share/brainstates"); \
	install -m 755 -- bin/brainstates bin/brainstates-server "$$to/bin"; \
	install -m 644 -- dist/brainstates.html "$$to/share/brainstates"; \
	printf 'The programs are in %s, and the single file in %s.\n' "$$to/bin" "$$to/share/brainstates"

validate: validate-release

validate-release:
	go test -count=1 -tags validate -timeout 1h -v -run Reproducible ./internal/release
