# `make test` installs what is missing and runs the tests. CONTRIBUTING.md lists the other checks.

PREFIX ?= /usr/local

# Parts of the names of the Rust tests that `make test` leaves to `test-slow` and `test-checked`.
SLOW = slow:: studies:: shapes::boundary::
SKIP_SLOW = $(SLOW:%=--skip %)

# One release build serves the Rust tests, the Python tests and the installations.
CARGO_TEST = cargo test --release --locked --no-fail-fast
INTEGRATION_TESTS = $(CARGO_TEST) --test '*'
# The unit tests compile the whole crate again, which is several times quicker without optimizing.
UNIT_TESTS = $(CARGO_TEST) --lib $(addprefix --config profile.release.package.phasemat., \
	opt-level=0 overflow-checks=true debug-assertions=true)

.PHONY: build test test-slow test-checked test-solvers test-platforms lint
.PHONY: install uninstall dist dist-windows bench soak docs header

build:
	cargo build --release --locked

test:
	scripts/need-packages gcc gfortran python3
	@scripts/stages --together \
		"compiling: $(INTEGRATION_TESTS) --no-run && $(UNIT_TESTS) --no-run" \
		"building CalculiX: scripts/build-ccx" \
		"Python's tools: scripts/python-tools prepare"
	@scripts/stages --together \
		"Rust tests: $(INTEGRATION_TESTS) -- --include-ignored $(SKIP_SLOW)" \
		"unit tests: $(UNIT_TESTS) -- $(SKIP_SLOW)" \
		"doc tests: $(CARGO_TEST) --doc" \
		"Python tests: scripts/python-tools test" \
		"installing from git: scripts/test-install pip_git"

test-slow:
	scripts/build-ccx
	$(INTEGRATION_TESTS) -- --include-ignored $(SLOW)

# The dev profile has the overflow checks and debug assertions that a release build lacks. It is
# optimized, so the slow unit tests run here too, and so does the header's test.
test-checked: CHECKED = CARGO_INCREMENTAL=0 cargo test --locked --no-fail-fast --features header
test-checked:
	$(CHECKED) --tests --no-run
	@scripts/stages --together \
		"Rust tests: $(CHECKED) --test '*' -- $(SKIP_SLOW)" \
		"unit tests: $(CHECKED) --lib"

test-solvers:
	scripts/test-solvers

test-platforms:
	scripts/test-platforms

lint:
	cargo fmt --check
	@scripts/stages --together \
		"clippy and rustdoc: cargo clippy --locked --all-targets -- -D warnings \
			&& RUSTDOCFLAGS='-D warnings' cargo doc --locked --no-deps \
			&& cargo clippy --locked --no-default-features --features header -- -D warnings" \
		"ruff and mypy: scripts/python-tools lint"

# These scripts build by themselves, since sudo often has no cargo.
install:
	DESTDIR="$(DESTDIR)" scripts/install "$(PREFIX)"

uninstall:
	DESTDIR="$(DESTDIR)" scripts/install --uninstall "$(PREFIX)"

dist:
	scripts/dist

dist-windows:
	scripts/dist --windows

bench: target/bench/libj2_baseline.so
	cargo bench --locked --bench speed -- $(ARGS)

soak:
	SOAK_UPDATES=$(or $(UPDATES),20000000) cargo test --release --locked --test conformance soak -- --nocapture

# A UMAT leaves most of its arguments unused.
target/bench/libj2_baseline.so: benches/speed/j2_baseline.f90 benches/speed/j2_vumat_baseline.f90
	scripts/need-packages gfortran
	mkdir -p $(@D)
	gfortran -O2 -Wall -Wno-unused-dummy-argument -fPIC -shared $^ -o $@

# Rewrites the manual's tables of keys and state variables.
docs:
	REWRITE_MANUAL=1 cargo test --release --locked --test program manual::the_tables

header:
	REWRITE_HEADER=1 cargo check --locked --no-default-features --features header
