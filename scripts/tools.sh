# shellcheck shell=bash
# Finds or installs the programs that ./run needs. Each function is quick when nothing is missing.

TRUNK_VERSION=0.21.14
BINDGEN_VERSION=0.2.130
TOOLS=${XDG_CACHE_HOME:-$HOME/.cache}/relata/tools
export PATH=$TOOLS/bin:$PWD/node_modules/.bin:$PATH

fail() {
  echo "run: $*" >&2
  exit 1
}

has() {
  command -v "$1" >/dev/null
}

can_use_apt() {
  [[ $EUID == 0 ]] && has apt-get
}

apt_install() {
  can_use_apt || fail "please install these (Debian's package names): $*"
  [[ -n ${APT_UPDATED:-} ]] || apt-get update -q
  APT_UPDATED=yes
  DEBIAN_FRONTEND=noninteractive apt-get install -y -q --no-install-recommends "$@"
}

# Arguments are PROGRAM:PACKAGE.
need_programs() {
  local pair missing=()
  for pair in "$@"; do
    has "${pair%%:*}" || missing+=("${pair#*:}")
  done
  ((${#missing[@]} == 0)) || apt_install "${missing[@]}"
}

has_rust_source() {
  has "$1" && [[ -f $("$1" --print sysroot)/lib/rustlib/src/rust/library/Cargo.lock ]]
}

# The threaded engine needs a standard library built with atomics, so the toolchain must have its source.
need_rust() {
  has_rust_source rustc && return
  if ! has_rust_source /usr/bin/rustc; then
    if can_use_apt; then
      apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22
    else
      has rustup || fail "please install Rust with rustup"
      rustup component add rust-src clippy rustfmt
      return
    fi
  fi
  # Only Debian's Rust programs go ahead of rustup's; the rest of PATH keeps its order.
  mkdir -p "$TOOLS/debian-rust"
  ln -sf /usr/bin/{cargo,rustc,rustdoc,rustfmt,cargo-fmt,cargo-clippy,clippy-driver} "$TOOLS/debian-rust/"
  export PATH=$TOOLS/debian-rust:$PATH
}

need_node() {
  need_programs node:nodejs npm:npm
  cmp -s package-lock.json node_modules/.installed-lock && return
  npm ci --no-audit --no-fund
  cp package-lock.json node_modules/.installed-lock
}

need_build_tools() {
  need_programs cc:build-essential
  need_rust
  need_node
  [[ $(trunk --version 2>/dev/null) == "trunk $TRUNK_VERSION" ]] ||
    cargo install trunk --version "$TRUNK_VERSION" --locked --no-default-features --debug --force --root "$TOOLS"
  [[ $(wasm-bindgen --version 2>/dev/null) == "wasm-bindgen $BINDGEN_VERSION"* ]] ||
    cargo install wasm-bindgen-cli --version "$BINDGEN_VERSION" --bin wasm-bindgen --debug --force --root "$TOOLS"
}

# The browsers, and the outside programs that tests and benchmarks compare with.
need_test_tools() {
  need_programs chromium:chromium firefox-esr:firefox-esr gp:pari-gp parallel:parallel shellcheck:shellcheck python3:python3
  export PEER_PYTHON=$TOOLS/python/bin/python
  "$PEER_PYTHON" -c 'import mpmath' 2>/dev/null && return
  python3 -c 'import ensurepip' 2>/dev/null || apt_install python3-venv
  python3 -m venv "$TOOLS/python"
  "$PEER_PYTHON" -m pip install --quiet mpmath==1.3.0
}
