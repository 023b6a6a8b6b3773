"""From a document to an act file for review. docs/reference/drafts.md tells what it understands."""
