"""How the outbox's mail reaches the mail server. `accounts.mail` puts it there."""
