INSTALL_NAME_TOOL ?= install_name_tool
ARCHIVE := $(BUILD)/libcounterpoint.a
STATIC := libcounterpoint.a
SHARED := libcounterpoint.0.dylib
SONAME := @rpath/$(SHARED)
LINKED := libcounterpoint.dylib
SYSTEM_LIBS := -lc++ -liconv
RUN_PATH := -Wl,-rpath,$${libdir}
OTHER_INSTALLED := "$(lib)"/$(SHARED)

all: $(STAGE)/symphony

# Cargo's shared library is named after the folder in which it was built.
$(STAGE)/$(SHARED): $(ARCHIVE)
	mkdir -p $(STAGE)
	cp $(BUILD)/libcounterpoint.dylib $@
	$(INSTALL_NAME_TOOL) -id $(SONAME) $@

$(STAGE)/symphony: src/bin/symphony.c $(STAGE)/$(SHARED)
	$(CC) $(CFLAGS) $(LDFLAGS) -Iinclude -o $@ $^ -Wl,-rpath,@loader_path/../lib

install: install-common
	install $(STAGE)/$(SHARED) "$(lib)"
	ln -sf $(SHARED) "$(lib)"/$(LINKED)
	install $(STAGE)/symphony "$(symphony)"/bin
	for name in libSym.dylib $(SHARED); do ln -sf ../../../$(SHARED) "$(symphony)"/lib/$$name; done
