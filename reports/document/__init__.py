"""What a report says, in order, as blocks that the PDF and the Word copy both print.

Each section adds its blocks to a `Writer`, and none calculates anything. Nothing here imports Django.
"""
