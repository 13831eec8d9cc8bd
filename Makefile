# Each target installs what it needs and this machine lacks (scripts/deps).

EULERSUM := target/release/eulersum
SCRIPTS := scripts/deps scripts/slurm-build scripts/test-arm scripts/test-slurm scripts/with-slurm scripts/wheel/build scripts/wheel/test .ci/run
PYTHON := python/eulersum scripts/bench scripts/checks scripts/wheel
export CARGO_TARGET_DIR := target

.PHONY: catalog zeta sequel integrals build test soak test-slurm test-systems test-html test-arm test-package wheel test-python html pdf lint bench

# The paper's appendix, with 10^8 terms a sum.
catalog: build
	$(EULERSUM) build paper --out catalog/paper --fresh

zeta: build
	$(EULERSUM) build zeta --out catalog/zeta --fresh

sequel: build
	$(EULERSUM) build sequel --out catalog/sequel --fresh

integrals: build
	$(EULERSUM) build integrals --out catalog/integrals --fresh

build:
	@scripts/deps build
	cargo build --release --locked

test:
	@scripts/deps build tex tex-tests pari
	cargo test --locked

# Random sums from end to end; the same seed draws the same sums.
CASES ?= 100000
SEED ?= 1
# One case in this many has powers, binomials, tails or inner sums. Those take longer.
EXTRA_EVERY ?= 20
soak:
	@scripts/deps build pari
	CASES=$(CASES) SEED=$(SEED) EXTRA_EVERY=$(EXTRA_EVERY) cargo test --release --locked --lib the_long_run -- --ignored --nocapture

# Needs root: it starts a Slurm of its own, on loopback.
test-slurm: build
	@scripts/deps slurm
	scripts/with-slurm scripts/test-slurm

# Evaluates the exported catalogs in PARI/GP and SymPy, and a sample in Mathics3. Compares the names that we read
# with those systems and Maxima.
test-systems: build target/systems-tools/ready
	@scripts/deps pari maxima
	target/systems-tools/bin/python -B scripts/checks/names.py
	target/systems-tools/bin/python -B scripts/checks/systems.py

test-html: build target/browser-tools/ready
	@scripts/deps browser
	target/browser-tools/bin/python -B scripts/checks/page.py

test-arm: build
	@scripts/deps arm
	scripts/test-arm

# Packages the crate, and runs the tests that it ships with, as a user of the library would build it.
test-package:
	@scripts/deps build
	rm -rf target/packaged && mkdir -p target/packaged
	cargo package --locked --allow-dirty --no-verify --target-dir target/packaged
	cd target/packaged && tar xzmf package/*.crate && cd eulersum-* && \
	  cargo test --locked --no-default-features --target-dir ../..

wheel: target/wheel-tools/ready
	@scripts/deps build
	scripts/wheel/build target/wheel-tools

test-python: wheel
	scripts/wheel/test

html: build
	for name in paper zeta sequel integrals; do \
	  title=$$(sed -n '/^\[/q; s/^title = "\(.*\)"/\1/p' catalog/$$name.toml); \
	  $(EULERSUM) render catalog/$$name/catalog.csv --out catalog/$$name --format html --title "$$title" || exit 1; \
	done

# The second pass settles the widths of tables.
pdf:
	@scripts/deps tex
	for name in paper zeta sequel integrals; do for pass in 1 2; do \
	  (cd catalog/$$name && pdflatex -interaction=batchmode -halt-on-error standalone.tex >/dev/null) || exit 1; \
	done; echo "wrote catalog/$$name/standalone.pdf"; done

lint: target/lint-tools/ready
	@scripts/deps build lint
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings
	shellcheck $(SCRIPTS)
	target/lint-tools/bin/ruff check --no-cache $(PYTHON) python/tests
	target/lint-tools/bin/mypy --strict --ignore-missing-imports --cache-dir target/mypy $(PYTHON)

# `make bench ONLY=pslq` runs one part; `make bench ONLY=plot` redraws docs/scaling.svg.
bench: build target/bench-tools/ready
	@scripts/deps pari bench
	target/bench-tools/bin/python -B scripts/bench/run.py $(ONLY)

TOOLS_lint := ruff==0.14.* mypy==1.18.*
TOOLS_systems := sympy==1.14.* Mathics3==10.0.* packaging
TOOLS_browser := selenium==4.*
TOOLS_wheel := maturin==1.16.* ziglang==0.17.* auditwheel==6.*
TOOLS_bench := python-flint matplotlib passagemath-schemes passagemath-combinat passagemath-pari passagemath-flint

target/%-tools/ready:
	@scripts/deps python
	python3 -m venv $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check $(TOOLS_$*:%='%')
	touch $@
