# shellcheck shell=bash disable=SC2034
# Where an installation keeps its files, and the steps that the scripts in this folder share.

PREFIX=/opt/fieldgate
CURRENT=$PREFIX/current
COMMAND=/usr/local/bin/fieldgate
UNITS=/usr/local/lib/systemd/system
RULES=/etc/udev/rules.d
SITE=/etc/fieldgate
CONFIG=$SITE/cabinet.yaml
REQUIREMENTS=$SITE/requirements.txt
STATE=/var/lib/fieldgate
SERVICE=fieldgate.service

shopt -s nullglob
umask 022

fail() {
    echo "${0##*/}: $*" >&2
    exit 1
}

# Print the script's opening comment, and exit with this status.
usage() {
    sed -n '2,/^[^#]/s/^# \?//p' "$0" >&$(($1 ? 2 : 1))
    exit "$1"
}

take_charge() {
    ((EUID == 0)) || fail "only root can do this: use sudo"
    [[ -d /run/systemd/system ]] || fail "this machine is not running systemd"
    exec 9>/run/fieldgate-install.lock
    flock --nonblock 9 || fail "another installation or removal is under way"
}

# The names of the units in a release.
units_of() {
    local file
    for file in "$1"/systemd/*.{service,socket,timer,path}; do
        echo "${file##*/}"
    done
}

# Stop the current release, whose safe-state then runs, and take its files out of the system.
withdraw() {
    local unit file present=()
    for unit in $(units_of "$CURRENT"); do
        [[ ! -e $UNITS/$unit ]] || present+=("$unit")
    done
    # All at once, so that the monitor still records the daemon's end.
    ((${#present[@]} == 0)) || systemctl stop "${present[@]}"
    for unit in $(units_of "$CURRENT"); do
        rm -f "$UNITS/$unit"
    done
    for file in "$CURRENT"/systemd/*.rules; do
        rm -f "$RULES/${file##*/}"
    done
    rm -f "$COMMAND"
}
