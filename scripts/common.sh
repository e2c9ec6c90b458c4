# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Shared by the scripts that install packages and fill the cache.

CACHE=${IOLINK_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/iolink}

say() {
	echo "$*" >&2
}

die() {
	say "${0##*/}: $*"
	exit 1
}

# lock NAME: wait for other runs that hold NAME, then hold it until this (sub)shell ends.
lock() {
	mkdir -p "$CACHE/locks"
	exec 9>"$CACHE/locks/$1"
	flock 9
}

apt_get() {
	set -- env DEBIAN_FRONTEND=noninteractive \
		apt-get -qq -o DPkg::Lock::Timeout=600 -o Dpkg::Use-Pty=0 "$@"
	if [ "$(id -u)" -ne 0 ]; then
		command -v sudo >/dev/null || die "not root, and no sudo; run as root: $*"
		set -- sudo "$@"
	fi
	"$@" </dev/null >&2 9>&-
}

# Call with the "apt" lock held. One unreachable source need not stop us: if it matters, the
# download that follows fails.
apt_update() {
	[ -z "$(find "$CACHE/apt-updated" -mmin -10 2>/dev/null)" ] || return 0
	if apt_get update; then
		touch "$CACHE/apt-updated"
	fi
}

# with_package_lists COMMAND...: if COMMAND fails, refresh apt's lists and try once more.
with_package_lists() {
	command -v apt-get >/dev/null || die "this needs Debian's apt-get; or set KDIR"
	"$@" && return
	(lock apt && apt_update)
	"$@"
}

# download DIRECTORY PACKAGE...
download() (
	cd "$1" && shift
	apt-get -qq -o APT::Sandbox::User="$(id -un)" download "$@" >&2
)
