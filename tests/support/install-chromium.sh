#!/bin/sh
# Makes sure that the browser tests have a Chromium. Its argument is the playwright command.
set -eu

for name in chromium chromium-browser google-chrome; do
    if command -v "$name" >/dev/null; then
        exit 0
    fi
done

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo --non-interactive "$@"; fi
}

# Ubuntu has no package of this name, only a snap, and so goes on to Playwright's build.
if command -v apt-get >/dev/null &&
    as_root apt-get update -qq &&
    apt-cache show chromium 2>/dev/null | grep -q '^Package:' &&
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends chromium fonts-liberation
then
    exit 0
fi

"$1" install chromium
