# Installs Counterpoint: make install PREFIX=$HOME/.local
# It needs GNU make and a POSIX shell, which on Windows come with MSYS2. What differs by system is in packaging/*.mk.
#
# CARGO_FLAGS=--no-default-features leaves Cbc out. DESTDIR stages the files for a package. To build for another system, set
# CARGO_BUILD_TARGET, its tools in CC, CXX and NM, and in RUN an emulator for its programs.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
CARGO_PROFILE ?= release
BUILD ?= $(CARGO_TARGET_DIR)/$(addsuffix /,$(CARGO_BUILD_TARGET))$(CARGO_PROFILE)
CFLAGS ?= -O2

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
SYMPHONY_HEADERS := include/symphony.h include/SymConfig.h $(wildcard include/osi/*.hpp)
STAGE := $(BUILD)/install

# Make's functions split at spaces, so those in a folder's name are hidden from them.
space := $(subst ,, )
hidden = $(subst $(space),<space>,$(1))
shown = $(subst <space>,$(space),$(1))
# The installed files name these folders, so they must not be relative. The shell leaves the ~ in PREFIX=~/x alone.
absolute = $(call shown,$(abspath $(call hidden,$(subst ~/,$(HOME)/,$(1)))))
prefix := $(call absolute,$(PREFIX))
libdir := $(call absolute,$(LIBDIR))
# Such as ../.., so that CMake's files can move with the rest. It is absolute only if LIBDIR lies outside PREFIX.
lib_in_prefix := $(patsubst $(call hidden,$(prefix))/%,%,$(call hidden,$(libdir)))
lib_to_prefix := $(if $(filter $(call hidden,$(libdir)),$(lib_in_prefix)),$(prefix),$(subst $(space),/,$(patsubst \
  %,..,$(subst /,$(space),$(lib_in_prefix)))))
root := $(DESTDIR)$(prefix)
lib := $(DESTDIR)$(libdir)
# What could shadow an installed SYMPHONY stays in a folder that no search path has by default.
symphony := $(lib)/counterpoint/symphony

fill = sed -e 's|@PREFIX@|$(prefix)|' -e 's|@LIBDIR@|$(libdir)|' -e 's|@LIB_TO_PREFIX@|$(lib_to_prefix)|' \
  $(foreach name,VERSION SHARED SONAME LINKED STATIC SYSTEM_LIBS RUN_PATH,-e 's|@$(name)@|$($(name))|')

.PHONY: all install install-common uninstall headers
all:

# Each system's file adds to `all`, has the recipe of `install`, and sets these:
#   ARCHIVE, STATIC         the static library as Cargo builds it, and its installed name
#   SHARED, SONAME, LINKED  the shared library, the name by which programs load it, and the file that they link
#   SYSTEM_LIBS, RUN_PATH   the flags that linking needs besides, for the static library and for the shared one
#   EXE, OTHER_INSTALLED    the ending of a program, and what else `uninstall` removes
system := $(or $(CARGO_BUILD_TARGET),$(shell uname -s))
ifneq ($(findstring windows,$(system))$(findstring _NT,$(system)),)
include packaging/windows.mk
else ifneq ($(findstring arwin,$(system)),)
include packaging/macos.mk
else
include packaging/linux.mk
endif

$(ARCHIVE): Cargo.toml Cargo.lock build.rs $(shell find src build checker -type f)
	$(CARGO) build --profile $(CARGO_PROFILE) $(CARGO_FLAGS)

install-common: all
	install -d "$(root)"/bin "$(root)"/include "$(root)"/share/man/man1 "$(root)"/share/bash-completion/completions \
	  "$(lib)"/pkgconfig "$(lib)"/cmake/Counterpoint "$(symphony)"/bin "$(symphony)"/include/coin "$(symphony)"/lib/pkgconfig
	install $(BUILD)/counterpoint$(EXE) "$(root)"/bin
	$(RUN) $(BUILD)/counterpoint$(EXE) man > "$(root)"/share/man/man1/counterpoint.1
	$(RUN) $(BUILD)/counterpoint$(EXE) completions bash > "$(root)"/share/bash-completion/completions/counterpoint
	install -m 644 include/counterpoint.h include/counterpoint.hpp "$(root)"/include
	install -m 644 $(ARCHIVE) "$(lib)"/$(STATIC)
	for name in counterpoint.pc counterpoint-static.pc; do $(fill) packaging/$$name.in > "$(lib)"/pkgconfig/$$name; done
	for name in CounterpointConfig.cmake CounterpointConfigVersion.cmake; do \
	  $(fill) packaging/$$name.in > "$(lib)"/cmake/Counterpoint/$$name; done
	install -m 644 $(SYMPHONY_HEADERS) "$(symphony)"/include
	rm -f "$(symphony)"/include/coin/*
	install -m 644 $(SYMPHONY_HEADERS) "$(symphony)"/include/coin
	for name in symphony.pc osi-sym.pc; do $(fill) packaging/$$name.in > "$(symphony)"/lib/pkgconfig/$$name; done

uninstall:
	rm -rf "$(lib)"/counterpoint "$(lib)"/cmake/Counterpoint
	rm -f "$(root)"/bin/counterpoint$(EXE) "$(root)"/include/counterpoint.h "$(root)"/include/counterpoint.hpp \
	  "$(root)"/share/man/man1/counterpoint.1 "$(root)"/share/bash-completion/completions/counterpoint \
	  "$(lib)"/$(STATIC) "$(lib)"/$(LINKED) $(OTHER_INSTALLED) \
	  "$(lib)"/pkgconfig/counterpoint.pc "$(lib)"/pkgconfig/counterpoint-static.pc

# Refreshes the committed headers after a change in src/capi.
headers:
	out=$$($(CARGO) check --lib --no-default-features --message-format=json \
	  | sed -n 's/.*COUNTERPOINT_TARGET.*"out_dir":"\([^"]*\)".*/\1/p') && cp "$$out"/counterpoint.h "$$out"/symphony.h include
