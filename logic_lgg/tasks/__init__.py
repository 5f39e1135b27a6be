"""One module or folder for each command, named after it. A task asks a store, and never names an engine."""
