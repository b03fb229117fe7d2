# SPDX-License-Identifier: GPL-2.0
obj-m += kunit-filter.o
