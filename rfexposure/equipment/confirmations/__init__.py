"""The client's word that the declared data are right, bound to a hash of those data."""
