"""The shelf: works, editions, passages, analyses and corrections."""
