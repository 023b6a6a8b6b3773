"""Writing each answer out for a person, as a printout of lines, headings and tables."""
