"""What a report says, in order, whatever it is printed as. Plain Python: nothing here imports Django."""
