"""What is made beside the tables, from a checkout only: the two books, the papers' tables and the page."""
