#!/usr/bin/env bash
# Runs the tests on Debian 13's QGIS, in a chroot that it makes on first use. Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."
[ "$(id -u)" = 0 ] || exec sudo --preserve-env=DEBIAN13_ROOT,DEBIAN_MIRROR bash "$0" "$@"

root=${DEBIAN13_ROOT:-/var/tmp/roadwright-debian13}
PACKAGES=(qgis python3-qgis python3-scipy python3-shapely libopenblas0 xvfb xauth fonts-dejavu-core
  git python3-pytest python3-pip python3-hatchling)

if [ ! -e "$root/.ready" ]; then
  if ! command -v debootstrap >/dev/null; then
    apt-get -o DPkg::Lock::Timeout=600 update -qq
    apt-get -o DPkg::Lock::Timeout=600 install -y -qq debootstrap >/dev/null
  fi
  # By default, the mirror that this machine takes Debian's own packages from.
  # shellcheck disable=SC2016
  mirror=${DEBIAN_MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)}
  echo "Installing Debian 13 and its QGIS in $root"
  [ -e "$root/usr/bin/apt-get" ] || debootstrap --variant=minbase trixie "$root" ${mirror:+"$mirror"} >/dev/null
  # Whatever proxy apt needs out here, it needs in there.
  apt-config dump Acquire::http Acquire::https >"$root/etc/apt/apt.conf.d/90host"
  chroot "$root" env PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive LANG=C.UTF-8 sh -c \
    "apt-get update -qq && apt-get install -y -qq --no-install-recommends \
      -o Dpkg::Options::=--force-unsafe-io ${PACKAGES[*]}" >/dev/null
  touch "$root/.ready"
fi

rm -rf "$root/roadwright"
mkdir "$root/roadwright"
tar -c --exclude=./.git --exclude-from=.gitignore --exclude=./.venv --exclude=./build --exclude=./.mypy_cache . |
  tar -x --no-same-owner -C "$root/roadwright"
if ! mountpoint -q "$root/proc"; then
  mount -t proc proc "$root/proc"
  trap 'umount --lazy "$root/proc"' EXIT
fi
chroot "$root" env -i HOME=/root PATH=/usr/bin LANG=C.UTF-8 \
  sh -c 'cd /roadwright && exec python3 scripts/run_tests.py "$@"' pytest "$@"
