# `make test` installs what is missing and runs everything. See README.md.

PREFIX ?= /usr/local

.PHONY: build test lint install uninstall dist dist-windows test-platforms bench soak docs header

build:
	cargo build --release --locked

test:
	scripts/need-packages gcc gfortran python3
	scripts/build-ccx
	cargo test --locked --no-fail-fast -- --include-ignored
	scripts/python-tools test
	scripts/test-install

lint:
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings
	cargo clippy --locked --no-default-features -- -D warnings
	scripts/python-tools lint

# These scripts build by themselves, since sudo often has no cargo.
install:
	DESTDIR="$(DESTDIR)" scripts/install "$(PREFIX)"

uninstall:
	DESTDIR="$(DESTDIR)" scripts/install --uninstall "$(PREFIX)"

dist:
	scripts/dist

dist-windows:
	scripts/dist --windows

test-platforms:
	scripts/test-platforms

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
	REWRITE_MANUAL=1 cargo test --locked --test program manual::the_tables

header:
	REWRITE_HEADER=1 cargo test --locked --test structure header
