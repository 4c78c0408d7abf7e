"""The course as a lecturer hands it out: decks, worksheets and the web book. The commands are the interface."""
