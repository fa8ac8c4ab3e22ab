NM ?= nm
ARCHIVE := $(BUILD)/libcounterpoint.a
STATIC := libcounterpoint.a
SHARED := libcounterpoint.so.$(VERSION)
SONAME := libcounterpoint.so.0
LINKED := libcounterpoint.so
SYSTEM_LIBS := -lstdc++ -lm -lpthread -ldl
OTHER_INSTALLED := "$(lib)"/$(SONAME) "$(lib)"/$(SHARED)
static_cpp = $(if $(wildcard $(shell $(CXX) -print-file-name=libstdc++.a)),-static-libstdc++)

all: $(STAGE)/symphony

# Cargo's shared library has no soname, so that programs can run against it where it lies. This one has the same
# code and the same exports.
$(STAGE)/$(SHARED): $(ARCHIVE)
	mkdir -p $(STAGE)
	$(NM) -D --defined-only --format=posix $(BUILD)/libcounterpoint.so | cut -d' ' -f1 > $(STAGE)/exports
	{ echo '{ global:'; sed 's/$$/;/' $(STAGE)/exports; echo 'local: *; };'; } > $(STAGE)/exports.map
	sed 's/^/--require-defined=/' $(STAGE)/exports > $(STAGE)/roots
	$(CC) $(CFLAGS) -fPIC -c -o $(STAGE)/keep_interrupt.o build/keep_interrupt.c
	$(CXX) -shared -o $@ $(LDFLAGS) $(static_cpp) -Wl,-soname,$(SONAME),--version-script,$(STAGE)/exports.map \
	  -Wl,--wrap=signal $(STAGE)/keep_interrupt.o \
	  -Wl,@$(STAGE)/roots,--gc-sections,--as-needed,-Bsymbolic,-z,defs,--strip-debug $< -lm -lpthread -ldl

$(STAGE)/symphony: src/bin/symphony.c $(STAGE)/$(SHARED)
	$(CC) $(CFLAGS) $(LDFLAGS) -Iinclude -o $@ $^ -Wl,-rpath,'$$ORIGIN/../lib'

install: install-common
	install $(STAGE)/$(SHARED) "$(lib)"
	ln -sf $(SHARED) "$(lib)"/$(SONAME)
	ln -sf $(SONAME) "$(lib)"/$(LINKED)
	install $(STAGE)/symphony "$(symphony)"/bin
	for name in libSym.so libSym.so.3 $(SONAME); do ln -sf ../../../$(SHARED) "$(symphony)"/lib/$$name; done
	@echo 'To run a SYMPHONY program on Counterpoint: LD_LIBRARY_PATH=$(libdir)/counterpoint/symphony/lib PROGRAM'
