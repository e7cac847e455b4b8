"""Questions put to a finished map."""
