"""The web app and the command line: the only place where sensors and footage meet."""
