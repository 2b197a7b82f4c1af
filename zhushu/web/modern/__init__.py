"""Pages that show how a modern note or translation is analysed."""
