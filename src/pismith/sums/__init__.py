"""``evaluate`` and ``prove``: a user's own series, from its text to a certificate or to digits."""
