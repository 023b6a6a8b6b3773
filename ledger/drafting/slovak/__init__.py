"""The Slovak of tariffs: its dates, figures, vocabulary and citations."""
