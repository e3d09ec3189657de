"""Random keys for links and tokens. Only a digest is stored, so a leaked backup opens nothing."""

import hashlib
import secrets


def new_key() -> str:
    return secrets.token_urlsafe(24)


def digest(key: str) -> str:
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()
