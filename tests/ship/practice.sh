#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The manual's page on bring-up, followed on the board in QEMU to a verified picture.

# shellcheck source=tests/ship/lib.sh
. "$(dirname "$0")/lib.sh"

# The page keeps its files in the checkout.
ln -s "$TOP/tests" .

# example N: the page's Nth piece of device tree.
example() {
	awk -v wanted="$1" '/^[^ ]/ { inside = /code-block:: dts/ && ++seen == wanted; next } inside' \
		"$TOP/Documentation/bring-up.rst"
}

# typed LINE...: what the board prints, if each line is typed at its shell.
typed() {
	local keys

	rm -f keyboard
	mkfifo keyboard
	exec {keys}<>keyboard
	timeout 1800 make -s -C "$TOP" shell DTS="$work/board.dts" <keyboard | {
		# The serial port drops what comes before the prompt.
		read -r -d '#'
		printf '%s\n' "$@" exit >&"$keys"
		tr -d '\r'
	}
}

brings_up() {
	tvpanel check board.dts
	# shellcheck disable=SC2016 # the board's shell expands this
	typed 'tvpanel doctor && tvpanel verify && tvpanel pattern --seconds 3; echo status $?' |
		tee console
	grep -x 'status 0' console
	grep -E '^ *T5 .* kept$' console
	tvpanel pattern board.dts --png wanted.png
	cmp wanted.png "$TOP/out/picture.png"
}

from_a_datasheet() {
	example 1 >panel.dtsi
	example 2 >board.dts
	brings_up
}

# model NAME
model() {
	tvpanel show "$1" | sed -n '/^ *panel {/,$p' >panel.dtsi
	example 2 | grep -v 'drop this for one link' >board.dts
}

a_model() {
	model v315b5-le3
	brings_up
}

a_model_of_5_volts() {
	model v315b1-l04
	typed 'tvpanel doctor' 'tvpanel pattern --seconds 1' | tee console
	grep 'gives 12 V, but the panel needs' console
	test ! -e "$TOP/out/picture.png"
}

another_board() {
	echo '/dts-v1/; / { };' >board.dts
	refused 'must include tests/bench/boards/practice.dtsi' make -C "$TOP" shell DTS="$work/board.dts"
	refused 'give DTS=FILE' make -C "$TOP" shell
}

check from-a-datasheet from_a_datasheet
check a-model a_model
check a-model-of-5-volts a_model_of_5_volts
check another-board another_board
all_passed
