# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_MTD_SPI_NOR_GX25_KUNIT_TEST) += gx25-kunit.o

gx25-kunit-y := fixture.o chip.o data.o matrix.o node.o observe.o ranges.o request.o
gx25-kunit-y += meeting.o

gx25-kunit-y += probe-test.o status-test.o encodings-test.o lock-test.o address-test.o
gx25-kunit-y += lookalike-test.o sfdp-test.o otp-test.o startup-test.o
gx25-kunit-y += stored-test.o controller-test.o boards-test.o device-tree-test.o
gx25-kunit-y += errors-test.o sweep-test.o dips-test.o verify-test.o
gx25-kunit-y += doubts-test.o property-test.o
gx25-kunit-y += commands-test.o waiting-test.o clock-test.o max-freq-test.o
gx25-kunit-y += ordering-test.o priority-test.o erase-suspend-test.o concurrency-test.o
gx25-kunit-y += locks.o relock-test.o lock-advice-test.o
gx25-kunit-y += volatile-test.o frozen-test.o permanent-test.o provision-test.o
gx25-kunit-y += small-requests-test.o turns-test.o suspend-program-test.o stats-test.o
gx25-kunit-y += relatives-test.o decline-test.o
gx25-kunit-y += naming-test.o large-test.o
gx25-kunit-y += steps.o rules.o rules-test.o lock-faults-test.o model-test.o
gx25-kunit-y += boot-lock-test.o
