# Sourced by the other scripts: messages and Debian package installation.

say() { printf 'pybee setup: %s\n' "$*" >&2; }

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        say "running through sudo: $*"
        sudo "$@"
    else
        return 1
    fi
}

# install_packages NAME...: install whichever are missing; fails where that cannot be done.
install_packages() {
    command -v apt-get >/dev/null || return 1
    local name missing=()
    for name in "$@"; do
        dpkg-query -W -f '${Status}' "$name" 2>/dev/null | grep -q 'ok installed' || missing+=("$name")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    say "installing system packages: ${missing[*]}"
    # One unreachable repository must not stop an install from the others.
    as_root apt-get update -qq >&2 || true
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null </dev/null
}
