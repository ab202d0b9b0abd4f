"""What any standard is made of. Nothing here knows a country."""
