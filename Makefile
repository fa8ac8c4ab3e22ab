# Installs Counterpoint on Linux: make install PREFIX=$HOME/.local
# CARGO_FLAGS=--no-default-features leaves Cbc out. DESTDIR stages the files for a package.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
BUILD ?= $(CARGO_TARGET_DIR)/release
CFLAGS ?= -O2

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
SONAME := libcounterpoint.so.0
SHARED := libcounterpoint.so.$(VERSION)
SYSTEM_LIBS := -lstdc++ -lm -lpthread -ldl
SYMPHONY_HEADERS := include/symphony.h include/SymConfig.h $(wildcard include/osi/*.hpp)
STAGE := $(BUILD)/install

# The installed files name these folders, so they must not be relative. The shell leaves the ~ in PREFIX=~/x alone.
absolute = $(shell realpath -ms "$(subst ~/,$(HOME)/,$(1))")
prefix := $(call absolute,$(PREFIX))
libdir := $(call absolute,$(LIBDIR))
root := $(DESTDIR)$(prefix)
lib := $(DESTDIR)$(libdir)
# What could shadow an installed SYMPHONY stays in a folder that no search path has by default.
symphony := $(lib)/counterpoint/symphony

fill = sed -e 's|@PREFIX@|$(prefix)|' -e 's|@LIBDIR@|$(libdir)|' -e 's|@VERSION@|$(VERSION)|' \
  -e 's|@SONAME@|$(SONAME)|' -e 's|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|' \
  -e 's|@LIB_TO_INCLUDE@|$(shell realpath -ms --relative-to="$(libdir)" "$(prefix)/include")|'
static_cpp = $(if $(wildcard $(shell $(CXX) -print-file-name=libstdc++.a)),-static-libstdc++)

.PHONY: all install uninstall headers
all: $(STAGE)/symphony

$(BUILD)/libcounterpoint.a: Cargo.toml Cargo.lock build.rs $(shell find src build checker -type f)
	$(CARGO) build --release $(CARGO_FLAGS)

# Cargo's shared library has no soname, so that programs can run against it where it lies. This one has the same
# code and the same exports.
$(STAGE)/$(SHARED): $(BUILD)/libcounterpoint.a
	mkdir -p $(STAGE)
	nm -D --defined-only --format=posix $(BUILD)/libcounterpoint.so | cut -d' ' -f1 > $(STAGE)/exports
	{ echo '{ global:'; sed 's/$$/;/' $(STAGE)/exports; echo 'local: *; };'; } > $(STAGE)/exports.map
	sed 's/^/--require-defined=/' $(STAGE)/exports > $(STAGE)/roots
	$(CC) $(CFLAGS) -fPIC -c -o $(STAGE)/keep_interrupt.o build/keep_interrupt.c
	$(CXX) -shared -o $@ $(LDFLAGS) $(static_cpp) -Wl,-soname,$(SONAME),--version-script,$(STAGE)/exports.map \
	  -Wl,--wrap=signal $(STAGE)/keep_interrupt.o \
	  -Wl,@$(STAGE)/roots,--gc-sections,--as-needed,-Bsymbolic,-z,defs,--strip-debug $< -lm -lpthread -ldl

$(STAGE)/symphony: src/bin/symphony.c $(STAGE)/$(SHARED)
	$(CC) $(CFLAGS) $(LDFLAGS) -Iinclude -o $@ $^ -Wl,-rpath,'$$ORIGIN/../lib'

install: all
	install -d "$(root)"/bin "$(root)"/include "$(root)"/share/man/man1 "$(root)"/share/bash-completion/completions \
	  "$(lib)"/pkgconfig "$(lib)"/cmake/Counterpoint "$(symphony)"/bin "$(symphony)"/include/coin "$(symphony)"/lib/pkgconfig
	install $(BUILD)/counterpoint "$(root)"/bin
	$(BUILD)/counterpoint man > "$(root)"/share/man/man1/counterpoint.1
	$(BUILD)/counterpoint completions bash > "$(root)"/share/bash-completion/completions/counterpoint
	install -m 644 include/counterpoint.h include/counterpoint.hpp "$(root)"/include
	install -m 644 $(BUILD)/libcounterpoint.a "$(lib)"
	install $(STAGE)/$(SHARED) "$(lib)"
	ln -sf $(SHARED) "$(lib)"/$(SONAME)
	ln -sf $(SONAME) "$(lib)"/libcounterpoint.so
	for name in counterpoint.pc counterpoint-static.pc; do $(fill) packaging/$$name.in > "$(lib)"/pkgconfig/$$name; done
	for name in CounterpointConfig.cmake CounterpointConfigVersion.cmake; do \
	  $(fill) packaging/$$name.in > "$(lib)"/cmake/Counterpoint/$$name; done
	install $(STAGE)/symphony "$(symphony)"/bin
	install -m 644 $(SYMPHONY_HEADERS) "$(symphony)"/include
	for name in $(notdir $(SYMPHONY_HEADERS)); do ln -sf ../$$name "$(symphony)"/include/coin/$$name; done
	for name in libSym.so libSym.so.3 $(SONAME); do ln -sf ../../../$(SHARED) "$(symphony)"/lib/$$name; done
	for name in symphony.pc osi-sym.pc; do $(fill) packaging/$$name.in > "$(symphony)"/lib/pkgconfig/$$name; done
	@echo 'To run a SYMPHONY program on Counterpoint: LD_LIBRARY_PATH=$(libdir)/counterpoint/symphony/lib PROGRAM'

uninstall:
	rm -rf "$(lib)"/counterpoint "$(lib)"/cmake/Counterpoint
	rm -f "$(root)"/bin/counterpoint "$(root)"/include/counterpoint.h "$(root)"/include/counterpoint.hpp \
	  "$(root)"/share/man/man1/counterpoint.1 \
	  "$(root)"/share/bash-completion/completions/counterpoint "$(lib)"/libcounterpoint.a "$(lib)"/libcounterpoint.so \
	  "$(lib)"/$(SONAME) "$(lib)"/$(SHARED) "$(lib)"/pkgconfig/counterpoint.pc "$(lib)"/pkgconfig/counterpoint-static.pc

# Refreshes the committed headers after a change in src/capi.
headers:
	out=$$($(CARGO) check --lib --no-default-features --message-format=json \
	  | sed -n 's/.*COUNTERPOINT_TARGET.*"out_dir":"\([^"]*\)".*/\1/p') && cp "$$out"/counterpoint.h "$$out"/symphony.h include
