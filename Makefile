# Every target installs what it needs. Builds, logs and the private R library
# are under build/; see tools/ for the steps.

LIBRARY := $(CURDIR)/build/library
export R_LIBS := $(LIBRARY)$(if $(R_LIBS),:$(R_LIBS))
export DIGOF_SHARED ?= $(realpath ../shared)

SETUP := Rscript tools/setup.R
C_FILES := $(wildcard src/*.c src/*.h)

# Test files that do not depend on how the C code was compiled.
PURE_R := study|reproduce|tracy-widom|^print|^plot|^tidiers|update|released

# Test files that give the threads most to do.
THREADED := threads|spectral

# Test files that compare the kernels with each other and with the oracle.
ON_KERNELS := spectral|gof-stat|fit-scbm|evidence|residual

.PHONY: demo test lint typecheck check current sanitize races portable arm \
	memcheck coverage install-check docs vignettes precompute bench reproduce \
	package clean
.NOTPARALLEL:

# The README's network, or FILE=path/to/network. If the packages that hold the
# first cannot be installed, a simulation stands in.
demo: package
	$(if $(FILE),,-MAKEFLAGS=-j2 $(SETUP) igraph igraphdata)
	Rscript tools/demo.R build/demo.png $(if $(FILE),"$(FILE)")
	@echo "To use the package, start R with: R_LIBS=$(LIBRARY) R"

# All tests, or those whose file names match ONLY=pattern, two files at a time.
test: package
	$(SETUP) Suggests
	TESTTHAT_PARALLEL=true Rscript tools/test.R $(if $(ONLY),only "$(ONLY)")

package:
	$(SETUP) Imports
	sh tools/install.sh default

lint: package
	$(SETUP) Suggests lintr clang-format
	Rscript tools/lint.R
	clang-format --dry-run --Werror $(C_FILES)

typecheck: package
	$(SETUP) codetools clang clang-tidy
	sh tools/strict-compile.sh
	Rscript tools/check-usage.R

check:
	$(SETUP) Imports Suggests pandoc qpdf
	sh tools/check.sh check

# The tests and the check on the newest R, or only STEPS=test or STEPS=check.
current:
	sh tools/current.sh $(or $(STEPS),test check)

sanitize:
	$(SETUP) Imports Suggests
	sh tools/install.sh sanitize
	sh tools/sanitize.sh except "$(PURE_R)"

races:
	$(SETUP) Imports Suggests
	sh tools/install.sh races
	sh tools/races.sh only "$(THREADED)"

portable:
	$(SETUP) Imports Suggests clang
	sh tools/portable.sh only "$(ON_KERNELS)"

arm:
	$(SETUP) Imports gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
	sh tools/arm.sh only "$(or $(ONLY),$(ON_KERNELS))"

# The script turns on gctorture() around its calls when given that word.
memcheck: package
	$(SETUP) valgrind
	R -d "valgrind --error-exitcode=1 --leak-check=full \
	  --errors-for-leak-kinds=definite --show-leak-kinds=definite" \
	  --vanilla --no-echo -f tools/memcheck.R
	Rscript tools/memcheck.R gctorture

coverage:
	$(SETUP) Imports Suggests covr
	sh tools/stage.sh coverage
	Rscript tools/coverage.R build/coverage/digof

install-check:
	$(SETUP) Imports Suggests remotes pandoc git
	sh tools/tarball.sh install-check
	Rscript tools/install-check.R build/install-check/digof_*.tar.gz

docs:
	$(SETUP) Imports roxygen2 pkgload pkgbuild
	sh tools/stage.sh docs
	Rscript -e 'roxygen2::roxygenise("build/docs/digof")'
	rm -rf man
	cp -R build/docs/digof/man build/docs/digof/NAMESPACE .

vignettes:
	$(SETUP) Imports Suggests pandoc
	sh tools/tarball.sh vignettes
	R CMD INSTALL -l $(LIBRARY) build/vignettes/digof_*.tar.gz

precompute: package
	$(SETUP) knitr igraph igraphdata
	Rscript tools/precompute.R

bench: package
	$(SETUP) Suggests RSpectra bench future.apply git blockmodels greed gdim
	-R_MAKEVARS_USER=$(CURDIR)/tools/makevars/peers.mk $(SETUP) missSBM
	-test -d build/graph-tool || micromamba create -y -p build/graph-tool \
	  --override-channels -c conda-forge graph-tool-base
	GRAPH_TOOL_PYTHON=build/graph-tool/bin/python \
	  Rscript bench/run.R $(if $(ONLY),"$(ONLY)")

reproduce: package
	$(SETUP) Suggests
	Rscript inst/reproduce/run.R

clean:
	rm -rf build
