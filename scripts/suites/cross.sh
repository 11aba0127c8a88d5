# The programs compile and link for ARM without a warning. Arguments pick from the targets below.
source scripts/roots.sh

# On armhf, time_t has 32 bits in Debian 12 and 64 in Debian 13.
TARGETS=(trixie-armhf bookworm-armhf trixie-arm64)
declare -A TRIPLETS=([arm64]=aarch64-linux-gnu [armhf]=arm-linux-gnueabihf)

# libraries_for ARCHITECTURE: the libraries that a native build would install, one a line.
libraries_for() (
	# shellcheck disable=SC2317 # called by need_build_packages
	need_packages() { printf '%s\n' "$@"; }
	need_build_packages | sed -n "s/^lib.*-dev$/&:$1/p"
)

# Each has a root of its own, because libevent-dev installs for only one architecture at a time.
cross_build() {
	local target=$1 suite=${1%-*} architecture=${1#*-}
	local triplet=${TRIPLETS[$architecture]} libraries

	mapfile -t libraries < <(libraries_for "$architecture")
	need_builder_root "$target" "$suite"
	in_root "$target" dpkg --add-architecture "$architecture"
	packages_in_root "$target" need_packages make autoconf automake "gcc-$triplet" \
		"pkgconf:$architecture" "${libraries[@]}"
	say "building for $target"
	# shellcheck disable=SC2016 # expanded by the shell in the root
	as_builder "$target" bash -euc 'source scripts/common.sh; source scripts/flavours.sh
		FLAVOUR_OPTIONS[cross]="--host=$1 --enable-werror CFLAGS=-O2 CPPFLAGS=-D_FORTIFY_SOURCE=2"
		make_flavour cross --silent --keep-going' - "$triplet" || die "cannot build for $target"
}

(($# > 0)) || set -- "${TARGETS[@]}"
for target; do
	if [[ " ${TARGETS[*]} " != *" $target "* ]]; then
		say "\"$target\" is not one of: ${TARGETS[*]}"
		exit "$EX_USAGE"
	fi
done
for target; do
	cross_build "$target"
done
say "no warnings for $*"
