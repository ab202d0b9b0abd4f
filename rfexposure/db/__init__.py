"""What the database does for every app: permanent records and search."""
