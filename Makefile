# `make test FIXTURES=ox/loops` runs only the fixtures whose path contains that.
export FIXTURES

PREFIX ?= $(HOME)/.cargo
VERSION = $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
DIST = rustward-$(VERSION)-$(shell rustc -vV | sed -n 's/^host: //p')

.PHONY: build test test-example test-mysql test-browser fuzz programs snapshots lint bench bench-embedding bench-site install dist

build:
	cargo build --release --locked

# Needs only Rust and a C compiler.
test:
	cargo test --locked --no-fail-fast
	cargo test --locked --no-fail-fast --workspace --exclude rustward --exclude rustward-tests \
		--exclude orders --features rustward-gentee/archive,rustward-gentee/http,rustward-ox/socket

# Apart, because its build.rs has cargo compile rustward and the parser generator a second time.
test-example:
	cargo test --locked -p orders

# Needs OpenSSL, and MariaDB's server, which it starts and stops itself.
test-mysql:
	cargo test --locked --test mysql

# Needs Chromium.
test-browser:
	cargo test --locked --test browser

# Fuzzes each dialect for FUZZ_SECONDS, guided by coverage. What it finds is kept in target/fuzz.
FUZZ_SECONDS ?= 600
fuzz:
	RUSTC_WORKSPACE_WRAPPER="$(CURDIR)/tests/instrument" LLVM_PROFILE_FILE="$(CURDIR)/target/fuzz/counters%c" \
		cargo run --locked -p rustward-tests --example fuzz -- target/fuzz $(FUZZ_SECONDS)

# Judges the random program of each seed in each of DIALECTS, by default all. What fails is kept in
# target/programs/found. See tests/grammars/README.md.
programs:
	cargo build --locked
	cargo run --locked -p rustward-tests --example programs -- \
		target/debug/rustward target/programs $(or $(SEEDS),0..1000) $(DIALECTS)

# Records the present translations and diagnostics as the expected ones. Read the diff.
snapshots:
	INSTA_UPDATE=always cargo test --test end_to_end snapshots

lint:
	cargo fmt --all --check
	cargo check --workspace --exclude orders --locked
	cargo clippy --workspace --exclude orders --all-targets --all-features --locked -- -D warnings
	cargo clippy --workspace --exclude orders --test browser --test mysql --all-features --locked -- -D warnings

# Compares with lua5.4, luajit and node where they are installed.
bench: build
	cargo run --locked -p rustward-tests --example bench -- target/release/rustward docs/performance.svg

# Compares a Wallaby site with a Koa app. Needs Linux, Node.js and npm.
bench-site: build
	cargo run --locked -p rustward-tests --example bench_site -- target/release/rustward target/bench-site

# Times a call from Rust into a library, and one from a script into its host.
CALLS = target/bench-embedding
RUSTWARD ?= cargo run --quiet --locked --
bench-embedding:
	for extension in g hkm beize; do \
		$(RUSTWARD) convert --lib --force --host tests/embedding/bench/host.rs \
			tests/embedding/bench/calls.$$extension -o $(CALLS)/$$extension \
		&& mkdir -p $(CALLS)/$$extension/examples \
		&& cp tests/embedding/bench/measure.rs $(CALLS)/$$extension/examples \
		&& printf 'calls.%s: ' $$extension \
		&& cargo run --quiet --release --example measure --target-dir $(CALLS)/target \
			--manifest-path $(CALLS)/$$extension/Cargo.toml \
		|| exit 1; \
	done

install: build
	install -d "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 target/release/rustward "$(DESTDIR)$(PREFIX)/bin/rustward"

dist: build
	rm -rf target/dist/$(DIST)
	mkdir -p target/dist/$(DIST)/completions
	cp -R target/release/rustward README.md LICENSE-APACHE LICENSE-MIT docs target/dist/$(DIST)
	for shell in bash fish zsh; do \
		target/release/rustward completions $$shell > target/dist/$(DIST)/completions/rustward.$$shell \
		|| exit 1; \
	done
	tar -czf target/dist/$(DIST).tar.gz -C target/dist $(DIST)
	@echo target/dist/$(DIST).tar.gz
