#!/bin/sh
# Starts $SYSOP_CHROMIUM without the address bar's pop-ups, which take it over a second to prepare for each window.
# They join Playwright's own list. A second --disable-features would replace that list, which keeps Chromium offline.
for word; do
  shift
  case $word in --disable-features=*) word=$word,WebUIOmniboxPopup,WebUIOmniboxAimPopup ;; esac
  set -- "$@" "$word"
done
exec "$SYSOP_CHROMIUM" "$@"
