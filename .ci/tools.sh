# Sourced by .ci/run: installs the tests' outside tools where they are lacking, and names them to the tests.
tools=${XDG_CACHE_HOME:-$HOME/.cache}/sysop-desk-ci
mkdir -p "$tools"

debian() {
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

pypi() {
  if [ ! -x "$tools/venv/bin/pip" ]; then
    python3 -m venv "$tools/venv" || { debian python3-venv && python3 -m venv --clear "$tools/venv"; }
  fi
  "$tools/venv/bin/pip" install --quiet --disable-pip-version-check "$@"
}

command -v chromium >/dev/null || debian chromium fonts-dejavu-core

# Debian has no MongoDB, so it comes from conda-forge, in the release that compose.yaml names.
if [ -z "${SYSOP_TEST_MONGOD:-}" ] && ! command -v mongod >/dev/null; then
  export SYSOP_TEST_MONGOD=$tools/mongodb-7.0/bin/mongod
  if [ ! -x "$SYSOP_TEST_MONGOD" ]; then
    command -v micromamba >/dev/null || { echo "Install mongod, or micromamba to fetch it with." >&2; exit 1; }
    micromamba create --yes --quiet --prefix "$tools/mongodb-7.0" --override-channels --channel conda-forge 'mongodb=7.0'
  fi
fi

if [ -z "${SYSOP_TEST_SCHEMATHESIS:-}" ]; then
  export SYSOP_TEST_SCHEMATHESIS=$tools/venv/bin/schemathesis
  [ -x "$SYSOP_TEST_SCHEMATHESIS" ] || pypi 'schemathesis==4.*'
fi

# Go's own packages check the signed log. Debian's Go is too old for them.
if ! command -v go >/dev/null; then
  [ -x /usr/local/go/bin/go ] || [ -x "$tools/go/bin/go" ] ||
    micromamba create --yes --quiet --prefix "$tools/go" --override-channels --channel conda-forge 'go-nocgo>=1.25'
  export PATH=$PATH:/usr/local/go/bin:$tools/go/bin
fi
