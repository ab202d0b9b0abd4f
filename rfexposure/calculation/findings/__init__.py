"""What a careful reviewer would query, and the advice for what does not pass."""
