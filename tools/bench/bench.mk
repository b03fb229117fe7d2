# SPDX-License-Identifier: GPL-2.0

## bench                 compare stock, ours and the chips' limits (PART, ONLY narrow it)
.PHONY: bench
bench:
	@tools/run $@
