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

# Debian 12 has Linux 6.12 only in its security archive, which a minimal system does not list. Point
# apt at that archive on the system's mirror, with lists in the cache: the system stays as it is.
use_security_archive() {
	# shellcheck disable=SC2016 # apt expands it
	mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Codename: bookworm' | head -n 1)
	[ -n "$mirror" ] || die "apt has no source for Debian 12 (bookworm)"
	export APT_CONFIG="$CACHE/apt/config"
	(
		lock apt-security
		[ -z "$(find "$APT_CONFIG" -mmin -10 2>/dev/null)" ] || exit 0
		say "Looking in Debian's security archive, which apt's sources do not list"
		mkdir -p "$CACHE/apt/lists/partial" "$CACHE/apt/sources.list.d"
		echo "deb ${mirror%/}-security bookworm-security main" >"$CACHE/apt/sources.list"
		cat >"$APT_CONFIG" <<-END
			Dir::Etc::SourceList "$CACHE/apt/sources.list";
			Dir::Etc::SourceParts "$CACHE/apt/sources.list.d";
			Dir::State::Lists "$CACHE/apt/lists";
			Dir::Cache "$CACHE/apt";
			APT::Sandbox::User "$(id -un)";
		END
		apt-get -qq --error-on=any update >&2 || { rm "$APT_CONFIG" && false; }
	)
}

# with_package_lists COMMAND...: if COMMAND fails, try again with fresh lists, then with more.
with_package_lists() {
	command -v apt-get >/dev/null || die "this needs Debian's apt-get; or set KDIR"
	"$@" && return
	(lock apt && apt_update)
	"$@" && return
	use_security_archive && "$@"
}

# download DIRECTORY PACKAGE...
download() (
	cd "$1" && shift
	apt-cache show "$@" >/dev/null 2>&1 || return
	say "Fetching Debian packages into $CACHE: $*"
	apt-get -qq -o APT::Sandbox::User="$(id -un)" download "$@" >&2
)
