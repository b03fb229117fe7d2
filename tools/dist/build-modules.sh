#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Build spi-nor.ko with gx25, and the emulator, against a kernel's headers.
# DKMS runs this too, so it needs nothing that a module build does not.
#
# usage: build-modules.sh HEADERS OUTPUT    build into the directory OUTPUT
#        build-modules.sh HEADERS           only say why DKMS should not do that
#
# KSRC names the kernel's source, as a tree or a tarball. ARCH, CROSS_COMPILE
# and gx25's options, such as CONFIG_MTD_SPI_NOR_GX25_ERASE_SUSPEND=y, are taken
# from the environment.

set -eu

project=$(cd "$(dirname "$0")/../.." && pwd)
headers=$1
output=${2-}
core=drivers/mtd/spi-nor
emulator=drivers/spi/spi-nor-emu
porting_notes='"Porting to another kernel" in Documentation/distributions.rst'

die() {
	printf 'gx25: %s\n' "$*" >&2
	exit 1
}

# defined NAME FILE: the value of a macro in the generated headers.
defined() {
	sed -n "s/^#define $1 \"*\([^\"]*\)\"*$/\1/p" "$headers/include/generated/$2"
}

check_headers() {
	[ -n "$headers" ] ||
		die "name the kernel's headers: KDIR=/lib/modules/\$(uname -r)/build"
	for file in autoconf.h utsrelease.h uapi/linux/version.h; do
		[ -f "$headers/include/generated/$file" ] ||
			die "$headers holds neither kernel headers nor a built kernel"
	done
	release=$(defined UTS_RELEASE utsrelease.h)
	series=$(defined LINUX_VERSION_MAJOR uapi/linux/version.h)
	series=$series.$(defined LINUX_VERSION_PATCHLEVEL uapi/linux/version.h)
	version=$series.$(defined LINUX_VERSION_SUBLEVEL uapi/linux/version.h)

	[ -z "$(defined CONFIG_MTD_SPI_NOR autoconf.h)" ] ||
		die "Linux $release has spi-nor built in (CONFIG_MTD_SPI_NOR=y), so no" \
			"module can replace it; rebuild it with the patch series"
	[ -n "$(defined CONFIG_MTD_SPI_NOR_MODULE autoconf.h)" ] ||
		die "Linux $release has no spi-nor module to replace;" \
			"rebuild it with CONFIG_MTD_SPI_NOR=m"
}

# Sets $nearest, the tested version whose patches this kernel gets. An untested
# kernel is tried when somebody asks for it, but not by DKMS during an upgrade.
check_version() {
	tested=$(sed -En 's/^([0-9.]+)\s.*/\1/p' "$project/patches/versions")
	nearest=$(printf '%s\n' "$series" "$tested" | awk -F. '
		NR == 1 { ours = 100 * $1 + $2; next }
		{ print (100 * $1 + $2 - ours) ^ 2, NR, $0 }' |
		sort -n -k1,1 -k2,2 | sed -n '1s/.* //p')
	[ "$nearest" != "$series" ] || return 0
	[ -n "$output" ] ||
		die "Linux $release is not supported, though make modules tries it;" \
			"these are: $(echo "$tested" | paste -sd ' ')"
	echo "gx25: warning: Linux $release is untested, and gets the patches" \
		"for $nearest. If the build fails, see $porting_notes." >&2
}

# unpack TAR-ARGUMENT...: patterns start with */ for the top directory.
unpack() {
	XZ_OPT=-T0 tar -xf "$source" --wildcards --no-wildcards-match-slash \
		--no-same-owner "$@"
}

source_version() {
	if [ -d "$source" ]; then
		cat "$source/Makefile"
	else
		unpack --to-stdout --occurrence '*/Makefile'
	fi 2>/dev/null | sed -En 's/^(VERSION|PATCHLEVEL|SUBLEVEL) = //p' | paste -sd .
}

check_source() {
	source=${KSRC:-/usr/src/linux-source-$series.tar.xz}
	cure="install linux-source-$series in version $version, or set KSRC to that source"

	[ -e "$source" ] || die "$source does not exist; $cure"
	found=$(source_version)
	[ -n "$found" ] || die "$source is not a kernel source; $cure"
	[ "$found" = "$version" ] ||
		die "the source does not match the kernel: $source is Linux $found," \
			"but $release is $version; $cure"
	[ ! -d "$source/$core/gx25" ] ||
		die "$source already has gx25; build spi-nor.ko there, or make uninstall"
}

