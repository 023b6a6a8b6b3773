"""The application: the store, recording, questions, file intake and the bundled records."""
