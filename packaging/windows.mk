EXE := .exe
SHARED := counterpoint.dll
SYSTEM_LIBS := -lkernel32 -lntdll -luserenv -lws2_32 -ldbghelp -ladvapi32 -lbcrypt
OTHER_INSTALLED := "$(root)"/bin/$(SHARED)

ifneq ($(findstring msvc,$(or $(CARGO_BUILD_TARGET),$(shell rustc --print host-tuple))),)
ARCHIVE := $(BUILD)/counterpoint.lib
STATIC := counterpoint-static.lib
LINKED := counterpoint.lib
imports := $(BUILD)/counterpoint.dll.lib
symphony_imports := Sym.lib

# The symphony program is left out, since it needs a compiler that takes GCC's flags.
all: $(ARCHIVE)
else
ARCHIVE := $(BUILD)/libcounterpoint.a
STATIC := libcounterpoint.a
LINKED := libcounterpoint.dll.a
SYSTEM_LIBS := -lstdc++ $(SYSTEM_LIBS)
imports := $(BUILD)/$(LINKED)
symphony_imports := libSym.dll.a
symphony_program := $(STAGE)/symphony.exe

all: $(symphony_program)

$(symphony_program): src/bin/symphony.c $(ARCHIVE)
	mkdir -p $(STAGE)
	$(CC) $(CFLAGS) $(LDFLAGS) -Iinclude -o $@ $< $(imports)
endif

# Windows looks for a DLL beside the program, so each folder of programs gets a copy.
install: install-common
	install $(BUILD)/$(SHARED) "$(root)"/bin
	install $(BUILD)/$(SHARED) $(symphony_program) "$(symphony)"/bin
	install -m 644 $(imports) "$(lib)"/$(LINKED)
	install -m 644 $(imports) "$(symphony)"/lib/$(symphony_imports)
