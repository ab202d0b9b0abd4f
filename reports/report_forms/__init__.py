"""The laboratory's report forms, which a lab admin keeps and a revision freezes."""
