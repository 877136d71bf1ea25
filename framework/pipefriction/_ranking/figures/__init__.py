"""Drawing result records with matplotlib. Nothing here touches pyplot or the user's settings."""
