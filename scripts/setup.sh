# Sourced by the other scripts: finds the project, and gets what a build needs.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit 1

BUILD_PACKAGES=(build-essential pkg-config libasound2-dev libudev-dev)
PLAY_PACKAGES=(libfontconfig1 libvulkan1 mesa-vulkan-drivers libxkbcommon-x11-0 libx11-xcb1 libxcursor1 libxi6)
WINDOW_TEST_PACKAGES=(xvfb xdotool imagemagick)

# On Debian and Ubuntu, installs those of the named packages that are missing. Elsewhere, names them.
need_packages() {
    [ "$(uname)" = Linux ] || return 0
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This needs your system's equivalents of these Debian packages: $*" >&2
        return 0
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing system packages: ${missing[*]}" >&2
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    if ! { "${as_root[@]}" apt-get update -qq &&
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"; } >&2; then
        echo "They could not be installed. As root, run: apt-get install ${missing[*]}" >&2
        exit 1
    fi
}

PATH="$PATH:$HOME/.cargo/bin"
if ! command -v cargo >/dev/null; then
    echo "This needs Rust 1.95 or later: see https://rustup.rs" >&2
    exit 1
fi
