"""Finding each price in a document, with all that is said about it."""
