# Builds the gateways __mrm_*__.mex.  `pkg install` runs this file.
#
#   OUT=dir         build in dir, not here
#   EMULATE=1       compile every vector width without special instructions
#   EXTRA_CFLAGS, EXTRA_LDFLAGS
#
# CFLAGS stays unset: mkoctfile would take it in place of its own -O2.

MKOCTFILE ?= mkoctfile
OUT ?= .
OBJ = $(OUT)/obj

# Interrupts and errors unwind through C, hence -fexceptions.  Double-double
# arithmetic needs each operation rounded as written, hence no contraction.
# Debugging tables take a third of the build; EXTRA_CFLAGS=-g brings them back.
# Wide vectors are passed only to inlined functions, so their ABI is no concern.
MRM_CFLAGS = -std=c11 -g0 -pthread -fopenmp-simd -fexceptions -ffp-contract=off \
  -fno-semantic-interposition -Wall -Wextra -Wconversion -Icore -I. \
  -Wno-psabi -MMD -MP $(EXTRA_CFLAGS)
MRM_LIBS := -lamd -lbtf $(shell $(MKOCTFILE) -p LAPACK_LIBS) \
  $(shell $(MKOCTFILE) -p BLAS_LIBS) -lm

WIDTHS = 1 2 4 8
ifneq ($(EMULATE),)
  MRM_CFLAGS += -DMRM_EMULATE
else ifneq ($(findstring x86_64,$(shell $(shell $(MKOCTFILE) -p CC) -dumpmachine)),)
  MRM_CFLAGS += -DMRM_X86_KERNELS
  ISA_4 = -mavx2 -mfma
  ISA_8 = -mavx512f -mfma
endif

KERNELS = $(wildcard core/*/kernel*.c)
SOURCES = $(filter-out $(KERNELS),$(wildcard core/*/*.c mex/support/*.c))
OBJECTS = $(SOURCES:%.c=$(OBJ)/%.o) \
  $(foreach w,$(WIDTHS),$(KERNELS:%.c=$(OBJ)/%_$(w).o))
GATEWAYS = $(patsubst mex/%.c,$(OUT)/%.mex,$(wildcard mex/*.c))

.PHONY: all clean
.SECONDARY:
all: $(GATEWAYS)

$(OBJ)/%.o: %.c
	@mkdir -p $(@D)
	$(MKOCTFILE) --mex $(MRM_CFLAGS) -c -o $@ $<

define kernel_rule
$(OBJ)/%_$(1).o: %.c
	@mkdir -p $$(@D)
	$(MKOCTFILE) --mex $$(MRM_CFLAGS) $(ISA_$(1)) -DMRM_WIDTH=$(1) \
	  $$(if $$(filter %_dd.c,$$<),,-ffp-contract=fast) -c -o $$@ $$<
endef
$(foreach w,$(WIDTHS),$(eval $(call kernel_rule,$(w))))

# Through an archive, each gateway links only what it calls.
$(OBJ)/libmrm.a: $(OBJECTS)
	rm -f $@
	$(AR) qcs $@ $^

$(OUT)/%.mex: $(OBJ)/mex/%.o $(OBJ)/libmrm.a
	$(MKOCTFILE) --mex -pthread $(EXTRA_LDFLAGS) -o $@ $< -L$(OBJ) -lmrm \
	  $(MRM_LIBS)

-include $(wildcard $(OBJ)/*/*.d $(OBJ)/*/*/*.d)

clean:
	rm -rf $(OBJ) $(OUT)/*.mex
