"""Reading the files that people give us, with every fault located."""
