"""Who can sign in, and how: passwords, one-time links and API tokens."""
