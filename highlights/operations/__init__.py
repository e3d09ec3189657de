"""Backing up, restoring and checking an installation. Import these once Django has started."""
