"""The demo: a sample market on a clock that can be moved. Installed only by `loadledger demo`."""
