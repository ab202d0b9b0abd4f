"""Keys in a token or an HSM."""
