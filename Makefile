SWIPL ?= swipl
PLBASE := $(shell $(SWIPL) --home)
PLARCH := $(shell $(SWIPL) --arch)
BUILD ?= build/release
CFLAGS ?= -O3 -g
WARNINGS := -Wall -Wextra -Wconversion
SOURCES := $(wildcard c/*/*.c)
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)

lib/$(PLARCH)/ordlog.so: $(OBJECTS)
	@mkdir -p $(@D)
	$(CC) -shared $(CFLAGS) -o $@ $^ -pthread -lm

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) -std=c11 -D_DEFAULT_SOURCE -fPIC -fvisibility=hidden -pthread $(WARNINGS) $(CFLAGS) -Ic -isystem $(PLBASE)/include -MMD -c -o $@ $<

-include $(OBJECTS:.o=.d)
