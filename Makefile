# SPDX-License-Identifier: GPL-2.0
#
# The kernel's build system reads Kbuild, not this file.

KDIR ?= /lib/modules/$(shell uname -r)/build
PANEL ?= v315b5-le3

# The scripts run the kernel's make, which must not inherit our variables and jobs.
script = env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL KERNEL='$(KERNEL)' scripts

.PHONY: help demo shell test test-all bench docs deb tvpanel modules modules_install clean

help:
	@echo 'make demo [PANEL=v315h3-ls2]  light a panel in QEMU and show its pins'
	@echo 'make shell DTS=board.dts      boot your own panel on the board in QEMU, with a shell'
	@echo 'make test                     linters, bindings, proof, KUnit and the QEMU scenarios'
	@echo 'make test-all                 also other kernels and compilers, and every way to install'
	@echo 'make bench                    speed against the datasheets, mainline and sigrok-cli'
	@echo '    KERNEL=TREE or KERNEL=TARBALL makes these use a kernel source of your own.'
	@echo '    LVDS_TV_TRY=SERIES lets them try a series that is newer than the driver.'
	@echo 'make tvpanel ARCH=arm64|arm   a static tvpanel for the board, in out'
	@echo 'make docs                     the manual, in out/html'
	@echo 'make deb                      packages of the driver (DKMS) and of tvpanel, in out'
	@echo 'make modules|modules_install|clean [KDIR=BUILT_KERNEL]'

demo:
	@$(script)/setup.sh
	@$(script)/bench.sh demo '$(PANEL)'

shell:
	@$(script)/setup.sh
	@$(script)/bench.sh shell '$(DTS)'

test:
	@$(script)/test.sh

test-all:
	@$(script)/test.sh all

bench:
	@$(script)/setup.sh bench
	@$(script)/bench.sh speed
	@$(script)/bench.sh captures

docs:
	@$(script)/setup.sh test
	@$(script)/docs.sh out/html

tvpanel:
	$(if $(filter arm64 arm,$(ARCH)),,$(error give ARCH=arm64, or ARCH=arm for ARMv7))
	@$(script)/setup.sh '$(ARCH)'
	@built=$$($(script)/cross.sh '$(ARCH)' tvpanel) && install -Dv "$$built" 'out/tvpanel-$(ARCH)'

deb:
	@$(script)/deb.sh

modules modules_install clean:
	$(MAKE) -C $(KDIR) M=$(CURDIR) $@
