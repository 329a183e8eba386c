# SPDX-License-Identifier: GPL-3.0-or-later
# docs/development.md describes the targets. All scratch goes under $(BUILD).

BUILD ?= build
FUZZ_SECONDS ?= 600
VERSION := $(shell sed -n 's/^Version: *//p' DESCRIPTION)
NAME := performability-$(VERSION)
TARBALL := $(BUILD)/$(NAME).tar.gz
PLAIN := $(abspath $(BUILD))/plain
SANITIZED := $(abspath $(BUILD))/sanitize
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
# The interpreter allocates so often that deep stack traces double the time.
QUICK_ASAN := malloc_context_size=2:quarantine_size_mb=16
OCTAVE := "$(CURDIR)/tools/octave.sh"
DEMOS := $(basename $(notdir $(wildcard demos/*.m)))

# ONLY travels in the environment, so that the shell never sees a pattern.
export MRM_TESTS := $(value ONLY)
export MRM_BENCH := $(value ONLY)
export MRM_FUZZ := $(value ONLY)

.PHONY: demo figures test bench sanitize dist install lint format clean \
        fuzz dependencies sandbox
.NOTPARALLEL:

demo: DEMOS := telek_racz_1 telek_racz_2
demo figures: sandbox
	@mkdir -p "$(BUILD)/figures"
	@cd "$(BUILD)/figures" && for demo in $(DEMOS); do \
	  $(OCTAVE) "$(PLAIN)" "source ('$(CURDIR)/demos/$$demo.m')" || exit; \
	done

test: sandbox
	@tools/test.sh "$(PLAIN)"

bench: sandbox
	@$(OCTAVE) "$(PLAIN)" 'source tests/bench/run_bench.m'

# pkg install opens each gateway to look for help, without the runtime being
# preloaded, hence the first ASAN_OPTIONS. Programs that the tests start do
# inherit it; the setenv keeps their own leaks from failing the run.
sanitize: dependencies
	@EMULATE=1 EXTRA_CFLAGS="-O1 -g1 -fno-omit-frame-pointer $(SANITIZERS)" \
	  EXTRA_LDFLAGS="$(SANITIZERS) -Wl,-z,nodelete" \
	  ASAN_OPTIONS=verify_asan_link_order=0:detect_leaks=0 \
	  tools/sandbox.sh "$(SANITIZED)"
	@UBSAN_OPTIONS=print_stacktrace=1 \
	  ASAN_OPTIONS=allocator_may_return_null=1:$(QUICK_ASAN) \
	  LSAN_OPTIONS="suppressions='$(CURDIR)/tools/lsan.supp':print_suppressions=0" \
	  PRELOAD="$$($$(mkoctfile -p CC) -print-file-name=libasan.so)" \
	  tools/test.sh "$(SANITIZED)" 'setenv ("ASAN_OPTIONS", "detect_leaks=0");'

fuzz:
	@tools/dependencies.sh fuzz
	@tools/fuzz.sh "$(BUILD)/fuzz" "$(FUZZ_SECONDS)"

dist:
	@mkdir -p "$(BUILD)"
	@tools/sources.sh | tar -czf "$(TARBALL)" --owner=0 --group=0 \
	  --transform 's,^,$(NAME)/,' -T -
	@echo "Wrote $(TARBALL)"

# The sandbox's copy is built already, and serves the other targets too.
install: sandbox
	env -u MAKEFLAGS octave-cli --no-history -q \
	  --eval 'pkg install "$(PLAIN)/source"'

lint:
	@tools/dependencies.sh lint
	@tools/lint.sh "$(abspath $(BUILD))/lint"

format:
	@tools/dependencies.sh lint
	tools/sources.sh | grep '\.[ch]$$' | xargs clang-format -i

clean:
	rm -rf "$(BUILD)" src/obj src/*.mex inst/*-api-v*

dependencies:
	@tools/dependencies.sh

sandbox: dependencies
	@tools/sandbox.sh "$(PLAIN)"
