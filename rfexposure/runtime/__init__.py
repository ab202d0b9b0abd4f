"""What a running process needs: its environment, its logs and its workers."""
