"""One module for each `zhushu` command, with `add_arguments(parser)` and `run(args)`."""
