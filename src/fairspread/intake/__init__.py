"""From a folder of files to typed tables in which every row is accounted for."""
