"""Resumable uploads by the tus protocol, and proposals of whose file each one is."""
