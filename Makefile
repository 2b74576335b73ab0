# `make` builds the library, precompiles the Prolog side and leaves the command ./ordlog here.
# `make VARIANT=NAME` builds the C side with other flags, in build/NAME; see the variants below.

SWIPL   ?= swipl
PREFIX  ?= /usr/local
VARIANT ?= release
CFLAGS  ?= -O3 -g
VERSION := $(shell sed -n "s/^version('\(.*\)')\.$$/\1/p" pack.pl)
JOBS    := $(shell getconf _NPROCESSORS_ONLN)

PLVARIABLES := $(shell $(SWIPL) --dump-runtime-variables 2>/dev/null)
plvariable   = $(patsubst $(1)="%";,%,$(filter $(1)=%,$(PLVARIABLES)))
PLBASE      := $(call plvariable,PLBASE)
PLARCH      := $(call plvariable,PLARCH)
PLVERSION   := $(call plvariable,PLVERSION)
PLSOEXT     := $(call plvariable,PLSOEXT)
PROLOG      := $(SWIPL) -f none --no-packs -q --on-error=print

# SWI-Prolog decodes files and arguments by the locale, and a new machine may have none set.
unexport LC_ALL
export LC_CTYPE := C.UTF-8

ifeq ($(origin CC),default)
CC := $(or $(SWIPL_CC),cc)
endif

# Variants. ORDLOG_BUILD makes Prolog load a variant's library, and RUN is what has to precede a
# command that does so.
BUILD   := build/$(VARIANT)
LIBRARY := $(BUILD)/ordlog.$(PLSOEXT)
RUN     := ORDLOG_BUILD='$(CURDIR)/$(BUILD)'
ifeq ($(VARIANT),release)
LIBRARY := lib/$(PLARCH)/ordlog.$(PLSOEXT)
RUN     :=
else ifeq ($(VARIANT),strict)
CFLAGS  += -Werror
else ifeq ($(VARIANT),clang)
CC      := clang
CFLAGS  += -Werror
else ifeq ($(VARIANT),asan)
CFLAGS  := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all
RUN     += LD_PRELOAD=$(shell $(CC) -print-file-name=libasan.so)
RUN     += ASAN_OPTIONS=detect_leaks=0:use_sigaltstack=0:allocator_may_return_null=1
RUN     += UBSAN_OPTIONS=print_stacktrace=1
else ifeq ($(VARIANT),tsan)
CFLAGS  := -O1 -g -fsanitize=thread
RUN     += LD_PRELOAD=$(shell $(CC) -print-file-name=libtsan.so)
RUN     += TSAN_OPTIONS="exitcode=0:log_path='$(CURDIR)/$(BUILD)/races/report'"
else
$(error VARIANT is one of release, strict, clang, asan and tsan)
endif

C_DIALECT := -std=c11 -D_DEFAULT_SOURCE -pthread -Wall -Wextra -Wconversion
C_PATHS   := -Ic -isystem $(PLBASE)/include
COMPILE   := $(CC) $(C_DIALECT) $(C_PATHS) -fPIC -fvisibility=hidden $(CPPFLAGS) $(CFLAGS)
LINK      := $(CC) $(CFLAGS) $(LDFLAGS) -pthread

