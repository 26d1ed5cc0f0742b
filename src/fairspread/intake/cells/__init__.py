"""Reading cells as numbers, dates and labels. A form is decided by column, never by row."""
