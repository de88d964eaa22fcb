# shellcheck shell=bash
# Installs the programs that tests and linters need, or names them where it cannot. Sourced from the repository's root.

tools=${GRAMLENS_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/gramlens/tools}
# Last on the path, since conda-forge's code-server brings a Node of its own.
export PATH="$PATH:$tools/conda/bin:$tools/python/bin"

has() { command -v "$1" >/dev/null; }

lacks() {
  echo "error: $1" >&2
  exit 1
}

# Each argument is PROGRAM=PACKAGE. Prints the packages whose program is missing.
missing_packages() {
  local pair
  for pair in "$@"; do
    has "${pair%=*}" || echo "${pair#*=}"
  done
}

install_from_debian() {
  local packages as_root=()
  read -r -a packages <<<"$(missing_packages "$@" | sort -u | xargs)"
  [ ${#packages[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  if ! has apt-get || { [ "$(id -u)" != 0 ] && ! has sudo; }; then
    lacks "install these, by their Debian names: ${packages[*]}"
  fi
  echo "installing ${packages[*]}"
  ${as_root[@]+"${as_root[@]}"} apt-get update -qq
  ${as_root[@]+"${as_root[@]}"} env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends "${packages[@]}" >/dev/null
}

# The arguments are packages.
install_from_conda_forge() {
  [ $# -gt 0 ] || return 0
  has micromamba || lacks "install these, or install micromamba and run this again: $*"
  local verb=create
  [ ! -d "$tools/conda/conda-meta" ] || verb=install
  echo "installing $* into $tools"
  micromamba "$verb" --quiet --yes --prefix "$tools/conda" --override-channels --channel conda-forge "$@"
}

has_recent_neovim() { has nvim && nvim --clean --headless '+if !has("nvim-0.11") | cquit | endif' +quit; }

install_test_tools() {
  install_from_debian bison=bison flex=flex pdflatex=texlive-latex-base \
    menhir=menhir lemon=lemon cup=cup java=default-jre-headless \
    gcc=build-essential g++=build-essential dot=graphviz chromium=chromium python3=python3 node=nodejs npm=npm git=git \
    ps=procps
  local packages=()
  has antlr4 || packages+=(antlr=4.13.2)
  has tree-sitter || packages+=(tree-sitter-cli=0.26.7)
  has code-server || packages+=(code-server)
  if ! has_recent_neovim; then
    [ -x "$tools/conda/bin/nvim" ] || packages+=('nvim>=0.11')
    # Ahead of an older Neovim of the system's.
    mkdir -p "$tools/first"
    ln -sf "$tools/conda/bin/nvim" "$tools/first/nvim"
    export PATH="$tools/first:$PATH"
  fi
  install_from_conda_forge ${packages[@]+"${packages[@]}"}
  install_node_packages
}

install_node_packages() {
  [ node_modules/.package-lock.json -nt package-lock.json ] || npm ci --no-audit --no-fund
}

install_linters() {
  install_from_debian luacheck=lua-check shellcheck=shellcheck
  has actionlint || install_from_conda_forge actionlint
  if [ ! -x "$tools/python/bin/mypy" ]; then
    python3 -m venv "$tools/python"
    "$tools/python/bin/pip" install --quiet ruff==0.17.8 mypy==2.5.0
  fi
}

# Sets `wasm_cargo` to a command that can build for WebAssembly: rustup's, or else conda-forge's.
install_wasm_toolchain() {
  local target=wasm32-unknown-unknown prefix=$tools/wasm
  # shellcheck disable=SC2034 # The caller uses it.
  wasm_cargo=(cargo)
  if [ -d "$(rustc --print sysroot)/lib/rustlib/$target" ]; then
    return 0
  elif has micromamba; then
    [ -d "$prefix/lib/rustlib/$target" ] || micromamba create --quiet --yes --prefix "$prefix" \
      --override-channels --channel conda-forge rust=1.96.0 "rust-std-$target=1.96.0"
    # shellcheck disable=SC2034
    wasm_cargo=(env "PATH=$prefix/bin:$PATH" cargo)
  else
    rustup target add "$target"
  fi
}
