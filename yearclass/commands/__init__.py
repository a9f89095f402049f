"""The subcommands' flags. Each imports its analysis when it runs, so that the others start fast."""
