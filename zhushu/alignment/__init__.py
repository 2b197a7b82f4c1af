"""Where a commentary quotes its classic."""