# Debian's headers have the kconfig program. Those of "make bindeb-pkg" do not,
# and another architecture's have one that does not run here.
check_conf() {
	conf=$headers/scripts/kconfig/conf
	"$conf" --help 2>/dev/null | grep -q alldefconfig && return
	conf=
	for program in bison flex; do
		command -v $program >/dev/null ||
			die "$headers has no scripts/kconfig/conf that runs here;" \
				"install bison and flex, so that it can be built"
	done
}

build_conf() {
	mkdir "$tree/kconfig"
	if [ -d "$source" ]; then
		cp -R "$source/scripts" "$tree/kconfig"
	else
		unpack --directory "$tree/kconfig" --strip-components=1 '*/scripts'
	fi
	conf=$tree/kconfig/scripts/kconfig/conf
	(
		cd "${conf%/*}"
		bison -t -l --defines=parser.tab.h -o parser.tab.c parser.y
		flex -L -o lexer.lex.c lexer.l
		"${HOSTCC:-gcc}" -I. -I../include -o conf conf.c confdata.c expr.c \
			lexer.lex.c menu.c parser.tab.c preprocess.c symbol.c util.c
	)
}

# Sets $settings, for make, and writes the same for the compiler.
configure() {
	[ -n "$conf" ] || build_conf
	set --
	for name in $(env | sed -En 's/^(CONFIG_\w*(GX25|NOR_EMU)\w*)=.*/\1/p'); do
		value=$(printenv "$name")
		set -- "$@" "$name=${value:-n}"
		# To kbuild, "n" is a value like any other.
		unset "$name"
	done
	settings=$("$project/tools/configure" "$conf" "$headers" "$@")
	echo "$settings" |
		sed -n 's/\(.*\)=y/#define \1 1/p; s/\(.*\)=m/#define \1_MODULE 1/p' \
			>"$tree/config.h"
}

# A patch is for every version, unless a header of its own says otherwise.
is_for_this_kernel() {
	only=$(sed -n '/^$/q; s/^Only://p' "$1")
	except=$(sed -n '/^$/q; s/^Except://p' "$1")
	echo "${only:-$nearest}" | grep -qwF "$nearest" &&
		! echo "$except" | grep -qwF -e "$nearest" -e "$series"
}

assemble() {
	mkdir -p "$tree/$core" "$tree/$emulator"
	if [ -d "$source" ]; then
		(cd "$source/$core" && cp Kconfig Makefile ./*.[ch] "$tree/$core")
		rm -f "$tree/$core"/*.mod.c
	else
		unpack --directory "$tree" --strip-components=1 "*/$core"
	fi
	# The controller drivers stay the distribution's own.
	mkdir -p "$tree/$core/controllers"
	: >"$tree/$core/controllers/Makefile"

	for patch in "$project"/patches/core/*.patch; do
		is_for_this_kernel "$patch" || continue
		patch --directory "$tree" -p1 --force --fuzz=0 --silent <"$patch" ||
			die "${patch##*/} does not apply to $source; see $porting_notes"
	done
	cp -R "$project/drivers" "$project/include" "$tree"
	cp "$project/tools/dist/Kbuild" "$tree"
}

build() {
	# Not in OUTPUT: kbuild cannot work in a path with a space or a colon.
	tree=$(mktemp -d)
	trap 'rm -rf "$tree"' EXIT
	trap 'exit 1' HUP INT TERM
	configure
	assemble
	# Without MO, Linux 6.13 and later build among headers that are a copy.
	# shellcheck disable=SC2086 # a list of words
	make -j"$(nproc)" -C "$headers" M="$tree" MO="$tree" $settings modules
	mkdir -p "$output"
	rm -f "$output"/spi-nor*.ko "$output"/gx25*.ko
	find "$tree/drivers" -name '*.ko' -exec cp -t "$output" {} +
	echo "These are in $output, for Linux $release:" "$(cd "$output" && echo *.ko)"
	echo "$settings"
}

check_headers
check_version
check_source
check_conf
[ -z "$output" ] || build