C_SOURCES    := $(wildcard c/*/*.c)
OBJECTS      := $(C_SOURCES:%.c=$(BUILD)/%.o)
CORE_OBJECTS := $(filter-out $(BUILD)/c/swi/%,$(OBJECTS))
C_TESTS      := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/c/test_*.c))
PL_SOURCES   := $(shell find prolog -name '*.pl')
STATE        := lib/$(PLARCH)/ordlog.state

.PHONY: all library c-tests demo test run-tests check bench fuzz lint lint-format lint-tidy \
        lint-prolog lint-shell lint-python format pack install install-command uninstall-command \
        clean distclean FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(LIBRARY) ordlog $(STATE)
library: $(LIBRARY)
c-tests: $(C_TESTS)

# Building

# Rewritten only when its text changes, so that other flags, another SWI-Prolog, a moved checkout or
# a removed source cause a rebuild.
remember = @mkdir -p $(@D); echo '$(1)' | cmp -s - $@ || echo '$(1)' > $@

# Both take the folder that holds prolog/ and lib/.
precompile = cd '$(1)' && $(PROLOG) -g compile_sources -t halt '$(CURDIR)/packs/precompile.pl' && \
             $(PROLOG) -g save_command -t halt '$(CURDIR)/packs/precompile.pl' -- $(STATE)
command    = sed -e "s|@ROOT@|$$(cd '$(1)' && pwd -P)|" -e 's|@STATE@|$(STATE)|' \
                 -e "s|@SWIPL@|$$(command -v $(SWIPL))|" packs/ordlog.sh

$(BUILD)/c.settings: FORCE
	@test -n '$(PLBASE)' || { echo 'ordlog needs SWI-Prolog 9.0.4 or later.' \
	    '`make demo` installs it, or names the package.' >&2; exit 1; }
	$(call remember,$(COMPILE) $(LDFLAGS) $(PLVERSION))

build/prolog.settings: FORCE
	$(call remember,$(CURDIR) $(SWIPL) $(PLVERSION) $(sort $(PL_SOURCES)))

$(BUILD)/%.o: %.c $(BUILD)/c.settings
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(COMPILE) -MMD -MP -c -o $@ $<

$(LIBRARY): $(OBJECTS)
	@mkdir -p $(@D)
	@echo "LD $@"
	@$(LINK) -shared $(SWIPL_MODULE_LDFLAGS) -o $@ $^ -lm

$(BUILD)/tests/c/%: $(BUILD)/tests/c/%.o $(CORE_OBJECTS)
	@$(LINK) -o $@ $^ -lm

ifeq ($(VARIANT),release)
$(STATE): $(PL_SOURCES) pack.pl packs/precompile.pl build/prolog.settings | $(LIBRARY)
	@echo "PL $@"
	@rm -f $@
	@$(call precompile,.)
else
$(STATE): FORCE
	@$(MAKE) --no-print-directory VARIANT=release $@
endif

ordlog: packs/ordlog.sh build/prolog.settings
	@$(call command,$(CURDIR)) > $@
	@chmod +x $@

-include $(OBJECTS:.o=.d) $(C_TESTS:=.d)

# Running. Only `demo` and `test` install system packages.

demo:
	@SWIPL='$(SWIPL)' packs/requirements.sh
	@$(MAKE) --no-print-directory -j$(JOBS)
	./ordlog examples/debian/debian.odl --format table
	./ordlog examples/debian/debian.odl --format table -q 'summary(Packages, Dependencies, Pairs)'
	./ordlog examples/debian/report.odl -o build/debian.html
	@echo 'The report is in $(CURDIR)/build/debian.html'

test:
	@SWIPL='$(SWIPL)' packs/requirements.sh sqlite3
	@$(MAKE) --no-print-directory -j$(JOBS) all c-tests
	@$(MAKE) --no-print-directory run-tests

# TESTS narrows the run to some files or folders.
run-tests: all c-tests
ifeq ($(VARIANT),tsan)
	@rm -rf $(BUILD)/races && mkdir $(BUILD)/races
endif
	$(RUN) $(PROLOG) tests/run.pl -- --build=$(BUILD) $(TESTS)
ifeq ($(VARIANT),tsan)
	@find $(BUILD)/races -type f -exec cat {} + | awk -f .ci/own-races.awk
endif

check: all
	$(PROLOG) tests/run.pl -- tests/cases/rules

bench: all
	$(PROLOG) tests/bench/run.pl -- $(BENCH)

fuzz: all
	tests/fuzz/run $(FUZZ_SECONDS)

# Linting. FILES narrows it to some C files.

FILES ?= $(shell find c tests -name '*.[ch]')

lint: lint-format lint-tidy lint-prolog lint-shell lint-python

lint-format:
	@clang-format --dry-run --Werror $(FILES)

lint-tidy:
	@echo $(filter %.c,$(FILES)) | xargs -r -n 1 -P $(JOBS) sh -c \
	    'clang-tidy --quiet "$$0" -- $(C_DIALECT) $(C_PATHS) -fno-caret-diagnostics'

# Case programs are data, and many are faulty on purpose, as is one of Brass's examples.
SCRIPTS = $(shell find tests examples packs .ci \( -name '*.pl' -o -name '*.odl' \) \
                  ! -path 'tests/cases/*' ! -name contradiction.odl)
CHECK   = $(PROLOG) --on-error=status --on-warning=status -p library=prolog

lint-prolog: all
	@$(CHECK) -g lint_library -g halt .ci/lint.pl
	@echo $(SCRIPTS) | xargs -n 1 -P $(JOBS) $(CHECK) -g lint_file -g halt .ci/lint.pl --

lint-shell:
	@shellcheck .ci/run packs/*.sh tests/fuzz/run

lint-python:
	@mypy --strict --cache-dir=/dev/null tests/bench/*.py
	@flake8 --max-line-length=100 tests/bench/*.py

format:
	clang-format -i $(FILES)

# Installing

pack:
	packs/archive.sh $(VERSION)

# pack_install/2 calls this. A pack is used where it was built.
install: all

# Make's own functions split a name at its blanks, and not every shell expands the ~ of PREFIX=~/x.
FULL_PREFIX  = $(shell p='$(PREFIX)'; case $$p in (\~ | \~/*) p=$$HOME$$(echo "$$p" | cut -c2-) ;; esac; \
                       case $$p in ('' | /*) ;; (*) p=$$PWD/$$p ;; esac; echo "$${p%/}")
COMMAND_HOME = $(FULL_PREFIX)/lib/ordlog
COMMAND_LINK = $(FULL_PREFIX)/bin/ordlog

install-command: all
	@$(MAKE) --no-print-directory uninstall-command
	mkdir -p '$(DESTDIR)$(COMMAND_HOME)' '$(DESTDIR)$(FULL_PREFIX)/bin'
	cp -pR LICENSE pack.pl prolog lib '$(DESTDIR)$(COMMAND_HOME)'
	@$(call precompile,$(DESTDIR)$(COMMAND_HOME))
	@$(call command,$(DESTDIR)$(COMMAND_HOME)) > '$(DESTDIR)$(COMMAND_HOME)/ordlog'
	chmod +x '$(DESTDIR)$(COMMAND_HOME)/ordlog'
	ln -s ../lib/ordlog/ordlog '$(DESTDIR)$(COMMAND_LINK)'

uninstall-command:
	@test ! -e '$(DESTDIR)$(COMMAND_HOME)/Makefile' || \
	    { echo '$(DESTDIR)$(COMMAND_HOME) holds sources. Choose another PREFIX.' >&2; exit 1; }
	rm -rf '$(DESTDIR)$(COMMAND_HOME)' '$(DESTDIR)$(COMMAND_LINK)'

clean:
	rm -rf build
	find prolog -name '*.qlf' -delete

distclean: clean
	rm -rf lib ordlog packs/*.tgz
