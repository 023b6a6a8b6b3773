"""From a document to an act file for review. docs/drafts.md tells what it understands."""
