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

# use_private_lists ARCHITECTURE: point apt at Debian 12 and its security archive on the system's
# mirror, with lists in the cache and nothing installed. The system stays as it is.
use_private_lists() {
	# shellcheck disable=SC2016 # apt expands it
	mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Codename: bookworm' | head -n 1)
	[ -n "$mirror" ] || die "apt has no source for Debian 12 (bookworm)"
	state=$CACHE/apt/$1
	export APT_CONFIG="$state/config"
	(
		lock "apt-$1"
		[ -z "$(find "$APT_CONFIG" -mmin -10 2>/dev/null)" ] || exit 0
		say "Fetching Debian's package lists for $1 into $state"
		mkdir -p "$state/lists/partial" "$state/sources.list.d"
		: >"$state/status"
		cat >"$state/sources.list" <<-END
			deb $mirror bookworm main
			deb ${mirror%/}-security bookworm-security main
		END
		cat >"$APT_CONFIG" <<-END
			APT::Architecture "$1";
			APT::Architectures { "$1"; };
			Dir::Etc::SourceList "$state/sources.list";
			Dir::Etc::SourceParts "$state/sources.list.d";
			Dir::State::Lists "$state/lists";
			Dir::State::Status "$state/status";
			Dir::Cache "$state";
			APT::Sandbox::User "$(id -un)";
		END
		apt-get -qq --error-on=any update >&2 || { rm "$APT_CONFIG" && false; }
	)
}

# for_architecture ARCHITECTURE COMMAND...: run COMMAND with the packages of that architecture.
for_architecture() (
	with_package_lists apt-cache show dpkg >/dev/null
	use_private_lists "$1" && shift && "$@"
)

# with_package_lists COMMAND...: if COMMAND fails, try again with fresh lists, then with more.
with_package_lists() {
	command -v apt-get >/dev/null || die "this needs Debian's apt-get; or set KDIR"
	"$@" && return
	(lock apt && apt_update)
	"$@" && return
	# Debian 12 has Linux 6.12 only in its security archive, which a minimal system does not list.
	use_private_lists "$(dpkg --print-architecture)" && "$@"
}

# download DIRECTORY PACKAGE...
download() (
	cd "$1" && shift
	apt-cache show "$@" >/dev/null 2>&1 || return
	say "Fetching Debian packages into $CACHE: $*"
	apt-get -qq -o APT::Sandbox::User="$(id -un)" download "$@" >&2
)

# unpack TREE PACKAGE...: add the files of the packages to TREE, which has a merged /usr.
unpack() (
	tree=$1
	shift
	rm -rf "$tree.debs"
	mkdir -p "$tree.debs" "$tree/usr/bin" "$tree/usr/lib" "$tree/usr/sbin"
	for top in bin lib sbin; do
		[ -e "$tree/$top" ] || ln -s "usr/$top" "$tree/$top"
	done
	download "$tree.debs" "$@" || return
	for deb in "$tree.debs"/*.deb; do
		dpkg-deb --fsys-tarfile "$deb" | tar -x -C "$tree" --keep-directory-symlink || return
	done
	rm -rf "$tree.debs"
)
