"""From the figures of a row to a mode: chains, carriers, measurements, remarks and the table's own results."""
